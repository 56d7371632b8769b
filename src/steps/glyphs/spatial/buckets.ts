// The sort's most significant digit. A sample of the points cuts the plane into squares along the curve, smaller where
// it is denser, so that one pass over the data gives buckets that each fit a cache and can be sorted apart.
import { cellAt, cellsPerUnit } from './extent.js';
import { hilbertCurve } from './hilbert.js';
import type { Coordinates } from './point-rows.js';
import { RunSorter } from './run-sorter.js';
import type { Sample } from './sample.js';

/** A tree of grids. A cell that is too full to be a bucket has a grid of its own. */
export interface Buckets {
  /** For each grid: its left, cells in a unit of x, its bottom, cells in a unit of y, its side, and its first cell. */
  grids: Float64Array;
  /** Row by row for each grid: a bucket's number, or the complement (~) of a grid's. */
  cells: Int16Array;
  /** Of the curve in each bucket. The bucket after the last is for points that have a missing coordinate. */
  orientations: Uint8Array;
}

const GRID_FIELDS = 6;
/** These two keep the numbers of buckets and grids within 15 bits, whatever the data. */
const MAX_BUCKETS = 2 ** 14;
const MAX_DEPTH = 24;
const MAX_BITS = 7;

/** A bucket is more than full only if most of its points lie on one spot. */
export function* planBuckets({ points: sample, found, full }: Sample): Generator<void, Buckets> {
  if (found === 0)
    return {
      grids: Float64Array.of(0, 0, 0, 0, 1, 0),
      cells: Int16Array.of(0),
      orientations: Uint8Array.of(0),
    };

  const sorter = new RunSorter(sample);
  const grids: number[] = [];
  const cells: number[] = [];
  const orientations: number[] = [];

  function* addGrid(start: number, end: number, orientation: number, depth: number): Generator<void, number> {
    // Three bits finer than evenly spread points would need, so that few points pass through a second grid.
    const bits = Math.max(1, Math.min(Math.ceil(Math.log2((end - start) / full) / 2) + 3, MAX_BITS));
    const side = 1 << bits;
    yield sorter.partition(sample, start, end, bits, orientation);
    const ends = sorter.ends.slice(0, side * side);
    const [left, right, bottom, top] = sorter.extents;
    const grid = grids.length / GRID_FIELDS;
    const firstCell = cells.length;
    grids.push(
      left,
      cellsPerUnit(left, right, side),
      bottom,
      cellsPerUnit(bottom, top, side),
      side,
      firstCell,
    );
    for (let cell = 0; cell < side * side; cell++) cells.push(0);
    const byPosition = new Int16Array(side * side);

    /** Takes a square of the grid as one bucket, or else divides it. At level 0 it is the whole grid. */
    function* addSquare(level: number, position: number): Generator<void> {
      const area = 4 ** (bits - level);
      const first = position * area;
      const from = first === 0 ? start : ends[first - 1];
      const to = ends[first + area - 1];
      const inner = hilbertCurve(level, orientation).orientations[position];
      const isTooFull = to - from > full && orientations.length < MAX_BUCKETS;
      if (isTooFull && level < bits) {
        for (let quadrant = 0; quadrant < 4; quadrant++) yield* addSquare(level + 1, 4 * position + quadrant);
      } else if (isTooFull && to - from < end - start && depth < MAX_DEPTH) {
        byPosition[first] = ~(yield* addGrid(from, to, inner, depth + 1));
      } else {
        byPosition.fill(orientations.length, first, first + area);
        orientations.push(inner);
      }
    }

    yield* addSquare(0, 0);
    const { positions } = hilbertCurve(bits, orientation);
    for (let cell = 0; cell < side * side; cell++) cells[firstCell + cell] = byPosition[positions[cell]];
    return grid;
  }

  yield* addGrid(0, found, 0, 0);
  return {
    grids: new Float64Array(grids),
    cells: new Int16Array(cells),
    orientations: new Uint8Array(orientations),
  };
}

/** The most points that one call of `findBuckets` takes. */
export const FIND_SLICE = 2 ** 13;
const pending = new Int32Array(FIND_SLICE);

/**
 * Writes each point's bucket to `found`, and counts it. All the points go down the tree a level at a time, since a
 * branch on whether one goes on would be mispredicted for every other point.
 */
export function findBuckets(
  { x, y }: Coordinates,
  from: number,
  to: number,
  { grids, cells, orientations }: Buckets,
  found: Int16Array,
  counts: Uint32Array,
): void {
  let waiting = 0;
  for (let i = from; i < to; i++) {
    // A value minus itself is 0 only if it is finite.
    if (x[i] - x[i] + (y[i] - y[i]) === 0) {
      found[i] = ~0;
      pending[waiting++] = i;
    } else found[i] = orientations.length;
  }
  while (waiting > 0) {
    let kept = 0;
    for (let k = 0; k < waiting; k++) {
      const i = pending[k];
      const at = GRID_FIELDS * ~found[i];
      const side = grids[at + 4] | 0;
      const column = cellAt((x[i] - grids[at]) * grids[at + 1], side - 1);
      const row = cellAt((y[i] - grids[at + 2]) * grids[at + 3], side - 1);
      const next = cells[(grids[at + 5] | 0) + Math.imul(row, side) + column];
      found[i] = next;
      pending[kept] = i;
      // The sign bit is set if it names a grid.
      kept += next >>> 31;
    }
    waiting = kept;
  }
  for (let i = from; i < to; i++) counts[found[i]]++;
}
