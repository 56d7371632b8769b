// The options of the steps that make a table or a grid from rows, and a table from a grid.
import { isArrayLike, isRecord } from '../../core/util.js';
import { interval } from '../../core/options/interval.js';
import {
  boolean,
  choice,
  column,
  integer,
  list,
  named,
  number,
  numericColumn,
  oneOrMore,
  range,
  type Bound,
} from '../../core/options/types.js';
import { defaulted, optional, required, type OptionType } from '../../core/options/schema.js';
import { reduction } from '../reductions/schema.js';
import { coordinate, point } from '../../core/selection.js';
import { timeZone } from '../../core/options/time-zone.js';

export const MAX_BINS = 2 ** 20;
const BIN_RULES = ['auto', 'fd', 'scott', 'sturges', 'sqrt', 'rice', 'doane'] as const;
export type BinRuleName = (typeof BIN_RULES)[number];

export const STATISTICS = ['count', 'min', 'max', 'first', 'last', 'sum', 'mean', 'variance', 'std'] as const;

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

const bins: OptionType<number | BinRuleName | ArrayLike<Bound>, number | BinRuleName | number[]> = {
  check(value, path) {
    if (typeof value === 'string') return choice(...BIN_RULES).check(value, path);
    if (!isArrayLike(value)) return integer(1, MAX_BINS).check(value, path);
    const edges = list(coordinate, 2).check(value, path);
    return edges.every((edge, i) => i === 0 || edge > edges[i - 1]) && edges.length <= MAX_BINS + 1
      ? edges
      : path.expected(`up to ${MAX_BINS + 1} ascending edges`, value);
  },
  fromText: (text) => (/[,[]/.test(text) ? list(number()) : number()).fromText(text),
};

const factor = number({ min: 1e-6, max: 1e6 });

const bandwidth: OptionType<'scott' | 'silverman' | number> = {
  check: (value, path) =>
    (typeof value === 'number' ? factor : choice('scott', 'silverman')).check(value, path),
  fromText: factor.fromText,
};

const rule = choice('integral', 'height');

const normed: OptionType<boolean | 'integral' | 'height', false | 'integral' | 'height'> = {
  check: (value, path) => (typeof value === 'boolean' ? value && 'integral' : rule.check(value, path)),
  fromText: (text) => (/^(true|false|)$/.test(text) ? boolean : rule).fromText(text),
  control: { type: 'choice', choices: [false, 'integral', 'height'] },
};

const grouped = {
  /** A column whose categories are each treated alone. */
  by: optional(column),
};

const ranged = {
  /** What it covers. By default the view along `follow`, and failing that, the data. */
  range: optional(range),
  /** The axis of the view that the column lies along. */
  follow: defaulted(choice('x', 'y', 'none'), 'x'),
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

const windowed = {
  /** In rows. */
  window: defaulted(number({ min: 1, max: 1e9, integer: true, softMax: 200 }), 10),
  /** Whether a row is in the middle of its window, or at its end. */
  center: defaulted(boolean, true),
  /** The fewest values that give a result. By default, the whole window. */
  minPeriods: optional(integer(0)),
  ...grouped,
};

const place: OptionType<readonly Bound[], [number, number]> = {
  ...point,
  check: (value, at) => point.check(isRecord(value) ? [value.x, value.y] : value, at),
  fromText: range.fromText,
};

const interpolated = {
  /** How a place between cells is sampled. */
  interpolate: defaulted(choice('nearest', 'linear'), 'nearest'),
};

export const analysisSchemas = {
  histogram: {
    /** What is counted. Of a grid, by default its values. */
    column: defaulted(numericColumn, 'value'),
    /**
     * A count of equal bins, the edges, or one of NumPy's rules, where `auto` is the finer of `fd` and
     * `sturges`.
     */
    bins: defaulted(bins, 20),
    ...ranged,
    /** Bins that are equal on a log scale. By default, if the view's axis has one. */
    log: optional(boolean),
    /** A column to sum in place of counting. */
    weight: optional(numericColumn),
    /** The mean of a bin's weights, in place of their sum. */
    weightedMean: defaulted(boolean, false),
    /** Each bin adds those before it. */
    cumulative: defaulted(boolean, false),
    /**
     * `integral` (or `true`) for an area of 1, or `height` for a highest bar of 1. With `cumulative`, both
     * end at 1.
     */
    normed: defaulted(normed, false),
    /** Leaves out the values that are 0. */
    nonzero: defaulted(boolean, false),
    ...grouped,
  },
  kde: {
    /** The values whose density it is. */
    column: defaulted(numericColumn, 'value'),
    ...estimateSchema,
    ...ranged,
    /** How many places it is worked out at. */
    samples: defaulted(number({ min: 2, max: 100_000, integer: true, softMax: 1000 }), 100),
  },
  kde2d: {
    /** The coordinates. */
    x: required(numericColumn),
    y: required(numericColumn),
    ...estimateSchema,
  },
  groupBy: {
    /** One or more columns of keys. */
    by: required(oneOrMore(column)),
    /** What each group is reduced to. */
    agg: defaulted(reduction, { type: 'count' }),
  },
  pivot: {
    /** Two columns of categories. */
    x: required(column),
    y: required(column),
    /** Any reduction but `by`. */
    agg: defaulted(reduction, { type: 'count' }),
  },
  downsample: {
    /** The series. */
    x: required(numericColumn),
    y: required(numericColumn),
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
  decimate: {
    /** The columns along the view's axes. Without one, that axis leaves out no rows. */
    x: optional(numericColumn),
    y: optional(numericColumn),
    /** The most rows that it keeps. */
    maxRows: defaulted(number({ min: 0, integer: true, softMax: 50_000 }), 5000),
    /** Decides which. Zooming in never loses a row that showed. */
    seed: defaulted(integer(0, 2 ** 32 - 1), 0),
  },
  rolling: {
    /** One or more columns, whose values it replaces. */
    column: required(oneOrMore(numericColumn)),
    ...windowed,
    /** The statistic, by name or as `{ type }`. */
    agg: defaulted(named(...STATISTICS, 'median'), { type: 'mean' }),
    /** Weights for a mean or a sum. */
    shape: optional(choice(...WINDOW_SHAPES)),
    /** A gaussian's standard deviation in rows, by default a sixth of the window; or Kaiser's beta, by default 8.6. */
    shapeParameter: optional(number({ min: 1e-3, max: 1e9, softMax: 50 })),
    /** `variance` and `std` divide by n less this. With 1 they are pandas's. */
    ddof: defaulted(integer(0, 1), 0),
  },
  rollingOutliers: {
    /** The values. */
    column: required(numericColumn),
    ...windowed,
    /** How far from the rolling mean an outlier is, in rolling sample deviations of those distances. */
    deviations: defaulted(number({ min: 0, softMax: 6, step: 0.1 }), 2),
  },
  resample: {
    /** The column that the intervals divide. */
    time: required(numericColumn),
    /** One or more columns of values. */
    column: required(oneOrMore(numericColumn)),
    /** The length of an interval, such as `15min`. */
    every: required(interval),
    /** The statistic, by name or as `{ type }`. */
    agg: defaulted(named(...STATISTICS), { type: 'mean' }),
    /** The end of an interval that names it, and the end that belongs to it. */
    label: defaulted(choice('left', 'right'), 'left'),
    closed: defaulted(choice('left', 'right'), 'left'),
    /** Whose calendar days and longer intervals follow. By default, UTC. */
    timeZone: defaulted(timeZone, 'UTC'),
    ...grouped,
  },
  stairs: {
    /** The column along the steps. */
    x: required(numericColumn),
    /** Where a value changes: at the row before, half way, or at the row after. */
    where: defaulted(choice('pre', 'mid', 'post'), 'mid'),
    ...grouped,
  },
  collapse: {
    /** For series: the column that they are matched by, and those of their values. Grids need neither. */
    x: optional(column),
    column: optional(oneOrMore(numericColumn)),
    /** The statistic, by name or as `{ type }`. */
    agg: defaulted(named(...STATISTICS), { type: 'mean' }),
  },
  slice: {
    /** Where to cut. The table has a row for each cell along the cut. */
    x: optional({ ...coordinate, fromText: number().fromText, control: number().control }),
    y: optional({ ...coordinate, fromText: number().fromText, control: number().control }),
    ...interpolated,
  },
  sample: {
    /** The places, as `[[x, y], …]`. */
    points: required(list(place)),
    /** Takes this many evenly spaced along the path through the points, in place of the points themselves. */
    samples: optional(number({ min: 2, max: MAX_BINS, integer: true, softMax: 1000 })),
    ...interpolated,
  },
};
