import { defaulted } from '../../core/options/schema.js';
import { column } from '../../core/options/types.js';
import { hostStep } from '../builder.js';
import { reduction } from '../reductions/schema.js';

/** Reduces rows into a grid, with a cell for each pair of categories. */
export const pivot = hostStep({
  op: 'pivot',
  options: {
    /** Two columns of categories. */
    x: defaulted(column, 'x'),
    y: defaulted(column, 'y'),
    /** Any reduction but `by`. */
    agg: defaulted(reduction, { type: 'count' }),
  },
  takes: 'table',
  gives: 'grid',
  onlyAggregates: () => true,
  load: () => import('./pivot.host.js'),
});
