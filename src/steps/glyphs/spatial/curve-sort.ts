// Sorts points along a Hilbert curve, by a recursive bucket sort. A run of points is partitioned into a grid of cells,
// and each cell that is still crowded is partitioned again over its own extent. So the curve is as fine as the data is
// dense, and outliers, which join the outer cells, do not squash the rest.
import type { Floats } from '../../../core/table/numbers.js';
import { inSlices } from '../../../core/pace.js';
import { floatsLike } from '../../../core/table/row-map.js';
import { hilbertCurve } from './hilbert.js';

export interface PointRows {
  x: Floats;
  y: Floats;
  rows: Uint32Array;
}

/** Runs this short are left as they are. */
const SMALL = 40;
/** At most 64 × 64 cells: more write streams than that outgrow the processor's caches. */
const MAX_BITS = 6;
/** Longer runs take their extent from a sample, without its ends. */
const SAMPLED = 4096;
const SAMPLE = 256;
const SKIPPED = 0xffff;

interface Buckets {
  bits: number;
  positions: Uint16Array;
  /** For x and then y: the low end, and the number of cells in one data unit. */
  frame: number[];
}

const allocateLike = ({ x, y }: Omit<PointRows, 'rows'>, length: number): PointRows => ({
  x: floatsLike(x, length),
  y: floatsLike(y, length),
  rows: new Uint32Array(length),
});

/** Points with a missing or infinite coordinate are left out. */
export function* sortAlongCurve(x: Floats, y: Floats): Generator<void, PointRows> {
  const cells = new Uint16Array(x.length);
  const sorted = allocateLike({ x, y }, x.length);
  const top = yield* partition({ x, y }, 0, x.length, 0, cells, sorted, 0);
  const length = top.at(-1)?.end ?? 0;

  let scratch = allocateLike(sorted, 0);
  for (const pending = top; pending.length > 0;) {
    const { start, end, orientation, isIndivisible } = pending.pop() as Run;
    if (isIndivisible || end - start <= SMALL) continue;
    if (scratch.rows.length < end - start) scratch = allocateLike(sorted, end - start);
    for (const run of yield* partition(sorted, start, end, orientation, cells, scratch, start))
      pending.push(run);
    yield* inSlices(0, end - start, (from, to) => {
      for (const part of ['x', 'y', 'rows'] as const)
        sorted[part].set(scratch[part].subarray(from, to), start + from);
    });
  }
  return {
    x: sorted.x.subarray(0, length),
    y: sorted.y.subarray(0, length),
    rows: sorted.rows.subarray(0, length),
  };
}

interface Run {
  start: number;
  end: number;
  orientation: number;
  /** Set if all its points fell in one cell, so that another partition would not separate them. */
  isIndivisible: boolean;
}

/** Writes a run to the start of `target`, cell by cell, and returns the cells that matter as runs from `offset` on. */
function* partition(
  source: Omit<PointRows, 'rows'> & Partial<PointRows>,
  start: number,
  end: number,
  orientation: number,
  cells: Uint16Array,
  target: PointRows,
  offset: number,
): Generator<void, Run[]> {
  const bits = Math.max(1, Math.min(Math.ceil(Math.log2((end - start) / 8) / 2), MAX_BITS));
  const { positions, orientations } = hilbertCurve(bits, orientation);
  const frame = [];
  for (const values of [source.x, source.y]) {
    const [low, high] = yield* extentOf(values, start, end);
    frame.push(low, high > low ? 2 ** bits / (high - low) : 0);
  }
  const buckets = { bits, positions, frame };
  const next = new Uint32Array(positions.length + 1);
  yield* inSlices(start, end, (from, to) => findCells(source.x, source.y, from, to, buckets, cells, next));

  const runs: Run[] = [];
  for (let cell = 0; cell < positions.length; cell++) {
    const size = next[cell + 1];
    next[cell + 1] += next[cell];
    // The first partition keeps its small runs too, since the end of the last one is the number of valid points.
    if (size > SMALL || (!source.rows && size > 0)) {
      runs.push({
        start: offset + next[cell],
        end: offset + next[cell + 1],
        orientation: orientations[cell],
        isIndivisible: size === end - start,
      });
    }
  }
  yield* inSlices(start, end, (from, to) => scatter(source, from, to, cells, next, target));
  return runs;
}

function* extentOf(values: Floats, start: number, end: number): Generator<void, [number, number]> {
  if (end - start > SAMPLED) {
    // Steps by the golden ratio cannot line up with a period in the data.
    const sample = Float64Array.from(
      { length: SAMPLE },
      (_, i) => values[start + Math.floor(((i * 0.6180339887) % 1) * (end - start))],
    );
    const finite = sample.filter(Number.isFinite).sort();
    const low = finite[2];
    const high = finite[finite.length - 3];
    if (low < high) return [low - (high - low) / 64, high + (high - low) / 64];
  }
  const extent: [number, number] = [Infinity, -Infinity];
  yield* inSlices(start, end, (from, to) => widen(extent, values, from, to));
  return extent;
}

function widen(extent: [number, number], values: Floats, from: number, to: number): void {
  let [low, high] = extent;
  for (let i = from; i < to; i++) {
    const value = values[i];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  extent[0] = low;
  extent[1] = high;
}

function findCells(
  x: Floats,
  y: Floats,
  from: number,
  to: number,
  { bits, positions, frame }: Buckets,
  cells: Uint16Array,
  counts: Uint32Array,
): void {
  const [x0, perX, y0, perY] = frame;
  const last = (1 << bits) - 1;
  for (let i = from; i < to; i++) {
    // A value minus itself is 0 only if it is finite.
    if (x[i] - x[i] + (y[i] - y[i]) !== 0) {
      cells[i] = SKIPPED;
      continue;
    }
    const u = (x[i] - x0) * perX;
    const v = (y[i] - y0) * perY;
    const column = u > 0 ? (u < last ? u | 0 : last) : 0;
    const row = v > 0 ? (v < last ? v | 0 : last) : 0;
    const cell = positions[(row << bits) + column];
    cells[i] = cell;
    counts[cell + 1]++;
  }
}

function scatter(
  { x, y, rows }: Omit<PointRows, 'rows'> & Partial<PointRows>,
  from: number,
  to: number,
  cells: Uint16Array,
  next: Uint32Array,
  target: PointRows,
): void {
  const { x: toX, y: toY, rows: toRows } = target;
  for (let i = from; i < to; i++) {
    if (cells[i] === SKIPPED) continue;
    const destination = next[cells[i]]++;
    toX[destination] = x[i];
    toY[destination] = y[i];
    toRows[destination] = rows ? rows[i] : i;
  }
}
