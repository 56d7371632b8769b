import { derive } from '../derived.js';
import { Numbers, Words, type Floats, type Series } from './numbers.js';

/** The source row of each primitive, where primitives and rows are not one to one. */
export class RowMap extends Words {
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

  /** Like `take`, but gathered only as it is read. The column may have `stride` values for each row. */
  view(column: Numbers, stride = 1): Series {
    return derive([this, column], 'view', () => new Gathered(column, this, stride));
  }
}

class Gathered implements Series {
  readonly length: number;
  readonly wide: boolean;
  readonly slice: Series['slice'];

  constructor({ values, wide }: Numbers, rows: RowMap, stride: number) {
    this.length = rows.length * stride;
    this.wide = wide;
    this.slice = (start, end) => {
      const first = Math.floor(start / stride);
      return gather(values, rows.slice(first, Math.ceil(end / stride)), stride).subarray(
        start - first * stride,
        end - first * stride,
      );
    };
  }
}

export const floatsLike = (values: Floats, length: number): Floats =>
  new (values instanceof Float32Array ? Float32Array : Float64Array)(length);

export function gather(values: Floats, indexes: Uint32Array, stride = 1): Floats {
  const gathered = floatsLike(values, indexes.length * stride);
  if (stride === 1) {
    for (let i = 0; i < indexes.length; i++) gathered[i] = values[indexes[i]];
    return gathered;
  }
  // A row's values are read together, since each row is likely to miss the cache.
  for (let i = 0; i < indexes.length; i++) {
    for (let k = 0; k < stride; k++) gathered[i * stride + k] = values[indexes[i] * stride + k];
  }
  return gathered;
}
