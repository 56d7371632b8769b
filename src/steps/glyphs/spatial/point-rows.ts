// What the index's sort moves about: points, each with the row that it came from.
import type { Floats } from '../../../core/table/numbers.js';
import { floatsLike } from '../../../core/table/row-map.js';

export interface Coordinates {
  x: Floats;
  y: Floats;
}

export interface PointRows extends Coordinates {
  rows: Uint32Array;
}

/** Consecutive points that are sorted together, and the orientation that joins their curve to its neighbours. */
export interface Run {
  start: number;
  end: number;
  orientation: number;
}

/** Runs that follow one another without a gap. */
export interface RunBatch {
  start: number;
  end: number;
  runs: Run[];
}

export const allocateLike = ({ x, y }: Coordinates, length: number): PointRows => ({
  x: floatsLike(x, length),
  y: floatsLike(y, length),
  rows: new Uint32Array(length),
});

export const buffersOf = ({ x, y, rows }: PointRows): ArrayBufferLike[] => [x.buffer, y.buffer, rows.buffer];

export function copyPoints(source: PointRows, from: number, to: number, target: PointRows, at: number): void {
  target.x.set(source.x.subarray(from, to), at);
  target.y.set(source.y.subarray(from, to), at);
  target.rows.set(source.rows.subarray(from, to), at);
}

/** No run may be longer than `maxPoints`. */
export function batchesOf(runs: Run[], maxPoints: number, maxRuns = Infinity): RunBatch[] {
  const batches: RunBatch[] = [];
  for (const run of runs) {
    const last = batches.at(-1);
    if (last?.end === run.start && run.end - last.start <= maxPoints && last.runs.length < maxRuns) {
      last.end = run.end;
      last.runs.push(run);
    } else batches.push({ start: run.start, end: run.end, runs: [run] });
  }
  return batches;
}

/** Replaces each count with the sum of `first` and those before it. */
export function countsToStarts(counts: Uint32Array, length: number, first: number): void {
  for (let cell = 0, next = first; cell < length; cell++) {
    const count = counts[cell];
    counts[cell] = next;
    next += count;
  }
}
