import { defaulted } from '../../core/options/schema.js';
import { choice } from '../../core/options/types.js';
import { pixelStep } from '../builder.js';
import { onDemand } from '../pixels.js';

/** Composites a list of images, the first at the bottom. */
export const stack = pixelStep({
  op: 'stack',
  options: {
    /** How each image joins those below it. */
    how: defaulted(choice('over', 'add', 'saturate', 'source'), 'over'),
  },
  takes: 'image',
  gives: 'image',
  list: 'joins',
  margin: () => 0,
  ...onDemand(() => import('./stack.work.js')),
});
