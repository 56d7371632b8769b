import { defaulted, optional, type OptionType } from '../../core/options/schema.js';
import { fromJson, integer } from '../../core/options/types.js';
import { isArrayLike } from '../../core/util.js';
import { pixelStep } from '../builder.js';
import { MAX_SPREAD, spreading } from './shared-options.js';

const mask: OptionType<readonly (readonly (number | boolean)[])[], boolean[][]> = {
  check(value, path) {
    const square =
      Array.isArray(value) && value.every((row) => isArrayLike(row) && row.length === value.length);
    if (square && value.length % 2 === 1 && value.length <= 2 * MAX_SPREAD + 1) {
      return value.map((row) => Array.from(row, Boolean));
    }
    return path.expected(`a square array with an odd side of at most ${2 * MAX_SPREAD + 1}`, value);
  },
  fromText: fromJson,
};

/** How far the farthest true entry of a mask lies from its centre, along an axis. */
function radiusOf(rows: boolean[][]): number {
  const centre = (rows.length - 1) / 2;
  const distances = rows.flatMap((row, y) =>
    row.map((isSet, x) => (isSet ? Math.max(Math.abs(x - centre), Math.abs(y - centre)) : 0)),
  );
  return Math.max(...distances);
}

/** Grows each filled pixel of a grid or an image. */
export const spread = pixelStep({
  op: 'spread',
  options: {
    /** The radius by which each filled pixel grows. */
    px: defaulted(integer(0, MAX_SPREAD), 1),
    ...spreading,
    /**
     * A square array with an odd side, in place of `px` and `shape`. Its first row is the one nearest to the
     * grid's row 0.
     */
    mask: optional(mask),
  },
  takes: 'pixels',
  gives: 'pixels',
  margin: ({ px, mask }) => (mask ? radiusOf(mask) : px),
});
