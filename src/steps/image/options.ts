// The options of the steps that colour, spread and combine.
import { isArrayLike } from '../../core/util.js';
import { color, colorKey, colormap } from '../../core/color/color.js';
import { boolean, choice, fromJson, integer, number, range, text } from '../../core/options/types.js';
import { defaulted, optional, required, type OptionType } from '../../core/options/schema.js';

export const MAX_SPREAD = 32;

export const span: typeof range = {
  ...range,
  check(value, path) {
    const [low, high] = range.check(value, path);
    return low < high ? [low, high] : path.expected('[low, high] with low below high', value);
  },
};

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

const spreading = {
  /** What it grows into. */
  shape: defaulted(choice('circle', 'square'), 'circle'),
  /**
   * Grids take `add` (the default), `max`, `min` or `source`; row indexes `source` (the default), `max` or
   * `min`; images `over` (the default), `add`, `saturate` or `source`.
   */
  how: optional(choice('add', 'max', 'min', 'source', 'over', 'saturate')),
};

export const imageSchemas = {
  shade: {
    /** A named map, a list of CSS colours, or one colour whose alpha varies. */
    cmap: defaulted(colormap, ['lightblue', 'darkblue']),
    /** How values are spread over the colours. */
    how: defaulted(choice('eq_hist', 'log', 'cbrt', 'linear'), 'eq_hist'),
    /** Values are clipped to this range. By default it is their own. */
    span: optional(span),
    /** The alpha of filled pixels. */
    alpha: defaulted(number({ min: 0, max: 255, step: 1 }), 255),
    /** The faintest alpha, where alpha carries the value. */
    minAlpha: defaulted(number({ min: 0, max: 255, step: 1 }), 40),
    /** Under eq_hist, keeps a few distinct values away from the faint end. */
    rescaleDiscreteLevels: defaulted(boolean, false),
    /**
     * Colours by category, in place of a palette. On a grid without categories, colours by numeric code;
     * other codes stay transparent.
     */
    colorKey: optional(colorKey),
    /** The value at which a category has no weight in the mix. By default it is the grid's minimum. */
    colorBaseline: optional(number()),
    /** Which grid of a summary to shade. By default it is the first. */
    grid: optional(text),
  },
  spread: {
    /** The radius by which each filled pixel grows. */
    px: defaulted(integer(0, MAX_SPREAD), 1),
    ...spreading,
    /**
     * A square array with an odd side, in place of `px` and `shape`. Its first row is the one nearest to the
     * grid's row 0.
     */
    mask: optional(mask),
  },
  dynspread: {
    /** The greatest share of pixels that may touch a neighbour after spreading. */
    threshold: defaulted(number({ min: 0, max: 1 }), 0.5),
    /** The largest radius that it tries. */
    maxPx: defaulted(integer(0, MAX_SPREAD / 2), 3),
    ...spreading,
  },
  stack: {
    /** How each image joins those below it. */
    how: defaulted(choice('over', 'add', 'saturate', 'source'), 'over'),
  },
  background: {
    /** The colour behind the image. */
    color: required(color),
  },
};
