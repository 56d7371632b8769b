import { defaulted, optional } from '../../core/options/schema.js';
import { choice, named, number } from '../../core/options/types.js';
import { rasterStep } from '../builder.js';

const RESAMPLINGS = ['mean', 'min', 'max', 'first', 'last', 'mode', 'variance', 'std'] as const;

export type Resampling = (typeof RESAMPLINGS)[number];

/** Resamples a regular grid or an image to the view. */
export const regrid = rasterStep({
  op: 'regrid',
  options: {
    /** For pixels larger than a cell, by name or as `{ type }`. Images take all but `variance` and `std`. */
    agg: defaulted(named(...RESAMPLINGS), 'mean'),
    /** For pixels smaller than a cell. */
    interpolate: defaulted(choice('linear', 'nearest'), 'linear'),
    /** A value that marks empty cells, in place of the grid's own `noData`. */
    noData: optional(number()),
  },
  margin: () => 0,
});
