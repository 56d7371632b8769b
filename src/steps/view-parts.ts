// What a step sees of the view.
import { ascending, type Range } from '../core/options/types.js';
import type { CheckedSelection } from '../core/selection.js';
import type { CheckedStep } from './registry.js';
import { checkView, pixelsAlong, type CheckedView, type Scale } from '../core/view.js';

/** All of a view that a step may depend on, and so all that its cached result goes by. */
export type Seen = Partial<CheckedView>;

/** The range and the scale that a step is to cover, where its options or the view say. */
export function followed(
  { range, follow }: { range?: Range; follow: 'x' | 'y' | 'none' },
  view: Seen,
): { range?: Range; scale: Scale } {
  const given = range ?? (follow === 'none' ? undefined : view[`${follow}Range`]);
  const isLog = follow !== 'none' && view[`${follow}Scale`] === 'log' && (!given || Math.min(...given) > 0);
  return { range: given && ascending(given), scale: isLog ? 'log' : 'linear' };
}

export function seenBy(step: CheckedStep, given: unknown): Seen {
  const view: Seen = given || step.op === 'kde2d' ? checkView(given) : {};
  const pick = (...names: (keyof Seen)[]): Seen =>
    Object.fromEntries(names.map((name) => [name, view[name]]));
  switch (step.op) {
    case 'kde2d':
      return view;
    case 'histogram':
    case 'kde':
      return step.follow === 'none'
        ? {}
        : pick(`${step.follow}Scale`, ...(step.range ? [] : [`${step.follow}Range` as const]));
    case 'downsample':
      // With as many buckets as pixels, m4 draws the very same line.
      return {
        ...pick('xRange', 'xScale'),
        width:
          step.maxRows || !view.width
            ? undefined
            : pixelsAlong(
                view.width,
                view.pixelRatio ?? 1,
                view.xRange,
                view.xScale ?? 'linear',
                view.xSampling,
              ),
      };
    case 'decimate':
    case 'when':
      return pick('xRange', 'yRange');
    case 'defined':
      return step.definition.followsView ? view : {};
    default:
      return {};
  }
}

/** The rows that have a place along each named axis, and there lie within the view's range. */
export function inView(columns: { x?: string; y?: string }, view: Seen): CheckedSelection[] {
  return (['x', 'y'] as const).flatMap((axis) => {
    const [name, range] = [columns[axis], view[`${axis}Range`] ?? [-Number.MAX_VALUE, Number.MAX_VALUE]];
    return name === undefined ? [] : { ranges: { [name]: ascending(range as [number, number]) } };
  });
}
