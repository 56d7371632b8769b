import { deriveRowwise } from '../../../core/table/live/rowwise.js';
import type { Numbers } from '../../../core/table/numbers.js';
import type { Table } from '../../../core/table/table.js';
import type { Glyph } from '../glyph.js';
import { unwrapRectangles } from './antimeridian.js';
import { columnsDimension, type Ends } from './columns.js';
import { interleave } from './interleave.js';

export function rectanglesGlyph(table: Table, { op, x0, x1, y0, y1 }: Ends & { op: string }): Glyph {
  const pair = (...names: string[]): Numbers => {
    const ends = names.map((name) => table.numbers(name, op));
    return deriveRowwise(ends, 'pairs', () =>
      interleave(
        table.length,
        ends.map(({ values }) => values),
      ),
    );
  };
  return {
    table,
    dimensions: { x: columnsDimension(table, [x0, x1], op), y: columnsDimension(table, [y0, y1], op) },
    primitives({ wrap }) {
      const x = wrap ? unwrapRectangles(pair(x0, x1)) : pair(x0, x1);
      return [{ kind: 'rectangles', keepsThin: true, x, y: pair(y0, y1) }];
    },
  };
}
