import { defaulted, required } from '../../core/options/schema.js';
import { number, numericColumn } from '../../core/options/types.js';
import { hostStep } from '../builder.js';
import { windowed } from './shared-options.js';

/** Keeps the rows that lie far from their rolling mean. */
export const rollingOutliers = hostStep({
  op: 'rollingOutliers',
  options: {
    /** The values. */
    column: required(numericColumn),
    ...windowed,
    /** How far from the rolling mean an outlier is, in rolling sample deviations of those distances. */
    deviations: defaulted(number({ min: 0, softMax: 6, step: 0.1 }), 2),
  },
  takes: 'table',
  gives: 'rows',
  load: async () => ({ run: (await import('./rolling.host.js')).rollingOutliers }),
});
