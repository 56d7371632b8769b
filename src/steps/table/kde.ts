import { defaulted } from '../../core/options/schema.js';
import { number, numericColumn } from '../../core/options/types.js';
import { hostStep } from '../builder.js';
import { followedParts } from '../view-parts.js';
import { estimateSchema, ranged } from './shared-options.js';

/** Estimates a column's density with Gaussians, as a table of x and density. */
export const kde = hostStep({
  op: 'kde',
  options: {
    /** The values whose density it is. */
    column: defaulted(numericColumn, 'value'),
    ...estimateSchema,
    ...ranged,
    /** How many places it is worked out at. */
    samples: defaulted(number({ min: 2, max: 100_000, integer: true, softMax: 1000 }), 100),
  },
  takes: 'table',
  gives: 'table',
  viewParts: followedParts,
  load: () => import('./kde.host.js'),
});
