// The parts of the view that a step on the host is shown, and the range and the rows that they cover.
import { ascending, type Range } from '../core/options/types.js';
import type { CheckedSelection } from '../core/selection.js';
import { pixelsAlong, type CheckedView, type Scale } from '../core/view.js';
import type { Following, ViewPartNames, ViewParts } from './view-parts.js';

/** The range and the scale that a step is to cover, where its options or the view say. */
export function followed({ range, follow }: Following, view: ViewParts): { range?: Range; scale: Scale } {
  const given = range ?? (follow === 'none' ? undefined : view[`${follow}Range`]);
  const isLog = follow !== 'none' && view[`${follow}Scale`] === 'log' && (!given || Math.min(...given) > 0);
  return { range: given && ascending(given), scale: isLog ? 'log' : 'linear' };
}

/** The rows that have a place along each named axis, and there lie within the view's range. */
export function inView(columns: { x?: string; y?: string }, view: ViewParts): CheckedSelection[] {
  return (['x', 'y'] as const).flatMap((axis) => {
    const name = columns[axis];
    const range = view[`${axis}Range`] ?? [-Number.MAX_VALUE, Number.MAX_VALUE];
    return name === undefined ? [] : { ranges: { [name]: ascending(range) } };
  });
}

/** A `width` picked alone is the one that the pixel ratio and the sampling interval leave. */
export function pickViewParts(view: CheckedView | undefined, names: ViewPartNames): ViewParts {
  if (!view) return {};
  if (names === 'all') return view;
  const width = pixelsAlong(view.width, view.pixelRatio ?? 1, view.xRange, view.xScale, view.xSampling);
  // Rows at any longitude may show in a view that wraps.
  const parts = { ...view, width, ...(view.wrap && { xRange: undefined }) };
  return Object.fromEntries(names.map((name) => [name, parts[name]]));
}
