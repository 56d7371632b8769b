import { defaulted, optional } from '../../core/options/schema.js';
import { number, numericColumn } from '../../core/options/types.js';
import { glyphStep } from '../builder.js';
import { placed, reduced, stroked, strokeMargin } from './shared-options.js';

/** One vertical line for each row. */
export const spikes = glyphStep({
  op: 'spikes',
  options: {
    /** Where each spike stands. */
    x: defaulted(numericColumn, 'x'),
    /** Where each spike ends. Without it, spikes cross the whole view. */
    y: optional(numericColumn),
    /** Where each starts. */
    base: defaulted(number(), 0),
    /** Where each value of a text column lies along x. A plot sets this itself. */
    xPlaces: placed.xPlaces,
    ...stroked,
    ...reduced,
  },
  takes: 'table',
  margin: strokeMargin,
  corners: ({ x, y }) => [y === undefined ? { x } : { x, y }],
  base: ({ base }) => base,
  load: async () => ({ layOut: (await import('./layouts/lines.js')).spikesGlyph }),
});
