// Moves bytes between the host and the primary worker's stores.
import type { StoredImage } from '../../core/stored.js';
import { contextOf, resize, type Target } from '../../core/target.js';
import { copyStore, copyTopFirst, putStore } from '../worker/commands.js';
import type { Store } from './cpu.js';
import type { Job } from './job.js';

/** Beyond this, some browsers leave a canvas blank and report no error. */
const MAX_CANVAS_SIDE = 16_384;

export function recordUpload(job: Job, { buffer, byteOffset, byteLength }: ArrayBufferView): Store {
  const target = job.store(byteLength);
  job.record(() => {
    const copy = new Uint8Array(buffer, byteOffset, byteLength).slice().buffer;
    void job.call(job.cpu.primary, putStore(target.id, copy), { transfer: [copy] });
  });
  return target;
}

export function recordRead(
  job: Job,
  store: Store,
  offset: number,
  bytes: number,
): () => Promise<ArrayBuffer> {
  let reading: Promise<ArrayBuffer>;
  job.record(() => {
    job.cpu.counts.readbacks++;
    reading = job.call(job.cpu.primary, copyStore(store.id, offset, bytes));
  });
  return () => reading;
}

export function recordPresent(job: Job, image: StoredImage<Store>, { canvas, onDraw }: Target): void {
  const context = contextOf(canvas, '2d', image, MAX_CANVAS_SIDE);
  job.record(async () => {
    job.cpu.counts.passes++;
    const bytes = await job.call(job.cpu.primary, copyTopFirst(image.store.id, image.height));
    job.signal.throwIfAborted();
    resize(canvas, image);
    onDraw?.(image);
    context.putImageData(new ImageData(new Uint8ClampedArray(bytes), image.width), 0, 0);
  });
}
