// A 2D array, which holds a grid's rows.
import type { OptionPath } from './options/schema.js';
import { isArrayLike, remember } from './util.js';

const isCell = (value: unknown): boolean =>
  typeof value === 'number' || typeof value === 'bigint' || value === null || value === undefined;

/** Only its first cell is looked at. `flattened` checks the others. */
export function isMatrix(value: unknown): value is unknown[] {
  return Array.isArray(value) && isArrayLike(value[0]) && value[0].length > 0 && isCell(value[0][0]);
}

interface Flattened {
  width: number;
  height: number;
  data: Float64Array;
}

const known = new WeakMap<object, Flattened>();

/** The same array gives the same cells each time, so that results are cached. */
export function flattened(rows: unknown[], path: OptionPath): Flattened {
  return remember(known, rows, () => {
    const { length: width } = rows[0] as ArrayLike<unknown>;
    const data = new Float64Array(width * rows.length);
    for (const [y, row] of rows.entries()) {
      if (!isArrayLike(row) || row.length !== width)
        return path.at(y).expected(`a row of ${width} numbers, as the first is`, row);
      for (let x = 0; x < width; x++) {
        if (!isCell(row[x])) path.at(y).at(x).expected('a number', row[x]);
        data[y * width + x] = Number(row[x] ?? NaN);
      }
    }
    return { width, height: rows.length, data };
  });
}
