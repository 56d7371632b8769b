// Filled shapes and smooth lines have straight edges on screen. So on a log or Mercator axis their coordinates
// are transformed once, in float64, and from then on the axis is linear.
import { deriveRowwise } from '../../core/table/live/rowwise.js';
import { Numbers } from '../../core/table/numbers.js';
import type { Range } from '../../core/options/types.js';
import { TRANSFORMS, type FullView, type Scale } from '../../core/view.js';
import type { Primitives } from './glyph.js';

/** Stands for the infinity at the edge of a scale, such as log 0. No value on the scale comes near it. */
const BEYOND = 1000;

export function toScale(value: number, scale: Scale): number {
  const { forward, domain } = TRANSFORMS[scale];
  if (!Number.isFinite(value)) return value;
  return value <= domain[0] ? -BEYOND : value >= domain[1] ? BEYOND : forward(value);
}

export function straighten(
  primitives: Primitives,
  view: FullView,
): { primitives: Primitives; view: FullView } {
  const binned = primitives.kind === 'points' || (primitives.kind === 'lines' && primitives.width === 0);
  if (binned && !primitives.scaled) return { primitives, view };
  const column = (numbers: Numbers, scale: Scale): Numbers =>
    scale === 'linear' || primitives.scaled
      ? numbers
      : deriveRowwise(
          [numbers],
          scale,
          () => new Numbers(new Float64Array(numbers.values).map((value) => toScale(value, scale))),
        );
  const range = (ends: Range, scale: Scale): Range => [toScale(ends[0], scale), toScale(ends[1], scale)];
  const { xScale, yScale } = view;
  const onScales = <T extends { x: Numbers; y: Numbers }>(given: T): T => ({
    ...given,
    x: column(given.x, xScale),
    y: column(given.y, yScale),
  });
  const straight = onScales(primitives);
  if (straight.kind === 'triangles' && straight.vertices) straight.vertices = onScales(straight.vertices);
  return {
    primitives: straight,
    view: {
      ...view,
      xRange: range(view.xRange, xScale),
      yRange: range(view.yRange, yScale),
      xScale: 'linear',
      yScale: 'linear',
    },
  };
}
