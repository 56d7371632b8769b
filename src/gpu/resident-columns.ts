import type { Series } from '../core/table/numbers.js';
import { inSlices } from '../core/pace.js';
import { idOf, remember } from '../core/util.js';
import { totalBytes, type BufferPool } from './buffer-pool.js';

/** A column's values from `start` up to `end`. */
export class ColumnPart {
  constructor(
    readonly column: Series,
    readonly start: number,
    readonly end: number,
  ) {}
}

/** The latest, and the one before it, which hover may still ask about. */
const GENERATIONS = 2;

interface Resident {
  start: number;
  buffer: GPUBuffer;
  /** How far the upload has come. A cancelled one goes on from there. */
  written: number;
}

/** Keeps columns on the GPU, in parts that each fit a binding, from first use until they are released. */
export class ResidentColumns {
  uploadedBytes = 0;
  readonly #device: GPUDevice;
  readonly #pool: BufferPool;
  readonly #parts = new Map<number, Map<string, Resident>>();
  /** The columns held of each history, oldest first. They stay until newer ones push them out, or the history is released. */
  readonly #generations = new WeakMap<object, Series[]>();
  readonly #live = new Set<number>();
  // A column that nobody can reach any more is freed without being asked.
  readonly #collector = new FinalizationRegistry((id: number) => this.#free(id));

  constructor(device: GPUDevice, pool: BufferPool) {
    this.#device = device;
    this.#pool = pool;
  }

  get size(): number {
    return this.#parts.size;
  }

  get hasLiveColumns(): boolean {
    return this.#live.size > 0;
  }

  get bytes(): number {
    return totalBytes(
      [...this.#parts.values()].flatMap((parts) => [...parts.values()].map(({ buffer }) => buffer)),
    );
  }

  /** Whether all of a part has been uploaded. */
  has(part: ColumnPart): boolean {
    return this.#find(part)?.written === part.end;
  }

  /** Uploads whatever is not there yet, in slices. */
  *upload(parts: Iterable<ColumnPart>): Generator<void> {
    for (const part of parts) {
      const resident = this.#resident(part);
      while (resident.written < part.end && this.#copyFromEarlier(part, resident));
      yield* inSlices(resident.written, part.end, (from, to) => {
        const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT } = part.column.slice(from, to);
        const offset = (from - part.start) * BYTES_PER_ELEMENT;
        this.#device.queue.writeBuffer(resident.buffer, offset, buffer, byteOffset, byteLength);
        this.uploadedBytes += byteLength;
        resident.written = to;
      });
    }
  }

  /** Takes a live column's next values from another column of its history, if one holds them. */
  #copyFromEarlier({ column, end }: ColumnPart, target: Resident): boolean {
    const { lineage, wide } = column;
    for (const earlier of (lineage && this.#generations.get(lineage.history)) ?? []) {
      if (earlier === column || earlier.wide !== wide) continue;
      const from = target.written + (lineage?.start ?? 0) - (earlier.lineage?.start ?? 0);
      for (const { buffer, start, written } of this.#parts.get(idOf(earlier))?.values() ?? []) {
        if (from < start || from >= written) continue;
        const count = Math.min(written - from, end - target.written);
        const size = wide ? 8 : 4;
        const encoder = this.#device.createCommandEncoder();
        encoder.copyBufferToBuffer(
          buffer,
          (from - start) * size,
          target.buffer,
          (target.written - target.start) * size,
          count * size,
        );
        this.#device.queue.submit([encoder.finish()]);
        target.written += count;
        return true;
      }
    }
    return false;
  }

  bufferOf(part: ColumnPart): GPUBuffer {
    return (this.#find(part) ?? this.#resident(part)).buffer;
  }

  release(column: object): void {
    for (const held of this.#generations.get(column) ?? []) this.#forget(held);
    this.#generations.delete(column);
    if (!this.#live.has(idOf(column))) this.#forget(column);
  }

  #forget(column: object): void {
    this.#collector.unregister(column);
    this.#free(idOf(column));
  }

  clear(): void {
    for (const id of this.#parts.keys()) this.#free(id);
  }

  #find({ column, start, end }: ColumnPart): Resident | undefined {
    return this.#parts.get(idOf(column))?.get(`${start} ${end}`);
  }

  #resident({ column, start, end }: ColumnPart): Resident {
    const parts = remember(this.#parts, idOf(column), () => {
      this.#collector.register(column, idOf(column), column);
      this.#addGeneration(column);
      return new Map<string, Resident>();
    });
    return remember(parts, `${start} ${end}`, () => ({
      buffer: this.#pool.acquire(
        (end - start) * (column.wide ? 8 : 4),
        column.lineage ? 'storage' : 'column',
      ),
      start,
      written: start,
    }));
  }

  #addGeneration(column: Series): void {
    const history = column.lineage?.history;
    if (!history) return;
    const held = remember(this.#generations, history, () => (history.seed ? [history.seed] : []));
    held.push(column);
    this.#live.add(idOf(column));
    if (held.length > GENERATIONS) this.#forget(held.shift() as Series);
  }

  #free(id: number): void {
    for (const { buffer } of this.#parts.get(id)?.values() ?? []) this.#pool.release(buffer);
    this.#parts.delete(id);
    this.#live.delete(id);
  }
}
