// The host's record of which chunks of which columns each worker holds.
import type { Series } from '../../core/table/numbers.js';
import { idOf, remember } from '../../core/util.js';
import { itemsHeld, type ColumnRef, type Chunking } from '../chunking.js';
import { dropChunks, extendChunk, putChunk, shareChunks } from '../worker/commands.js';
import type { WorkerClient } from './worker-client.js';

/** The positions of the items that a worker holds of one chunk. */
interface Held {
  from: number;
  to: number;
}

/** A column, or all the snapshots of a live one, in one way of chunking. */
interface Resident extends ColumnRef {
  itemBytes: number;
  byWorker: Map<WorkerClient, Map<number, Held>>;
}

export class ResidentChunks {
  uploadedBytes = 0;
  /** By the id of a column or a history, and then by its chunking. */
  readonly #owners = new Map<number, Map<string, Resident>>();
  readonly #histories = new Set<number>();
  // A column that nobody can reach any more is freed without being asked.
  readonly #collector = new FinalizationRegistry((id: number) => this.#free(id));

  get size(): number {
    return this.#owners.size;
  }

  get hasLiveColumns(): boolean {
    return this.#histories.size > 0;
  }

  get bytes(): number {
    let bytes = 0;
    for (const variants of this.#owners.values()) {
      for (const { itemBytes, byWorker } of variants.values())
        for (const chunks of byWorker.values())
          for (const { from, to } of chunks.values()) bytes += (to - from) * itemBytes;
    }
    return bytes;
  }

  /** Makes ready for `upload`, and drops the chunks that a live table's window has left behind. */
  open(column: Series, chunking: Chunking): Resident {
    const stride = column.length / chunking.count;
    const history = column.lineage?.start === chunking.origin * stride ? column.lineage.history : undefined;
    const owner = history ?? column;
    const variants = remember(this.#owners, idOf(owner), () => {
      this.#collector.register(owner, idOf(owner), owner);
      return new Map<string, Resident>();
    });
    const itemBytes = stride * (column.wide ? 8 : 4);
    const variant = [itemBytes, stride, chunking.size, chunking.margin, history ? 0 : chunking.origin].join();
    const resident = remember(variants, variant, () => {
      const made = { key: `${idOf(owner)} ${variant}`, stride, itemBytes, byWorker: new Map() };
      const seed = history?.seed && this.#owners.get(idOf(history.seed))?.get(variant);
      for (const [worker, chunks] of seed?.byWorker ?? []) {
        worker.tell(shareChunks(seed?.key as string, made.key));
        made.byWorker.set(worker, new Map(chunks));
      }
      return made;
    });
    if (history) {
      this.#histories.add(idOf(history));
      for (const each of variants.values())
        dropBefore(each, each.itemBytes < itemBytes ? Infinity : chunking.origin);
    }
    return resident;
  }

  /** Sends what a worker lacks of one chunk. Returns the promise of its arrival, if anything was sent. */
  upload(
    resident: Resident,
    column: Series,
    chunking: Chunking,
    chunk: number,
    worker: WorkerClient,
  ): Promise<void> | undefined {
    const { key, stride } = resident;
    const chunks = remember(resident.byWorker, worker, () => new Map<number, Held>());
    const [from, to] = itemsHeld(chunking, chunk).map((item) => item + chunking.origin);
    const held = chunks.get(chunk);
    const isExtension = held !== undefined && held.from <= from && from <= held.to;
    if (isExtension && to <= held.to) return undefined;

    const first = isExtension ? held.to : from;
    const slice = column.slice((first - chunking.origin) * stride, (to - chunking.origin) * stride);
    const values = worker.channel.remote ? slice.slice() : slice;
    const transfer = worker.channel.remote ? [values.buffer as ArrayBuffer] : [];
    this.uploadedBytes += values.byteLength;
    chunks.set(chunk, { from: isExtension ? held.from : from, to });
    return isExtension
      ? worker.call(extendChunk(key, chunk, values), { transfer })
      : worker.call(putChunk(key, chunk, { position: from, values }), { transfer });
  }

  release(column: object): void {
    this.#collector.unregister(column);
    this.#free(idOf(column));
  }

  clear(): void {
    for (const id of this.#owners.keys()) this.#free(id);
  }

  #free(id: number): void {
    for (const { key, byWorker } of this.#owners.get(id)?.values() ?? [])
      for (const worker of byWorker.keys()) worker.tell(dropChunks(key));
    this.#owners.delete(id);
    this.#histories.delete(id);
  }
}

function dropBefore({ key, byWorker }: Resident, position: number): void {
  for (const [worker, chunks] of byWorker) {
    for (const [chunk, { to }] of chunks) {
      if (to > position) continue;
      chunks.delete(chunk);
      worker.tell(dropChunks(key, chunk));
    }
  }
}
