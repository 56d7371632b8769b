import { defaulted, optional } from '../../core/options/schema.js';
import { column, named, numericColumn, oneOrMore } from '../../core/options/types.js';
import { hostStep, pixelStep } from '../builder.js';
import { onDemand } from '../pixels.js';
import { STATISTICS } from '../reductions/definitions.js';

const options = {
  /** For series: the column that they are matched by, and those of their values. Grids need neither. */
  x: optional(column),
  column: optional(oneOrMore(numericColumn)),
  /** The statistic, by name or as `{ type }`. */
  agg: defaulted(named(...STATISTICS), { type: 'mean' }),
};

const ofSeries = hostStep({
  op: 'collapse',
  options,
  takes: 'table',
  gives: 'table',
  load: () => import('../table/collapse.host.js'),
});

/** Reduces several series, or several grids, to one. */
export const collapse = pixelStep({
  op: 'collapse',
  options,
  takes: 'grid',
  gives: 'grid',
  list: 'joins',
  calculatesCells: true,
  keepsUnit: true,
  margin: () => 0,
  variant: ({ x, column }) => (x !== undefined || column !== undefined ? ofSeries.definition : undefined),
  ...onDemand(() => import('./collapse.work.js')),
});
