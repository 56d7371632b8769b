import { Column, plainValue, type ColumnType } from './column.js';
import type { Floats } from './numbers.js';

/** A typed array, or a plain array of numbers, strings, booleans or Dates. */
export class ArrayColumn extends Column {
  readonly length: number;
  readonly #values: ArrayLike<unknown>;
  #type?: ColumnType;

  /** A `type` is for values that may all be missing, and so cannot tell it. */
  constructor(values: ArrayLike<unknown>, type?: ColumnType) {
    super();
    this.#type = type;
    this.#values = values;
    this.length = values.length;
  }

  get type(): ColumnType {
    return (this.#type ??= ArrayBuffer.isView(this.#values) ? 'number' : commonType(this.#values));
  }

  at(row: number): unknown {
    const value = plainValue(this.#values[row]);
    return value !== null && this.type === 'text' ? String(value) : value;
  }

  protected readFloats(): Floats {
    const values = this.#values;
    if (values instanceof Float32Array || values instanceof Float64Array) return values;
    const floats = new Float64Array(values.length);
    for (let row = 0; row < floats.length; row++) floats[row] = Number(values[row] ?? NaN);
    return floats;
  }
}

function typeOf(value: unknown): ColumnType {
  if (typeof value === 'number' || typeof value === 'bigint') return 'number';
  if (typeof value === 'string') return 'text';
  if (typeof value === 'boolean') return 'boolean';
  return value instanceof Date ? 'time' : 'other';
}

/** Mixed values count as text, the one type that loses none of them. */
function commonType(values: ArrayLike<unknown>): ColumnType {
  let common: ColumnType | undefined;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value === null || value === undefined || value !== value) continue;
    const type = typeOf(value);
    if (type === 'other') return type;
    common = common === undefined || common === type ? type : 'text';
  }
  return common ?? 'number';
}
