import type { Floats } from '../../core/table/numbers.js';
import { remember } from '../../core/util.js';
import { itemsHeld, type Chunking, type ColumnRef } from '../chunking.js';

export type Values = Floats | Uint32Array;

/** One chunk of one column. `position` is that of its first item. It never changes, so columns can share it. */
export interface ColumnChunk {
  position: number;
  values: Values;
}

/** The chunks of columns that one worker holds. The host keeps track of which those are. */
export class ColumnChunks {
  readonly #columns = new Map<string, Map<number, ColumnChunk>>();

  put(key: string, index: number, chunk: ColumnChunk): void {
    remember(this.#columns, key, () => new Map<number, ColumnChunk>()).set(index, chunk);
  }

  extend(key: string, index: number, more: Values): void {
    const { position, values: old } = this.get(key, index);
    const values = new (old.constructor as new (length: number) => Values)(old.length + more.length);
    values.set(old);
    values.set(more, old.length);
    this.put(key, index, { position, values });
  }

  /** Starts one column with the chunks of another. */
  share(from: string, to: string): void {
    this.#columns.set(to, new Map(this.#columns.get(from)));
  }

  /** Drops one chunk of a column, or all. */
  drop(key: string, index?: number): void {
    if (index === undefined) this.#columns.delete(key);
    else this.#columns.get(key)?.delete(index);
  }

  get(key: string, index: number): ColumnChunk {
    const chunk = this.#columns.get(key)?.get(index);
    if (!chunk) throw new Error(`No chunk ${index} of column ${key}.`);
    return chunk;
  }

  /** The values of exactly the items in `itemsHeld`. A live column's chunk may have older and newer ones besides. */
  read({ key, stride }: ColumnRef, chunking: Chunking, index: number): Values {
    const { position, values } = this.get(key, index);
    const [from, to] = itemsHeld(chunking, index).map((item) => (item + chunking.origin - position) * stride);
    return to - from === values.length ? values : values.subarray(from, to);
  }
}
