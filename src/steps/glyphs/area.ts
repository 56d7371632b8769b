import { defaulted, optional } from '../../core/options/schema.js';
import { glyphStep } from '../builder.js';
import { coordinate, paths, placed, reduced } from './shared-options.js';

/** Fills from a curve to zero, to another curve, or a band around it. */
export const area = glyphStep({
  op: 'area',
  options: {
    /** The coordinates, in any of the layouts of lines. */
    x: defaulted(coordinate, 'x'),
    y: defaulted(coordinate, 'y'),
    /** Fills down to this curve, which is left out, rather than to zero. */
    yStack: optional(coordinate),
    /** Fills a band this far either side of y. */
    yError: optional(coordinate),
    /** Where each value of a text column lies along x. A plot sets this itself. */
    xPlaces: placed.xPlaces,
    ...paths,
    ...reduced,
  },
  takes: 'table',
  margin: () => 0,
  corners: ({ x, y }) => [{ x, y }],
  base: ({ yStack }) => (yStack ? undefined : 0),
  joinsRows: true,
  load: async () => ({ layOut: (await import('./layouts/lines.js')).areaGlyph }),
});
