// Helpers for layouts that start from plain columns.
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

export const plainPoints = (table: Table, x: string, y: string): Glyph => ({
  table,
  dimensions: { x: columnsDimension(table, [x], 'points'), y: columnsDimension(table, [y], 'points') },
  primitives: () => [{ kind: 'points', x: table.numbers(x, 'points'), y: table.numbers(y, 'points') }],
});
