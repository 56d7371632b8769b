import { defaulted, optional } from '../../core/options/schema.js';
import { boolean, choice, column, list, numericColumn } from '../../core/options/types.js';
import { glyphStep } from '../builder.js';
import { reduced, stroked, strokeMargin } from './shared-options.js';

/** Aggregates the triangles of `{ vertices, triangles }`. */
export const trimesh = glyphStep({
  op: 'trimesh',
  options: {
    /** Columns of `vertices`. */
    x: defaulted(numericColumn, 'x'),
    y: defaulted(numericColumn, 'y'),
    /** The default reduction is this column's mean. By default `z`, if there is one. */
    z: optional(column),
    /** The columns of `triangles` that hold row numbers in `vertices`, from 0, in either winding. */
    corners: defaulted(list(column), ['v0', 'v1', 'v2']),
    /** `nearest` gives a whole triangle the mean of its corners. */
    interpolate: defaulted(choice('linear', 'nearest'), 'linear'),
    /** Draws each edge once, as a line of the first triangle that has it, and this wide. */
    wireframe: defaulted(boolean, false),
    lineWidth: stroked.lineWidth,
    ...reduced,
  },
  takes: 'mesh',
  margin: strokeMargin,
  corners: ({ x, y }) => [{ x, y }],
  load: async () => ({ layOut: (await import('./layouts/trimesh.js')).trimeshGlyph }),
});
