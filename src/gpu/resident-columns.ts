import type { Series } from '../data/numbers.js';
import { inSlices } from '../data/pace.js';
import { idOf, remember } from '../data/util.js';
import { totalBytes, type BufferPool } from './buffer-pool.js';

/** A column's values from `start` up to `end`. */
export class ColumnPart {
  constructor(
    readonly column: Series,
    readonly start: number,
    readonly end: number,
  ) {}
}

interface Resident {
  buffer: GPUBuffer;
  /** How far the upload has come. A cancelled one goes on from there. */
  written: number;
}

/** Keeps columns on the GPU, in parts that each fit a binding, from first use until they are released. */
export class ResidentColumns {
  uploadedBytes = 0;
  readonly #queue: GPUQueue;
  readonly #pool: BufferPool;
  readonly #parts = new Map<number, Map<string, Resident>>();
  // A column that nobody can reach any more is freed without being asked.
  readonly #collector = new FinalizationRegistry((id: number) => this.#free(id));

  constructor(queue: GPUQueue, pool: BufferPool) {
    this.#queue = queue;
    this.#pool = pool;
  }

  get size(): number {
    return this.#parts.size;
  }

  get bytes(): number {
    return totalBytes(
      [...this.#parts.values()].flatMap((parts) => [...parts.values()].map(({ buffer }) => buffer)),
    );
  }

  /** Uploads whatever is not there yet, in slices. */
  *upload(parts: Iterable<ColumnPart>): Generator<void> {
    for (const part of parts) {
      const resident = this.#resident(part);
      yield* inSlices(resident.written, part.end, (from, to) => {
        const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT } = part.column.slice(from, to);
        this.#queue.writeBuffer(
          resident.buffer,
          (from - part.start) * BYTES_PER_ELEMENT,
          buffer,
          byteOffset,
          byteLength,
        );
        this.uploadedBytes += byteLength;
        resident.written = to;
      });
    }
  }

  bufferOf(part: ColumnPart): GPUBuffer {
    return this.#resident(part).buffer;
  }

  release(column: object): void {
    this.#collector.unregister(column);
    this.#free(idOf(column));
  }

  clear(): void {
    for (const id of this.#parts.keys()) this.#free(id);
  }

  #resident({ column, start, end }: ColumnPart): Resident {
    const parts = remember(this.#parts, idOf(column), () => {
      this.#collector.register(column, idOf(column), column);
      return new Map<string, Resident>();
    });
    return remember(parts, `${start} ${end}`, () => ({
      buffer: this.#pool.acquire((end - start) * (column.wide ? 8 : 4), 'column'),
      written: start,
    }));
  }

  #free(id: number): void {
    for (const { buffer } of this.#parts.get(id)?.values() ?? []) this.#pool.release(buffer);
    this.#parts.delete(id);
  }
}
