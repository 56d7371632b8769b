import { defaulted, optional } from '../../core/options/schema.js';
import { integer, number, numericColumn } from '../../core/options/types.js';
import { hostStep } from '../builder.js';

/** Keeps a seeded random sample of the rows in view. */
export const decimate = hostStep({
  op: 'decimate',
  options: {
    /** The columns along the view's axes. Without one, that axis leaves out no rows. */
    x: optional(numericColumn),
    y: optional(numericColumn),
    /** The most rows that it keeps. */
    maxRows: defaulted(number({ min: 0, integer: true, softMax: 50_000 }), 5000),
    /** Decides which. Zooming in never loses a row that showed. */
    seed: defaulted(integer(0, 2 ** 32 - 1), 0),
  },
  takes: 'table',
  gives: 'rows',
  viewParts: () => ['xRange', 'yRange'],
  thins: true,
  load: () => import('./decimate.host.js'),
});
