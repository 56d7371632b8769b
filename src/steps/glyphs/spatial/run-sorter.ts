// Sorts a run along a Hilbert curve, by a radix sort from the most significant digit. A digit is a cell of a grid over
// the run's own extent, and each cell that is still crowded is a run in its turn. So the curve is as fine as the data
// is dense. A run fits the processor's cache, and most need one digit.
import { cellAt, cellsPerUnit, measureExtent } from './extent.js';
import { hilbertCurve } from './hilbert.js';
import { countsToStarts, allocateLike, type PointRows, type Run } from './point-rows.js';

/** Cells with no more points than this are left as they are. */
const CROWDED = 32;
/** A grid is made fine enough that its average cell has no more points than this. */
const PER_CELL = 4;
const MAX_BITS = 8;
/** How many points are moved between two chances to pause. */
const SLICE = 2 ** 15;

/** Holds the memory that sorting needs, so that a run allocates none. */
export class RunSorter {
  /** After `partition`: the low and high end of its grid, along x and then y. */
  readonly extents = new Float64Array(4);
  /** After `partition`: where each cell's points end, by its position along the curve. */
  readonly ends = new Uint32Array(4 ** MAX_BITS);
  readonly scratch: PointRows;
  readonly #cells: Uint16Array;

  /** It serves points of the same types and number as these. */
  constructor(like: PointRows) {
    this.scratch = allocateLike(like, like.rows.length);
    this.#cells = new Uint16Array(like.rows.length);
  }

  *sort(points: PointRows, run: Run): Generator<void> {
    const pending = [run.start, run.end, run.orientation];
    let moved = 0;
    while (pending.length > 0) {
      const orientation = pending.pop() as number;
      const end = pending.pop() as number;
      const start = pending.pop() as number;
      let bits = 1;
      while (bits < MAX_BITS && PER_CELL << (2 * bits) < end - start) bits++;
      this.partition(points, start, end, bits, orientation);
      addCrowded(pending, this.ends, hilbertCurve(bits, orientation).orientations, start, end);
      moved += end - start;
      if (moved < SLICE) continue;
      moved = 0;
      yield;
    }
  }

  /** Orders some points by their cells, in a grid of 2^bits a side. */
  partition(points: PointRows, start: number, end: number, bits: number, orientation: number): void {
    const { extents, ends, scratch } = this;
    measureExtent(points.x, start, end, extents, 0);
    measureExtent(points.y, start, end, extents, 2);
    ends.fill(0, 0, 1 << (2 * bits));
    this.#countCells(points, start, end, bits, hilbertCurve(bits, orientation).positions);
    countsToStarts(ends, 1 << (2 * bits), start);
    scatter(scratch, this.#cells, 0, end - start, ends, points);
  }

  /** Also copies the points to `scratch`, while they are at hand. */
  #countCells(
    { x, y, rows }: PointRows,
    start: number,
    end: number,
    bits: number,
    positions: Uint16Array,
  ): void {
    const { extents, ends: counts } = this;
    const { x: toX, y: toY, rows: toRows } = this.scratch;
    const cells = this.#cells;
    const last = (1 << bits) - 1;
    const left = extents[0];
    const bottom = extents[2];
    const perX = cellsPerUnit(left, extents[1], last + 1);
    const perY = cellsPerUnit(bottom, extents[3], last + 1);
    for (let from = start, to = 0; from < end; from++, to++) {
      const pointX = x[from];
      const pointY = y[from];
      const cell =
        positions[(cellAt((pointY - bottom) * perY, last) << bits) + cellAt((pointX - left) * perX, last)];
      cells[to] = cell;
      counts[cell]++;
      toX[to] = pointX;
      toY[to] = pointY;
      toRows[to] = rows[from];
    }
  }
}

function addCrowded(
  pending: number[],
  ends: Uint32Array,
  orientations: Uint8Array,
  start: number,
  end: number,
): void {
  for (let cell = 0, from = start; from < end; cell++) {
    const to = ends[cell];
    // If all the points fell in one cell, they lie on one spot.
    if (to - from > CROWDED && to - from < end - start) pending.push(from, to, orientations[cell]);
    from = to;
  }
}

/** Moves each point to the next free place of its cell. */
export function scatter(
  { x, y, rows }: PointRows,
  cells: Uint16Array,
  from: number,
  to: number,
  next: Uint32Array,
  { x: toX, y: toY, rows: toRows }: PointRows,
): void {
  for (let i = from; i < to; i++) {
    const place = next[cells[i]]++;
    toX[place] = x[i];
    toY[place] = y[i];
    toRows[place] = rows[i];
  }
}
