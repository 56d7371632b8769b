// The sort's plan, and its three passes, each over as many points as a sorter holds. They run in a worker or on the caller's thread.
import { inSlices } from '../../../core/pace.js';
import { LEAF } from './blocks.js';
import { FIND_SLICE, findBuckets, planBuckets, type Buckets } from './buckets.js';
import { leadWithExtremes } from './leaves.js';
import { copyPoints, countsToStarts, type PointRows, type RunBatch } from './point-rows.js';
import { scatter, type RunSorter } from './run-sorter.js';
import type { Sample } from './sample.js';

/** The bucket of each of some points, and how many each bucket has. */
export interface Census {
  found: Int16Array;
  counts: Uint32Array;
}

export type Task =
  | { kind: 'plan'; sample: Sample }
  | { kind: 'count'; length: number; buckets: Buckets }
  | { kind: 'distribute'; firstRow: number; census: Census }
  | { kind: 'sort'; batch: RunBatch };

/** Planning gives buckets, and counting a census. */
export type Outcome = Buckets | Census | void;

/** Changes `points` in place. */
export function* perform(task: Task, points: PointRows, sorter: RunSorter): Generator<void, Outcome> {
  if (task.kind === 'plan') return yield* planBuckets(task.sample);
  if (task.kind === 'count') return yield* count(points, task.length, task.buckets);
  if (task.kind === 'distribute') return yield* distribute(points, task.firstRow, task.census, sorter);
  return yield* sort(points, task.batch, sorter);
}

function* count(points: PointRows, length: number, buckets: Buckets): Generator<void, Census> {
  const found = new Int16Array(length);
  const counts = new Uint32Array(buckets.orientations.length + 1);
  yield* inSlices(0, length, (from, to) => findBuckets(points, from, to, buckets, found, counts), FIND_SLICE);
  return { found, counts };
}

/** Numbers the points, and orders them by bucket. */
function* distribute(
  points: PointRows,
  firstRow: number,
  { found, counts }: Census,
  { scratch }: RunSorter,
): Generator<void> {
  const { length } = found;
  yield countFrom(firstRow, points.rows, length);
  yield copyPoints(points, 0, length, scratch, 0);
  const next = counts.slice();
  countsToStarts(next, next.length, 0);
  // As the type that `scatter` is compiled for.
  const cells = new Uint16Array(found.buffer);
  yield* inSlices(0, length, (from, to) => scatter(scratch, cells, from, to, next, points), 2 ** 15);
}

function countFrom(first: number, rows: Uint32Array, length: number): void {
  for (let i = 0; i < length; i++) rows[i] = first + i;
}

/** `points` holds only the batch. Leaves that reach beyond a run are left to the caller. */
function* sort(points: PointRows, batch: RunBatch, sorter: RunSorter): Generator<void> {
  for (const run of batch.runs) {
    const start = run.start - batch.start;
    const end = run.end - batch.start;
    yield* sorter.sort(points, { start, end, orientation: run.orientation });
    yield leadLeaves(points, Math.ceil(run.start / LEAF) * LEAF - batch.start, end);
  }
}

function leadLeaves(points: PointRows, first: number, end: number): void {
  for (let leaf = first; leaf + LEAF <= end; leaf += LEAF) leadWithExtremes(points, leaf, leaf + LEAF);
}
