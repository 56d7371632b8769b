import { defaulted, optional, required } from '../../core/options/schema.js';
import { number, numericColumn } from '../../core/options/types.js';
import { glyphStep } from '../builder.js';
import { reduced, stroked, strokeMargin } from './shared-options.js';

/** One vertical line for each row. */
export const spikes = glyphStep({
  op: 'spikes',
  options: {
    /** Where each spike stands. */
    x: required(numericColumn),
    /** Where each spike ends. Without it, spikes cross the whole view. */
    y: optional(numericColumn),
    /** Where each starts. */
    base: defaulted(number(), 0),
    ...stroked,
    ...reduced,
  },
  takes: 'table',
  margin: strokeMargin,
  corners: ({ x, y }) => [y === undefined ? { x } : { x, y }],
  base: ({ base }) => base,
  load: async () => ({ layOut: (await import('./layouts/lines.js')).spikesGlyph }),
});
