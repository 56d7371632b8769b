// The options that several steps on rows have.
import { defaulted, optional, type OptionType } from '../../core/options/schema.js';
import { boolean, choice, column, integer, number, numericColumn, range } from '../../core/options/types.js';

export const MAX_BINS = 2 ** 20;

export const BIN_RULES = ['auto', 'fd', 'scott', 'sturges', 'sqrt', 'rice', 'doane'] as const;

export type BinRuleName = (typeof BIN_RULES)[number];

export const WINDOW_SHAPES = [
  'boxcar',
  'triang',
  'bartlett',
  'hann',
  'hamming',
  'blackman',
  'blackmanharris',
  'nuttall',
  'barthann',
  'bohman',
  'parzen',
  'gaussian',
  'kaiser',
] as const;

export const grouped = {
  /** A column whose categories are each treated alone. */
  by: optional(column),
};

export const ranged = {
  /** What it covers. By default the view along `follow`, and failing that, the data. */
  range: optional(range),
  /** The axis of the view that the column lies along. */
  follow: defaulted(choice('x', 'y', 'none'), 'x'),
};

export const factor = number({ min: 1e-6, max: 1e6 });

export const bandwidth: OptionType<'scott' | 'silverman' | number> = {
  check: (value, path) =>
    (typeof value === 'number' ? factor : choice('scott', 'silverman')).check(value, path),
  fromText: factor.fromText,
};

export const estimateSchema = {
  /**
   * A rule, or as in SciPy the factor on the data's standard deviation, and in 2D on its whole covariance.
   */
  bandwidth: defaulted(bandwidth, 'scott'),
  /** How many bandwidths an automatic range reaches beyond the data. */
  cut: defaulted(number({ min: 0, max: 100, softMax: 6 }), 3),
  /** A column of weights. */
  weight: optional(numericColumn),
  ...grouped,
};

export const windowed = {
  /** In rows. */
  window: defaulted(number({ min: 1, max: 1e9, integer: true, softMax: 200 }), 10),
  /** Whether a row is in the middle of its window, or at its end. */
  center: defaulted(boolean, true),
  /** The fewest values that give a result. By default, the whole window. */
  minPeriods: optional(integer(0)),
  ...grouped,
};
