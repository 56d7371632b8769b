import { defaulted, optional, required } from '../../core/options/schema.js';
import { choice, integer, named, number, numericColumn, oneOrMore } from '../../core/options/types.js';
import { hostStep } from '../builder.js';
import { STATISTICS } from '../reductions/definitions.js';
import { WINDOW_SHAPES, windowed } from './shared-options.js';

/** Replaces each value with a statistic of the window around it. */
export const rolling = hostStep({
  op: 'rolling',
  options: {
    /** One or more columns, whose values it replaces. */
    column: required(oneOrMore(numericColumn)),
    ...windowed,
    /** The statistic, by name or as `{ type }`. */
    agg: defaulted(named(...STATISTICS, 'median'), { type: 'mean' }),
    /** Weights for a mean or a sum. */
    shape: optional(choice(...WINDOW_SHAPES)),
    /** A gaussian's standard deviation in rows, by default a sixth of the window; or Kaiser's beta, by default 8.6. */
    shapeParameter: optional(number({ min: 1e-3, max: 1e9, softMax: 50 })),
    /** A variance or a standard deviation divides by n less this. With 1 it is pandas's. */
    ddof: defaulted(integer(0, 1), 0),
  },
  takes: 'table',
  gives: 'rows',
  load: async () => ({ run: (await import('./rolling.host.js')).rolling }),
});
