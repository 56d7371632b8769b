import { defaulted, required } from '../../core/options/schema.js';
import { column, oneOrMore } from '../../core/options/types.js';
import { hostStep } from '../builder.js';
import { reduction } from '../reductions/schema.js';

/** Reduces the rows of each category, or of each combination of categories, to one. */
export const groupBy = hostStep({
  op: 'groupBy',
  options: {
    /** One or more columns of keys. */
    by: required(oneOrMore(column)),
    /** What each group is reduced to. */
    agg: defaulted(reduction, { type: 'count' }),
  },
  takes: 'table',
  gives: 'table',
  onlyAggregates: ({ by }) => by.length === 1,
  load: () => import('./group-by.host.js'),
});
