// Helpers for layouts that start from plain columns.
import { Numbers } from '../../../core/table/numbers.js';
import type { Table } from '../../../core/table/table.js';
import { PixelfoldError } from '../../../core/errors.js';
import { dimension, type Dimension } from '../../../core/dimensions.js';
import type { Glyph } from '../glyph.js';

/** The columns of two ends, or of two opposite corners. */
export type Ends = Record<'x0' | 'y0' | 'x1' | 'y1', string>;

export function badLayout(op: string, problem: string): PixelfoldError {
  return new PixelfoldError('invalid-step', `${op}: ${problem}`);
}

/** The dimension that some columns span together. The first names it. */
export function columnsDimension(table: Table, names: string[], op: string): Dimension {
  const { type, meaning } = table.column(names[0], op);
  const own = {
    ...dimension(names[0], type === 'time', ...names.map((name) => table.numbers(name, op))),
    meaning,
  };
  const { source } = table;
  if (!source) return own;
  return {
    ...own,
    bounds: (scale, signal) => Promise.all(names.map((name) => source.extent(name, scale === 'log', signal))),
  };
}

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

export const plainPoints = (table: Table, x: string, y: string): Glyph => ({
  table,
  dimensions: { x: columnsDimension(table, [x], 'points'), y: columnsDimension(table, [y], 'points') },
  primitives: () => [{ kind: 'points', x: table.numbers(x, 'points'), y: table.numbers(y, 'points') }],
});
