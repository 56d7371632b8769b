import { idOf, remember } from '../data/util.js';
import type { BufferPool } from './buffer-pool.js';

export interface Uploadable {
  readonly values: Float32Array | Float64Array | Uint32Array;
}

/** Keeps columns on the GPU, in chunks that each fit a binding, from first use until they are released. */
export class ResidentColumns {
  uploadedBytes = 0;
  readonly #queue: GPUQueue;
  readonly #pool: BufferPool;
  readonly #chunks = new Map<number, Map<string, GPUBuffer>>();
  // A column that nobody can reach any more is freed without being asked.
  readonly #collector = new FinalizationRegistry((id: number) => this.#free(id));

  constructor(queue: GPUQueue, pool: BufferPool) {
    this.#queue = queue;
    this.#pool = pool;
  }

  get size(): number {
    return this.#chunks.size;
  }

  /** The buffer that holds the column's values from `start` up to `end`. */
  chunk(column: Uploadable, start: number, end: number): GPUBuffer {
    const chunks = remember(this.#chunks, idOf(column), () => {
      this.#collector.register(column, idOf(column), column);
      return new Map<string, GPUBuffer>();
    });
    return remember(chunks, `${start} ${end}`, () => {
      const values = column.values.subarray(start, end);
      const buffer = this.#pool.acquire(values.byteLength);
      this.#queue.writeBuffer(buffer, 0, values.buffer, values.byteOffset, values.byteLength);
      this.uploadedBytes += values.byteLength;
      return buffer;
    });
  }

  release(column: object): void {
    this.#collector.unregister(column);
    this.#free(idOf(column));
  }

  clear(): void {
    for (const id of this.#chunks.keys()) this.#free(id);
  }

  #free(id: number): void {
    for (const buffer of this.#chunks.get(id)?.values() ?? []) this.#pool.release(buffer);
    this.#chunks.delete(id);
  }
}
