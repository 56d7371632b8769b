// The first four points of a leaf span its bounding box. So a kernel's first read gives it the box, at no cost in memory.
import type { Floats } from '../../../core/table/numbers.js';
import { inSlices } from '../../../core/pace.js';
import type { Reach } from '../glyph.js';
import { LEAF } from './blocks.js';
import type { PointRows } from './point-rows.js';

/** Moves a leaf's leftmost, rightmost, lowest and highest point to its front. */
export function leadWithExtremes(points: PointRows, start: number, end: number): void {
  if (end - start <= 4) return;
  leadAlong(points.x, points, start, end);
  leadAlong(points.y, points, start + 2, end);
}

function leadAlong(values: Floats, points: PointRows, start: number, end: number): void {
  let lowest = start;
  let highest = start;
  let low = values[start];
  let high = low;
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    if (value < low) {
      low = value;
      lowest = i;
    }
    if (value > high) {
      high = value;
      highest = i;
    }
  }
  swap(points, start, lowest);
  if (high > low) swap(points, start + 1, highest === start ? lowest : highest);
}

function swap({ x, y, rows }: PointRows, i: number, j: number): void {
  const keptX = x[i];
  const keptY = y[i];
  const keptRow = rows[i];
  x[i] = x[j];
  y[i] = y[j];
  rows[i] = rows[j];
  x[j] = keptX;
  y[j] = keptY;
  rows[j] = keptRow;
}

/** The blocks' boxes along one axis, from the fronts of their leaves. */
export function* reachOfLeaves(values: Floats, blockSize: number): Generator<void, Reach> {
  const blocks = Math.ceil(values.length / blockSize);
  const [low, high, longest] = [0, 1, 2].map(() => new Float64Array(blocks));
  const measure = (from: number, to: number): void => {
    for (let block = from; block < to; block++) {
      const end = Math.min((block + 1) * blockSize, values.length);
      let least = Infinity;
      let most = -Infinity;
      for (let leaf = block * blockSize; leaf < end; leaf += LEAF) {
        for (let i = leaf; i < leaf + 4 && i < end; i++) {
          if (values[i] < least) least = values[i];
          if (values[i] > most) most = values[i];
        }
      }
      low[block] = least;
      high[block] = most;
    }
  };
  yield* inSlices(0, blocks, measure, 128);
  return { low, high, longest };
}
