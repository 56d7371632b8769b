import { optional, required, type OptionType } from '../../core/options/schema.js';
import { list, number, range, type Bound } from '../../core/options/types.js';
import { point } from '../../core/selection.js';
import { isRecord } from '../../core/util.js';
import { hostStep } from '../builder.js';
import { MAX_BINS } from '../table/shared-options.js';
import { interpolated } from './shared-options.js';

const place: OptionType<readonly Bound[], [number, number]> = {
  ...point,
  check: (value, at) => point.check(isRecord(value) ? [value.x, value.y] : value, at),
  fromText: range.fromText,
};

/** Gives a grid's values at some points, or along a path. */
export const sample = hostStep({
  op: 'sample',
  options: {
    /** The places, as `[[x, y], …]`. */
    points: required(list(place)),
    /** Takes this many evenly spaced along the path through the points, in place of the points themselves. */
    samples: optional(number({ min: 2, max: MAX_BINS, integer: true, softMax: 1000 })),
    ...interpolated,
  },
  takes: 'grid',
  gives: 'table',
  keepsTimes: true,
  load: async () => ({ run: (await import('./sample.host.js')).sample }),
});
