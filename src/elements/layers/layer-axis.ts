// From what a layer's `axes` gives to what its plot takes.
import type { About } from '../../core/about.js';
import { boundsOf, type Dimension } from '../../core/dimensions.js';
import type { Bound } from '../../core/options/types.js';
import { AXES, type Axis, type AxisContent, type Layer } from '../contracts.js';
import { categoryContent } from '../plot/category-axis.js';

/** What a result puts along an axis. Dates in the range make it an axis of times. */
export interface LayerAxis {
  label?: string;
  range?: readonly Exclude<Bound, string>[];
  /** In place of a range: the names at 0, 1, 2, … */
  categories?: string[];
  /** The column that lies along it, by which gestures then select rows. */
  column?: string;
}

export type Axes = Partial<Record<Axis, LayerAxis | AxisContent>>;

export const isContent = (axis: LayerAxis | AxisContent): axis is AxisContent => 'bounds' in axis;

/** The ranges of `others` widen the axis too. */
export function contentOf(
  { label, column, categories, range = [] }: LayerAxis,
  others: LayerAxis[] = [],
): AxisContent {
  const base = { label: label ?? column ?? '', time: range[0] instanceof Date, column };
  if (categories) return { ...base, ...categoryContent(categories) };
  const bounds = [range, ...others.map((axis) => axis.range ?? [])]
    .map((ends) => ends.map(Number))
    .filter((ends) => ends.length > 0 && ends.every(Number.isFinite))
    .map((ends) => boundsOf(Math.min(...ends), Math.max(...ends)))
    // A log axis shows three decades of a range that starts at or below 0.
    .map((each) => (each.min > 0 ? each : { ...each, minPositive: each.minPositive / 1000 }));
  // Without a column, it moves together only with linked axes that are just the same.
  const key = column === undefined ? JSON.stringify([label, range]) : undefined;
  return { ...base, key, bounds: () => bounds };
}

/** The categories of a column, for a layer that draws each where the plot's `placesOf` says. */
export function sharedCategories(column: string, names: string[]): AxisContent {
  return { ...contentOf({ column, categories: names }), sharesCategories: true };
}

/** What some dimensions span together. The first that has a label names the axis. */
export function contentAlong(dimensions: Dimension[], column?: string): AxisContent {
  return {
    label: dimensions.find(({ label }) => label)?.label ?? '',
    time: dimensions.some(({ time }) => time),
    meaning: dimensions.find(({ meaning }) => meaning)?.meaning,
    column,
    bounds(scale, signal) {
      const answers = dimensions.map((dimension) => dimension.bounds(scale, signal));
      if (answers.every((answer) => Array.isArray(answer))) return answers.flat();
      return Promise.all(answers).then((all) => all.flat());
    },
  };
}

/** A grid's axes have no columns, and go by what its file says of them. */
export function contentsOf(axes: Axes, about?: About): Layer['contents'] {
  const contents: Layer['contents'] = {};
  for (const axis of AXES) {
    const given = axes[axis];
    if (!given) continue;
    const content = isContent(given) ? given : contentOf(given);
    contents[axis] = about?.columns[axis] && !content.label ? { ...content, label: axis } : content;
  }
  return contents;
}

export function columnsOf(contents: Layer['contents']): Layer['axisColumns'] {
  const columns: Layer['axisColumns'] = {};
  for (const axis of AXES) {
    const column = contents[axis]?.column;
    if (column !== undefined) columns[axis] = column;
  }
  return columns;
}

/** With room at the ends of both axes, in CSS pixels. */
export const withPadding = ({ x, y }: Layer['contents'], padding: number): Layer['contents'] => ({
  x: x && { ...x, padding },
  y: y && { ...y, padding },
});
