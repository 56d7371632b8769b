import { optional } from '../../core/options/schema.js';
import { glyphStep } from '../builder.js';
import { coordinate, geometric, paths, reduced, stroked, strokeMargin } from './shared-options.js';

/** Aggregates lines, plain or antialiased, from columns, lists or geometries. */
export const lines = glyphStep({
  op: 'lines',
  options: {
    /** The coordinates, in any of the layouts. */
    x: optional(coordinate),
    y: optional(coordinate),
    ...paths,
    ...geometric,
    ...stroked,
    ...reduced,
  },
  takes: 'table',
  margin: strokeMargin,
  corners: ({ x, y }) => [{ x, y }],
  joinsRows: true,
  load: async () => ({ layOut: (await import('./layouts/lines.js')).linesGlyph }),
});
