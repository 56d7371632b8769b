import { optional } from '../../core/options/schema.js';
import { glyphStep } from '../builder.js';
import { defaultColumns } from './default-columns.js';
import { coordinate, geometric, paths, placed, reduced, stroked, strokeMargin } from './shared-options.js';

/** Aggregates lines, plain or antialiased, from columns, lists or geometries. */
export const lines = glyphStep({
  op: 'lines',
  options: {
    /** The coordinates, in any of the layouts. Without them, it takes a geometry, or else the columns `x` and `y`. */
    x: optional(coordinate),
    y: optional(coordinate),
    ...placed,
    ...paths,
    ...geometric,
    ...stroked,
    ...reduced,
  },
  takes: 'table',
  defaults: defaultColumns,
  margin: strokeMargin,
  corners: ({ x, y }) => [{ x, y }],
  joinsRows: true,
  load: async () => ({ layOut: (await import('./layouts/lines.js')).linesGlyph }),
});
