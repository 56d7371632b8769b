import { defaulted, optional } from '../../core/options/schema.js';
import { boolean, choice, integer, number, numericColumn } from '../../core/options/types.js';
import { hostStep } from '../builder.js';
import { grouped, MAX_BINS } from './shared-options.js';

/** Keeps the rows that carry a series' shape in the view. */
export const downsample = hostStep({
  op: 'downsample',
  options: {
    /** The series. */
    x: defaulted(numericColumn, 'x'),
    y: defaulted(numericColumn, 'y'),
    /** How it picks the rows. */
    method: defaulted(choice('lttb', 'minmax', 'm4', 'minmax-lttb', 'nth', 'viewport'), 'lttb'),
    /** The most rows of each series. By default, as suits the method and the view's width. */
    maxRows: optional(number({ min: 4, max: MAX_BINS, integer: true, softMax: 5000 })),
    /** How many candidates minmax-lttb takes for each row that it keeps. */
    ratio: defaulted(integer(2, 64), 4),
    /** Keeps the nearest row beyond each end of the view, so that a line reaches the frame. */
    neighbors: defaulted(boolean, true),
    ...grouped,
  },
  takes: 'table',
  gives: 'rows',
  // With as many buckets as pixels, m4 draws the very same line.
  viewParts: ({ maxRows }) => (maxRows ? ['xRange', 'xScale'] : ['xRange', 'xScale', 'width']),
  thins: true,
  load: () => import('./downsample.host.js'),
});
