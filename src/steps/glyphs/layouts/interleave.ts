// Lays several columns out as the vertices of one primitive a row.
import { Numbers } from '../../../core/table/numbers.js';

/** Row by row, one value from each of the sources. A number stands for itself in every row. */
export function interleave(length: number, sources: (ArrayLike<number> | number)[]): Numbers {
  const values = new Float64Array(length * sources.length);
  sources.forEach((source, i) => {
    for (let row = 0; row < length; row++)
      values[row * sources.length + i] = typeof source === 'number' ? source : source[row];
  });
  return new Numbers(values);
}

/** 0, size, 2 × size, … up to count × size. */
export const evenStarts = (count: number, size: number): Uint32Array =>
  new Uint32Array(count + 1).map((_, i) => i * size);
