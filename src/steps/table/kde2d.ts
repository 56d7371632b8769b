import { defaulted } from '../../core/options/schema.js';
import { numericColumn } from '../../core/options/types.js';
import { hostStep } from '../builder.js';
import { estimateSchema } from './shared-options.js';

/** Estimates the density of two columns at the view's pixels. */
export const kde2d = hostStep({
  op: 'kde2d',
  options: {
    /** The coordinates. */
    x: defaulted(numericColumn, 'x'),
    y: defaulted(numericColumn, 'y'),
    ...estimateSchema,
  },
  takes: 'table',
  gives: 'grid',
  viewParts: () => 'all',
  viewAxes: ({ x, y }) => ({ x, y }),
  load: () => import('./kde2d.host.js'),
});
