import { boundsOf } from '../../core/dimensions.js';
import type { Bound } from '../../core/options/types.js';
import type { AxisContent } from './layer.js';

/** What a result puts along an axis. Dates in the range make it an axis of times. */
export interface LayerAxis {
  label?: string;
  range?: readonly Exclude<Bound, string>[];
  /** In place of a range: the names at 0, 1, 2, … */
  categories?: string[];
  /** The column that lies along it, by which gestures then select rows. */
  column?: string;
}

/** `others` are what later results put along the same axis. */
export function contentOf(
  { label, column, categories, range = [] }: LayerAxis,
  others: LayerAxis[],
): AxisContent {
  const ranges = categories
    ? [[-0.5, Math.max(categories.length, 1) - 0.5]]
    : [range, ...others.map((axis) => axis.range ?? [])];
  const bounds = ranges
    .map((ends) => ends.map(Number))
    .filter((ends) => ends.length > 0 && ends.every(Number.isFinite))
    .map((ends) => boundsOf(Math.min(...ends), Math.max(...ends)))
    // A log axis shows three decades of a range that starts at or below 0.
    .map((each) => (each.min > 0 ? each : { ...each, minPositive: each.minPositive / 1000 }));
  // Only axes of the same column move together.
  const key = categories
    ? JSON.stringify(categories)
    : column === undefined
      ? JSON.stringify([label, range])
      : undefined;
  return {
    label: label ?? column ?? '',
    time: range[0] instanceof Date,
    categories,
    key,
    bounds: () => bounds,
  };
}
