import { interval } from '../../core/options/interval.js';
import { defaulted, required } from '../../core/options/schema.js';
import { timeZone } from '../../core/options/time-zone.js';
import { choice, named, numericColumn, oneOrMore } from '../../core/options/types.js';
import { hostStep } from '../builder.js';
import { STATISTICS } from '../reductions/definitions.js';
import { grouped } from './shared-options.js';

/** Reduces a series to one row for each interval of time. */
export const resample = hostStep({
  op: 'resample',
  options: {
    /** The column that the intervals divide. */
    time: required(numericColumn),
    /** One or more columns of values. */
    column: required(oneOrMore(numericColumn)),
    /** The length of an interval, such as `15min`. */
    every: required(interval),
    /** The statistic, by name or as `{ type }`. */
    agg: defaulted(named(...STATISTICS), { type: 'mean' }),
    /** The end of an interval that names it, and the end that belongs to it. */
    label: defaulted(choice('left', 'right'), 'left'),
    closed: defaulted(choice('left', 'right'), 'left'),
    /** Whose calendar days and longer intervals follow. By default, UTC. */
    timeZone: defaulted(timeZone, 'UTC'),
    ...grouped,
  },
  takes: 'table',
  gives: 'rows',
  onlyAggregates: () => true,
  load: () => import('./resample.host.js'),
});
