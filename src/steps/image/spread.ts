import { defaulted, optional, type OptionType } from '../../core/options/schema.js';
import { fromJson, integer } from '../../core/options/types.js';
import { isArrayLike } from '../../core/util.js';
import { pixelStep } from '../builder.js';
import { MAX_SPREAD, spreading } from './shared-options.js';
import { farthestIn, maskWithin, shapedMask, type Mask } from './spread-plan.js';
import { applySpread, cellsAddedBy, spreadOperation } from './spreading.js';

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

function maskOf({ shape, px, mask }: { shape: 'circle' | 'square'; px: number; mask?: boolean[][] }): Mask {
  if (!mask) return shapedMask(shape, px);
  const radius = (mask.length - 1) / 2;
  return maskWithin(radius, (x, y) => mask[radius - y][radius - x]);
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
  margin: (step) => Math.max(0, ...maskOf(step).flat().map(Math.abs)),
  operations: [spreadOperation],
  apply: (step, context) => applySpread(step, [maskOf(step)], context),
  cellsAdded: (step) => cellsAddedBy(step.how, maskOf(step)),
  spreadDistances: (step) => [farthestIn(maskOf(step))],
});
