import { defaulted } from '../../core/options/schema.js';
import { number } from '../../core/options/types.js';
import { pixelStep } from '../builder.js';
import { onDemand } from '../pixels.js';

/** Gives each cell one of two values, by whether it is above a level. */
export const threshold = pixelStep({
  op: 'threshold',
  options: {
    /** Values above it become `high`, and the others `low`. */
    level: defaulted(number(), 0.5),
    low: defaulted(number(), 0),
    high: defaulted(number(), 1),
  },
  takes: 'grid',
  gives: 'grid',
  calculatesCells: true,
  margin: () => 0,
  ...onDemand(() => import('./threshold.work.js')),
});
