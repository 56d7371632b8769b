import {
  defaulted,
  optional,
  type Checked,
  type OptionPath,
  type OptionType,
} from '../../../core/options/schema.js';
import { choice, column, integer, list, number, range, type Bound } from '../../../core/options/types.js';
import { coordinate } from '../../../core/selection.js';
import type { Reduction } from '../../../steps/reductions/reductions.js';
import { histogram } from '../../../steps/table/histogram.js';
import { BIN_RULES, type BinRuleName } from '../../../steps/table/shared-options.js';
import type { BarOptions } from './bar-layer.js';

export const MAX_BINS = 10_000;
const count = integer(1, MAX_BINS);
const edges = list({ ...coordinate, fromText: number().fromText }, 2);

const bins: OptionType<number | BinRuleName | readonly Bound[], number | BinRuleName | number[]> = {
  check(value, path) {
    if (typeof value === 'string') return choice(...BIN_RULES).check(value, path);
    if (typeof value === 'number') return count.check(value, path);
    const checked = edges.check(value, path);
    const ascends =
      checked.every((edge, i) => i === 0 || edge > checked[i - 1]) && checked.length <= MAX_BINS + 1;
    return ascends ? checked : path.expected(`a count, or up to ${MAX_BINS + 1} ascending edges`, value);
  },
  fromText: (text) => (/[,[]/.test(text) ? edges : count).fromText(text),
};

const { log, weight, weightedMean, cumulative, normed, nonzero } = histogram.definition.options;

export const histogramSchema = {
  /** The step's name for `x`. Of a grid, by default its values. */
  column: optional(column),
  /** A count of equal bins, their edges, or one of NumPy's rules, such as `fd`. By default, about 40 with round edges. */
  bins: optional(bins),
  /**
   * With `auto`, the default bins of evenly spaced values each hold as many steps, so that none stands out. With
   * `round`, their edges are round whatever the values.
   */
  binning: defaulted(choice('auto', 'round'), 'auto'),
  /** What the bins cover. By default whatever is in view, so that zooming makes finer bins. */
  range: optional(range),
  /**
   * `none` has the bins cover all the rows at any zoom, which is the default with `cumulative` or `normed`. The
   * bars' own axis has them cover what is in view.
   */
  follow: optional(choice('x', 'y', 'none')),
  /** As for the step `histogram`. */
  log,
  weight,
  weightedMean,
  cumulative,
  normed,
  nonzero,
  /** A column whose categories each get a histogram of their own, one over the other. */
  by: optional(column),
};

export type HistogramOptions = BarOptions & Omit<Checked<typeof histogramSchema>, 'column'>;

/** The reduction that `agg`, `weight` and `by` stand for together. It fails if they contradict each other. */
export function reductionOf(options: HistogramOptions, path: OptionPath): Reduction {
  const { agg, by, weight, weightedMean, cumulative, normed } = options;
  if (agg.type === 'by' && by !== undefined)
    path.at('by').fail('overlays its groups, and agg="by()" stacks them. Give only one.');
  if (weightedMean && (weight === undefined || cumulative || normed))
    path.at('weightedMean').fail('needs weight, and goes with neither cumulative nor normed.');
  let inner: Reduction = (agg.type === 'by' ? agg.reduction : agg) ?? { type: 'count' };
  if (weight !== undefined) {
    if (inner.type !== 'count' || inner.column !== undefined)
      path.at('weight').fail('takes the place of a count, so it goes with no other agg.');
    inner = { type: weightedMean ? 'mean' : 'sum', column: weight };
  }
  if ((cumulative || normed) && inner.type !== 'count' && inner.type !== 'sum')
    path.at(cumulative ? 'cumulative' : 'normed').fail(`needs a count or a sum, not ${inner.type}().`);
  if (by !== undefined) return { type: 'by', column: by, reduction: inner };
  if (agg.type !== 'by') return inner;
  return weight === undefined ? agg : { ...agg, reduction: inner };
}
