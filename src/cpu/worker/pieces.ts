import type { Floats } from '../../core/table/numbers.js';
import { remember } from '../../core/util.js';
import { itemsHeld, type ColumnName, type Cut } from '../orders.js';

export type Values = Floats | Uint32Array;

/** One chunk of one column. `position` is that of its first item. It never changes, so columns can share it. */
export interface Piece {
  position: number;
  values: Values;
}

/** The chunks of columns that a workshop holds. The host knows which those are. */
export class Pieces {
  readonly #columns = new Map<string, Map<number, Piece>>();

  put(key: string, chunk: number, piece: Piece): void {
    remember(this.#columns, key, () => new Map<number, Piece>()).set(chunk, piece);
  }

  extend(key: string, chunk: number, more: Values): void {
    const { position, values: old } = this.get(key, chunk);
    const values = new (old.constructor as new (length: number) => Values)(old.length + more.length);
    values.set(old);
    values.set(more, old.length);
    this.put(key, chunk, { position, values });
  }

  /** Starts one column with the pieces of another. */
  share(from: string, to: string): void {
    this.#columns.set(to, new Map(this.#columns.get(from)));
  }

  /** One chunk, or all. */
  drop(key: string, chunk?: number): void {
    if (chunk === undefined) this.#columns.delete(key);
    else this.#columns.get(key)?.delete(chunk);
  }

  get(key: string, chunk: number): Piece {
    const piece = this.#columns.get(key)?.get(chunk);
    if (!piece) throw new Error(`No chunk ${chunk} of column ${key}.`);
    return piece;
  }

  /** The values of a chunk's `itemsHeld`. A live column's piece may have older and newer ones besides. */
  read({ key, stride }: ColumnName, cut: Cut, chunk: number): Values {
    const { position, values } = this.get(key, chunk);
    const [from, to] = itemsHeld(cut, chunk).map((item) => (item + cut.origin - position) * stride);
    return to - from === values.length ? values : values.subarray(from, to);
  }
}
