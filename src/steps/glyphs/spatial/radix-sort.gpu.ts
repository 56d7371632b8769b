// Sorts runs along the curve on a GPU, a batch at a time: a key for each point, then a stable radix sort of the keys.
import gatherShader from '../../../../shaders/index/gather.wgsl';
import keysShader from '../../../../shaders/index/keys.wgsl';
import leavesShader from '../../../../shaders/index/leaves.wgsl';
import countShader from '../../../../shaders/index/sort-count.wgsl';
import scanShader from '../../../../shaders/index/sort-scan.wgsl';
import scatterShader from '../../../../shaders/index/sort-scatter.wgsl';
import { throwIfAborted, unlessAborted } from '../../../core/errors.js';
import { paced } from '../../../core/pace.js';
import { Numbers, Words, type Floats } from '../../../core/table/numbers.js';
import { floatsLike } from '../../../core/table/row-map.js';
import { Gpu } from '../../../gpu/gpu.js';
import { Job } from '../../../gpu/job.js';
import { ColumnPart } from '../../../gpu/resident-columns.js';
import { LANES, type Kernel, type Shader } from '../../../gpu/shader.js';
import { LEAF } from './blocks.js';
import { measureExtent } from './extent.js';
import { batchesOf, type PointRows, type Run, type RunBatch } from './point-rows.js';
import { shareOut } from './sorters.js';

/** A batch is a short submit, and its largest binding is 20 MiB. */
const MAX_POINTS = 2 ** 20;
/** A key's highest byte is its run. */
const MAX_RUNS = 256;
/** Batches under way at once, so that the GPU works while the page copies and waits. */
const IN_FLIGHT = 3;
/** The values of a byte. */
const DIGITS = 256;
/** Pairs that each thread of a workgroup counts and moves. */
const ROUNDS = 32;
/** A run is left to the workers if more than this share of it was too dense for its keys. */
const MAX_UNORDERED = 1 / 64;

/** Returns the runs that are still to be sorted: those too dense for its keys, and all the rest once the GPU has failed. */
export async function sortRuns(
  device: GPUDevice,
  points: PointRows,
  runs: Run[],
  advance: (points: number) => void,
  signal?: AbortSignal,
): Promise<Run[]> {
  // Apart from the engine's, so that frames do not wait for it, and a failure here spoils nothing of theirs.
  const gpu = new Gpu(device);
  const unsorted = new Set(runs);
  let hasStopped = false;

  const sortBatch = async (batch: RunBatch): Promise<void> => {
    if (hasStopped) return;
    const job = new Job(gpu);
    const parts = partsOf(points, batch);
    try {
      const staging = recordSort(job, points, batch, parts);
      await unlessAborted(job.run({ signal }), gpu.lost);
      if (hasStopped) return;
      await unlessAborted(staging.mapAsync(GPUMapMode.READ), gpu.lost);
      await paced(storeRuns(staging.getMappedRange(), batch, points, unsorted), signal);
      staging.unmap();
    } catch {
      throwIfAborted(signal);
      hasStopped = true;
    } finally {
      job.end([]);
      for (const { column } of parts) gpu.columns.release(column);
    }
    advance(batch.runs.reduce((sum, run) => sum + (unsorted.has(run) ? 0 : run.end - run.start), 0));
  };

  try {
    const batches = batchesOf(runs, MAX_POINTS, MAX_RUNS);
    await shareOut(Array.from({ length: IN_FLIGHT }), batches, (_, batch) => sortBatch(batch));
  } finally {
    hasStopped = true;
    gpu.pool.destroy();
  }
  return [...unsorted];
}

/** The batch's x, y and rows, as columns, since those are uploaded in slices. */
function partsOf({ x, y, rows }: PointRows, { start, end }: RunBatch): ColumnPart[] {
  const columns = [new Numbers(x, 'as given'), new Numbers(y, 'as given'), new Words(rows)];
  return columns.map((column) => new ColumnPart(column, start, end));
}

/** Returns the buffer to read, which has a count of unordered leaves for each run, and then the sorted columns. */
function recordSort(
  job: Job,
  points: PointRows,
  { start, end, runs }: RunBatch,
  parts: ColumnPart[],
): GPUBuffer {
  const length = end - start;
  const tiles = Math.ceil(length / (LANES * ROUNDS));
  const [xs, ys, rows] = parts;
  const widths = { X_WIDE: xs.column.wide, Y_WIDE: ys.column.wide };
  const kernel = (shader: Shader, ITEMS_PER_LANE: number, constants = {}): Kernel => ({
    shaders: [shader],
    constants: { ITEMS_PER_LANE, ...constants },
  });
  const batch = { length, runs: runs.length, tiles, firstLeaf: (LEAF - (start % LEAF)) % LEAF };
  // Each pass reads and writes a point once, which is a fraction of the work of drawing it.
  const work = length / 4;

  let pairs = job.buffer(8 * length);
  let spare = job.buffer(8 * length);
  const keyBindings = {
    runs: job.upload(Uint32Array.from(runs.flatMap((run) => [run.end - start, run.orientation]))),
    xExtents: job.upload(extentsOf(points.x, runs)),
    yExtents: job.upload(extentsOf(points.y, runs)),
  };
  job.dispatch(kernel(keysShader, 1, widths), { batch, xs, ys, pairs, ...keyBindings }, length, work);

  const counts = job.buffer(4 * DIGITS * (tiles + 1));
  for (let shift = 0; shift < 32; shift += 8) {
    const bindings = { batch, digit: { shift }, pairs, counts, moved: spare };
    job.dispatch(kernel(countShader, ROUNDS), bindings, length, work);
    job.dispatch(kernel(scanShader, 1), bindings, DIGITS * LANES, 0);
    job.dispatch(kernel(scatterShader, ROUNDS), bindings, length, work);
    [pairs, spare] = [spare, pairs];
  }

  const bytes = parts.reduce((sum, { column }) => sum + length * (column.wide ? 8 : 4), 0);
  const result = job.buffer(bytes);
  const unordered = job.zeroed(4 * MAX_RUNS);
  job.dispatch(
    kernel(leavesShader, 1, widths),
    { batch, xs, ys, pairs, unordered },
    Math.ceil(length / LEAF),
    work,
  );
  job.dispatch(kernel(gatherShader, 1, widths), { batch, xs, ys, rows, pairs, result }, length, work);
  const staging = job.buffer(4 * MAX_RUNS + bytes, 'readback');
  job.copy(unordered, 0, staging, 0, 4 * MAX_RUNS);
  job.copy(result, 0, staging, 4 * MAX_RUNS, bytes);
  return staging;
}

function extentsOf(values: Floats, runs: Run[]): Floats {
  const extents = floatsLike(values, 2 * runs.length);
  for (const [i, { start, end }] of runs.entries()) measureExtent(values, start, end, extents, 2 * i);
  return extents;
}

/** A run is stored whole or not at all, since the result is taken away if the device is destroyed during a pause. */
function* storeRuns(
  result: ArrayBuffer,
  batch: RunBatch,
  points: PointRows,
  unsorted: Set<Run>,
): Generator<void> {
  const unordered = new Uint32Array(result, 0, MAX_RUNS).slice();
  for (const [i, run] of batch.runs.entries()) {
    if (LEAF * unordered[i] > MAX_UNORDERED * (run.end - run.start)) continue;
    let columnStart = 4 * MAX_RUNS;
    for (const { buffer, byteOffset, BYTES_PER_ELEMENT: size } of [points.x, points.y, points.rows]) {
      const from = columnStart + (run.start - batch.start) * size;
      const bytes = new Uint8Array(result, from, (run.end - run.start) * size);
      new Uint8Array(buffer, byteOffset + run.start * size, bytes.length).set(bytes);
      columnStart += (batch.end - batch.start) * size;
    }
    unsorted.delete(run);
    yield;
  }
}
