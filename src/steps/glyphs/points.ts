import { optional } from '../../core/options/schema.js';
import { numericColumn } from '../../core/options/types.js';
import { glyphStep } from '../builder.js';
import { defaultColumns } from './default-columns.js';
import { plainPoints } from './layouts/columns.js';
import { geometric, placed, reduced } from './shared-options.js';

/** Aggregates each row into the pixel that holds it. */
export const points = glyphStep({
  op: 'points',
  options: {
    /** The coordinates. Without them, it takes a geometry's points, or else the columns `x` and `y`. */
    x: optional(numericColumn),
    y: optional(numericColumn),
    ...placed,
    ...geometric,
    ...reduced,
  },
  takes: 'table',
  defaults: defaultColumns,
  margin: () => 0,
  corners: ({ x, y }) => [{ x, y }],
  async load({ x, y, geometry }) {
    // Points from two columns are the commonest plot, so their code is part of the first download.
    if (x !== undefined && y !== undefined && geometry === undefined)
      return { layOut: (table) => plainPoints(table, x, y) };
    return { layOut: (await import('./layouts/geometry.js')).geometryPointsGlyph };
  },
});
