// Finds single points on the host. With a spatial index, only the blocks that can matter are read.
import { nearestTurn, shiftsOf, viewOfCopy } from '../../../core/longitudes.js';
import type { RowSet } from '../../../core/table/row-set.js';
import { clamp } from '../../../core/util.js';
import { TRANSFORMS, type FullView } from '../../../core/view.js';
import { binningsOf } from '../../../core/binning.js';
import type { Points } from '../glyph.js';
import { blockSize } from './blocks.js';
import { visibleBlocks } from './visible.js';

export interface Found {
  row: number;
  x: number;
  y: number;
}

/** The points in view, by row, or undefined as soon as there are more than `limit`. Each copy of a point counts. */
export function pointsInView(
  points: Points,
  view: FullView,
  shown: RowSet,
  limit: number,
): Found[] | undefined {
  const found: Found[] = [];
  for (const shift of shiftsOf(view, () => points.x.extent)) {
    const copies = ownPointsInView(points, viewOfCopy(view, shift), shown, limit - found.length);
    if (!copies) return undefined;
    for (const point of copies) found.push(shift === 0 ? point : { ...point, x: point.x + shift });
  }
  return found.sort((a, b) => a.row - b.row);
}

function ownPointsInView(points: Points, view: FullView, shown: RowSet, limit: number): Found[] | undefined {
  const [xAxis, yAxis] = binningsOf(view);
  const xs = points.x.values;
  const ys = points.y.values;
  const size = blockSize(points);
  const found: Found[] = [];
  for (const block of visibleBlocks(points, xAxis, yAxis, false).blocks) {
    for (let i = block * size, end = Math.min(i + size, xs.length); i < end; i++) {
      if (!(xs[i] >= xAxis.low && xs[i] <= xAxis.high && ys[i] >= yAxis.low && ys[i] <= yAxis.high)) continue;
      const row = points.rows ? points.rows.values[i] : i;
      if (!shown.has(row)) continue;
      found.push({ row, x: xs[i], y: ys[i] });
      if (found.length > limit) return undefined;
    }
  }
  return found;
}

/** By distance in the view's pixels, and then by row. Points outside the view count too. */
export function nearestPoints(
  points: Points,
  view: FullView,
  shown: RowSet,
  to: number[],
  count: number,
): (Found & { distance: number })[] {
  const [xAxis, yAxis] = binningsOf(view);
  const [forwardX, forwardY] = [view.xScale, view.yScale].map((scale) => TRANSFORMS[scale].forward);
  const originX = forwardX(to[0]);
  const originY = forwardY(to[1]);
  const squared = (x: number, y: number): number =>
    ((forwardX(view.wrap ? nearestTurn(x, to[0]) : x) - originX) * xAxis.factor) ** 2 +
    ((forwardY(y) - originY) * yAxis.factor) ** 2;
  const boxes = points.blocks;
  const xs = points.x.values;
  const ys = points.y.values;
  const size = blockSize(points);
  // Nearest first, by the least squared distance that any point of a block can have.
  const blocks = Array.from({ length: Math.ceil(xs.length / size) }, (_, block) => {
    const corner =
      boxes &&
      [boxes.x, boxes.y].map(({ low, high }, axis) => {
        const from = view.wrap && axis === 0 ? nearestTurn(to[0], (low[block] + high[block]) / 2) : to[axis];
        return clamp(from, low[block], high[block]);
      });
    return { start: block * size, least: (corner && squared(corner[0], corner[1])) || 0 };
  }).sort((a, b) => a.least - b.least);

  let best: (Found & { distance: number })[] = [];
  let worst = Number.MAX_VALUE;
  const trim = (): void => {
    const rows = new Set<number>();
    // A row with several points counts once.
    best = best
      .sort((a, b) => a.distance - b.distance || a.row - b.row)
      .filter(({ row }) => !rows.has(row) && rows.add(row))
      .slice(0, count);
    if (best.length === count) worst = best[count - 1].distance;
  };
  for (const { start, least } of blocks) {
    if (least > worst) break;
    const before = best.length;
    for (let i = start, end = Math.min(start + size, xs.length); i < end; i++) {
      const distance = squared(xs[i], ys[i]);
      if (!(distance <= worst)) continue;
      const row = points.rows ? points.rows.values[i] : i;
      if (shown.has(row)) best.push({ row, x: xs[i], y: ys[i], distance });
    }
    if (best.length > before) trim();
  }
  return best.map((each) => ({ ...each, distance: Math.sqrt(each.distance) }));
}
