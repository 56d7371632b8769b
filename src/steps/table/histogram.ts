import { defaulted, optional, type OptionType } from '../../core/options/schema.js';
import {
  boolean,
  choice,
  integer,
  list,
  number,
  numericColumn,
  type Bound,
} from '../../core/options/types.js';
import { coordinate } from '../../core/selection.js';
import { isArrayLike } from '../../core/util.js';
import { hostStep } from '../builder.js';
import { followedParts } from '../view-parts.js';
import { BIN_RULES, grouped, MAX_BINS, ranged, type BinRuleName } from './shared-options.js';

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

const rule = choice('integral', 'height');

const normed: OptionType<boolean | 'integral' | 'height', false | 'integral' | 'height'> = {
  check: (value, path) => (typeof value === 'boolean' ? value && 'integral' : rule.check(value, path)),
  fromText: (text) => (/^(true|false|)$/.test(text) ? boolean : rule).fromText(text),
  control: { type: 'choice', choices: [false, 'integral', 'height'] },
};

/** Counts a column's values into bins, as a table of start, end and value. */
export const histogram = hostStep({
  op: 'histogram',
  options: {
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
  takes: 'table',
  gives: 'table',
  viewParts: followedParts,
  // A rule for the bins looks at the values themselves.
  onlyAggregates: ({ bins }) => typeof bins !== 'string',
  load: () => import('./histogram.host.js'),
});
