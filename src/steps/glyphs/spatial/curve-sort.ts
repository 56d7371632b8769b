// Sorts points along a Hilbert curve, in three passes that sorters share: count the points of each bucket, move them to
// their buckets, and sort each bucket. Counting first lets every point go straight to its part of the result, so there
// is no second copy of the data. The caller's thread only copies ranges of memory.
import { inSlices, paced } from '../../../core/pace.js';
import type { TaskOptions } from '../../../core/task.js';
import { LEAF } from './blocks.js';
import type { Buckets } from './buckets.js';
import { leadWithExtremes } from './leaves.js';
import {
  allocateLike,
  batchesOf,
  copyPoints,
  countsToStarts,
  type Coordinates,
  type PointRows,
  type Run,
} from './point-rows.js';
import { takeSample } from './sample.js';
import type { Census } from './sort-tasks.js';
import { shareOut, type Sorter } from './sorters.js';

/** The most points that a sorter should hold. Smaller chunks would come back in pieces too short to copy quickly. */
export const CHUNK = 2 ** 19;
/** Buckets are planned at this share of a chunk, so that they fit one even if the sample misleads. */
const BUCKETS_PER_CHUNK = 4;
/** Points copied between two chances to pause. Memory that is written for the first time is slow. */
const COPY_SLICE = 2 ** 16;

export interface SortOptions extends TaskOptions {
  /** Gets the first try at the runs, reports the points that it has sorted, and returns the runs that it has not. */
  sortRuns?: (points: PointRows, runs: Run[], advance: (points: number) => void) => Promise<Run[]>;
}

/**
 * Points with a missing or infinite coordinate are left out, and each leaf begins with its extremes. The sorters must
 * hold equally many points. How many sorters there are does not change the order.
 */
export async function sortAlongCurve(
  source: Coordinates,
  sorters: Sorter[],
  { signal, onProgress, sortRuns }: SortOptions = {},
): Promise<PointRows> {
  const { length } = source.x;
  const size = sorters[0].points.rows.length;
  const chunks = Array.from({ length: Math.ceil(length / size) }, (_, i) => i * size);
  const lengthOf = (chunk: number): number => Math.min(size, length - chunk);
  const load = ({ points }: Sorter, chunk: number): Promise<void> => {
    const copy = (from: number, to: number): void => {
      points.x.set(source.x.subarray(chunk + from, chunk + to), from);
      points.y.set(source.y.subarray(chunk + from, chunk + to), from);
    };
    return paced(inSlices(0, lengthOf(chunk), copy, COPY_SLICE), signal);
  };
  let loaded = 0;
  const advance = (points: number): void => {
    loaded += points;
    onProgress?.({ phase: 'compute', loaded, total: 3 * length });
  };

  const sample = await paced(takeSample(source, size / BUCKETS_PER_CHUNK), signal);
  const buckets = (await sorters[0].run({ kind: 'plan', sample }, signal)) as Buckets;
  const censuses: Census[] = [];
  await shareOut(sorters, chunks, async (sorter, chunk, i) => {
    await load(sorter, chunk);
    censuses[i] = (await sorter.run({ kind: 'count', length: lengthOf(chunk), buckets }, signal)) as Census;
    advance(lengthOf(chunk));
  });

  const { starts, places } = await paced(layOut(censuses, buckets.orientations.length), signal);
  const finite = starts[starts.length - 1];
  const sorted = allocateLike(source, finite);
  await shareOut(sorters, chunks, async (sorter, chunk, i) => {
    await load(sorter, chunk);
    await sorter.run({ kind: 'distribute', firstRow: chunk, census: censuses[i] }, signal);
    await paced(storePieces(sorter.points, censuses[i].counts, places[i], sorted), signal);
    advance(lengthOf(chunk));
  });
  // The points that were left out need no sorting.
  if (finite < length) advance(length - finite);

  const runs = runsOf(starts, buckets.orientations, size);
  const unsorted = sortRuns ? await sortRuns(sorted, runs, advance) : runs;
  await shareOut(sorters, batchesOf(unsorted, size), async (sorter, batch) => {
    const { start, end } = batch;
    await paced(copyInSlices(sorted, start, end, sorter.points, 0), signal);
    await sorter.run({ kind: 'sort', batch }, signal);
    await paced(copyInSlices(sorter.points, 0, end - start, sorted, start), signal);
    advance(end - start);
  });
  await paced(leadSharedLeaves(sorted, runs), signal);
  return sorted;
}

/** Where each bucket starts and the last ends, and where each chunk's piece of each bucket goes. */
function* layOut(
  censuses: Census[],
  buckets: number,
): Generator<void, { starts: Uint32Array; places: Uint32Array[] }> {
  const add = (sums: Uint32Array, counts: Uint32Array): void => {
    for (let bucket = 0; bucket < buckets; bucket++) sums[bucket] += counts[bucket];
  };
  const starts = new Uint32Array(buckets + 1);
  for (const { counts } of censuses) yield add(starts, counts);
  countsToStarts(starts, buckets + 1, 0);
  const next = starts.slice(0, buckets);
  const places = [];
  for (const { counts } of censuses) {
    places.push(next.slice());
    yield add(next, counts);
  }
  return { starts, places };
}

function* storePieces(
  chunk: PointRows,
  counts: Uint32Array,
  places: Uint32Array,
  sorted: PointRows,
): Generator<void> {
  for (let bucket = 0, from = 0; bucket < places.length; bucket++) {
    const to = from + counts[bucket];
    if (to > from) copyPoints(chunk, from, to, sorted, places[bucket]);
    from = to;
    if (bucket % 8 === 7) yield;
  }
}

function copyInSlices(
  source: PointRows,
  start: number,
  end: number,
  target: PointRows,
  at: number,
): Generator<void> {
  return inSlices(
    start,
    end,
    (from, to) => copyPoints(source, from, to, target, at + from - start),
    COPY_SLICE,
  );
}

/** A bucket too large for a sorter is mostly one spot, so it loses little by being sorted in parts. */
function runsOf(starts: Uint32Array, orientations: Uint8Array, maxPoints: number): Run[] {
  const runs: Run[] = [];
  for (const [bucket, orientation] of orientations.entries()) {
    const end = starts[bucket + 1];
    for (let start = starts[bucket]; start < end; start += maxPoints)
      runs.push({ start, end: Math.min(start + maxPoints, end), orientation });
  }
  return runs;
}

/** The leaves in which a run ends: those that runs share, and the last. */
function* leadSharedLeaves(sorted: PointRows, runs: Run[]): Generator<void> {
  for (const { end } of runs) {
    const leaf = end - (end % LEAF);
    if (leaf < end) yield leadWithExtremes(sorted, leaf, Math.min(leaf + LEAF, sorted.rows.length));
  }
}
