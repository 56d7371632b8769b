// Bins that fit the step of evenly spaced columns, so that uniform data shows no stripes.
import { fittedBins, spacingOf, type Spacing } from '../../../core/spacing.js';
import type { Numbers } from '../../../core/table/numbers.js';
import type { FullView } from '../../../core/view.js';
import type { Glyph } from '../../../steps/glyphs/glyph.js';
import { AXES, type Axis } from '../../contracts.js';

/** Points that are fewer than this to a step, or in all, are better seen as dots than as a surface. */
const DENSE = { rowsPerStep: 32, rows: 2000 };
/** In CSS pixels. A cell that is no larger still looks like a dot. */
const MAX_DOT = 2;
/** A picture of one cell cannot be stretched without end. */
const MAX_VIEWS_PER_STEP = 100;

const SIDES = { x: 'width', y: 'height' } as const;

/** `view` is in device pixels. The result covers it, with bins of at least a pixel. */
export function fittedView(glyph: Glyph, view: FullView, pixelRatio: number): FullView {
  const [points] = glyph.primitives(view);
  const spacings = { x: spacingOf(points.x), y: spacingOf(points.y) };
  const steps = { x: stepsIn(points.x, spacings.x), y: stepsIn(points.y, spacings.y) };
  const rows = points.x.length;
  const fillsLattice = 2 * rows >= steps.x * steps.y;
  const fitted = { ...view };
  for (const axis of AXES) {
    const isDense = fillsLattice || (rows >= DENSE.rows && rows >= DENSE.rowsPerStep * steps[axis]);
    const spacing = spacings[axis];
    if (!spacing || view[`${axis}Scale`] !== 'linear' || view[`${axis}Sampling`]) continue;
    const range = view[`${axis}Range`];
    const pixels = view[SIDES[axis]];
    const share = spacing.step / Math.abs(range[1] - range[0]);
    if (share > (isDense ? MAX_VIEWS_PER_STEP : (MAX_DOT * pixelRatio) / pixels)) continue;
    const bins = fittedBins(range, pixels, spacing);
    if (!bins) continue;
    fitted[`${axis}Range`] = bins.range;
    fitted[SIDES[axis]] = bins.bins;
  }
  return fitted;
}

const stepsIn = (values: Numbers, spacing: Spacing | undefined): number =>
  spacing ? (values.extent.max - values.extent.min) / spacing.step + 1 : Infinity;

/** How many of a view's pixels the longer side of a fitted cell spans. */
export function cellSize(view: FullView, fitted: FullView): number {
  const unitsPerCell = (each: FullView, axis: Axis): number => {
    const [from, to] = each[`${axis}Range`];
    return (to - from) / each[SIDES[axis]];
  };
  return Math.max(...AXES.map((axis) => unitsPerCell(fitted, axis) / unitsPerCell(view, axis)));
}
