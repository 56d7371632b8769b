import { defaulted, optional } from '../../core/options/schema.js';
import { number } from '../../core/options/types.js';
import { pixelStep } from '../builder.js';
import { onDemand } from '../pixels.js';
import { span } from '../image/shared-options.js';
import { member } from './shared-options.js';

/** Makes an image from grids of red, green and blue. */
export const rgb = pixelStep({
  op: 'rgb',
  options: {
    /** The grids' names. By default, the first three. If any channel is named, the others are filled. */
    red: optional(member),
    green: optional(member),
    blue: optional(member),
    alpha: optional(member),
    /** The values of no light and of full light. */
    span: defaulted(span, [0, 1]),
    /** The light, from 0 to 1, of a channel that is missing or empty. */
    fill: defaulted(number({ min: 0, max: 1 }), 0),
  },
  takes: 'grid',
  gives: 'image',
  list: 'joins',
  calculatesCells: true,
  margin: () => 0,
  ...onDemand(() => import('./rgb.work.js')),
});
