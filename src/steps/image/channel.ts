import { required } from '../../core/options/schema.js';
import { choice } from '../../core/options/types.js';
import { pixelStep } from '../builder.js';
import { onDemand } from '../pixels.js';

/** Takes one channel of an image as a grid of values from 0 to 1. */
export const channel = pixelStep({
  op: 'channel',
  options: {
    /** Which channel. Fully transparent pixels are empty in all but `alpha`. */
    name: required(choice('red', 'green', 'blue', 'alpha', 'luminance')),
  },
  takes: 'image',
  gives: 'grid',
  calculatesCells: true,
  margin: () => 0,
  ...onDemand(() => import('./channel.work.js')),
});
