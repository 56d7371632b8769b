import { derive } from './derived.js';
import { Numbers } from './numbers.js';

/** The source row of each primitive, where primitives and rows are not one to one. */
export class RowMap {
  readonly values: Uint32Array;

  constructor(values: Uint32Array) {
    this.values = values;
  }

  /** From where each row's primitives start, and where the last row's end. */
  static fromStarts(starts: ArrayLike<number>): RowMap {
    const rows = new Uint32Array(starts[starts.length - 1]);
    for (let row = 0; row + 1 < starts.length; row++) rows.fill(row, starts[row], starts[row + 1]);
    return new RowMap(rows);
  }

  /** A column with one value for each primitive. */
  take(column: Numbers): Numbers {
    return derive([this, column], 'take', () => new Numbers(gather(column.values, this.values)));
  }
}

export function gather(
  values: Float32Array | Float64Array,
  indexes: Uint32Array,
): Float32Array | Float64Array {
  const gathered = new (values instanceof Float32Array ? Float32Array : Float64Array)(indexes.length);
  for (let i = 0; i < indexes.length; i++) gathered[i] = values[indexes[i]];
  return gathered;
}
