export type BufferUse = 'storage' | 'column' | 'uniform' | 'indirect' | 'readback';

const MAX_IDLE_BYTES = 256 * 2 ** 20;
const MAX_IDLE_BUFFERS = 128;

function usageOf(use: BufferUse): GPUBufferUsageFlags {
  const { STORAGE, UNIFORM, INDIRECT, MAP_READ, COPY_SRC, COPY_DST } = GPUBufferUsage;
  if (use === 'uniform') return COPY_DST | UNIFORM;
  if (use === 'indirect') return COPY_DST | INDIRECT;
  return COPY_DST | (use === 'readback' ? MAP_READ : STORAGE | COPY_SRC);
}

/** Up to the next of 16 sizes an octave, so that a resized plot still finds buffers to reuse. */
function sizeClass(bytes: number): number {
  const step = Math.max(256, 2 ** (Math.ceil(Math.log2(bytes)) - 5));
  return Math.max(1, Math.ceil(bytes / step)) * step;
}

/** Usage flags take ten bits. */
const kindOf = (size: number, usage: GPUBufferUsageFlags): number => size * 1024 + usage;

export const totalBytes = (buffers: Iterable<GPUBuffer>): number =>
  [...buffers].reduce((sum, { size }) => sum + size, 0);

/** Every buffer comes from here, so a frame allocates nothing and `destroy` misses nothing. */
export class BufferPool {
  readonly live = new Set<GPUBuffer>();
  /** Oldest first. */
  readonly idle: GPUBuffer[] = [];
  created = 0;
  peakBytes = 0;
  /** The most that one binding can hold. */
  readonly maxBytes: number;
  readonly #device: GPUDevice;
  /** Of live and idle buffers together. */
  #bytes = 0;
  #idleBytes = 0;
  /** The size and usage of each idle buffer, as one number. Asking the buffers themselves is slow. */
  readonly #idleKinds: number[] = [];

  constructor(device: GPUDevice) {
    this.#device = device;
    // Beyond 2 GiB, some drivers overflow their byte offsets.
    const { maxStorageBufferBindingSize, maxBufferSize } = device.limits;
    this.maxBytes = Math.floor(Math.min(maxStorageBufferBindingSize, maxBufferSize, 2 ** 31 - 1) / 256) * 256;
  }

  /** The buffer may be larger than asked, and holds whatever its last user left. */
  acquire(bytes: number, use: BufferUse = 'storage'): GPUBuffer {
    return this.reuse(bytes, use) ?? this.#create(this.#sizeFor(bytes, use), usageOf(use));
  }

  /** Like `acquire`, if an idle buffer will do. It makes no call to the device. */
  reuse(bytes: number, use: BufferUse = 'storage'): GPUBuffer | undefined {
    const index = this.#idleKinds.lastIndexOf(kindOf(this.#sizeFor(bytes, use), usageOf(use)));
    if (index < 0) return undefined;
    const buffer = this.#takeIdle(index);
    this.live.add(buffer);
    return buffer;
  }

  #sizeFor(bytes: number, use: BufferUse): number {
    // A column is kept for long, so its size is not rounded up for reuse.
    const size = use === 'column' ? Math.ceil(bytes / 256) * 256 : sizeClass(bytes);
    return Math.min(size, Math.max(bytes, this.maxBytes));
  }

  #create(size: number, usage: GPUBufferUsageFlags): GPUBuffer {
    this.created++;
    const buffer = this.#device.createBuffer({ size, usage });
    this.#bytes += size;
    this.peakBytes = Math.max(this.peakBytes, this.#bytes);
    this.live.add(buffer);
    return buffer;
  }

  #takeIdle(index: number): GPUBuffer {
    const [buffer] = this.idle.splice(index, 1);
    this.#idleKinds.splice(index, 1);
    this.#idleBytes -= buffer.size;
    return buffer;
  }

  release(buffer: GPUBuffer): void {
    if (!this.live.delete(buffer)) return;
    this.idle.push(buffer);
    this.#idleKinds.push(kindOf(buffer.size, buffer.usage));
    this.#idleBytes += buffer.size;
    while (this.idle.length > MAX_IDLE_BUFFERS || this.#idleBytes > MAX_IDLE_BYTES)
      this.#destroy(this.#takeIdle(0));
  }

  /** Returns the idle buffers' memory to the system. */
  trim(): void {
    while (this.idle.length > 0) this.#destroy(this.#takeIdle(0));
  }

  destroy(): void {
    this.trim();
    for (const buffer of this.live) this.#destroy(buffer);
    this.live.clear();
  }

  #destroy(buffer: GPUBuffer): void {
    this.#bytes -= buffer.size;
    buffer.destroy();
  }
}
