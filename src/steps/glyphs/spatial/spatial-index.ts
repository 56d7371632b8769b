// The spatial index: the same primitives in the order of a space-filling curve, so that their blocks are compact.
import { Numbers, type Floats } from '../../../core/table/numbers.js';
import { loadPart } from '../../../core/on-demand.js';
import { inSlices, paced } from '../../../core/pace.js';
import { floatsLike, gather, RowMap } from '../../../core/table/row-map.js';
import type { TaskOptions } from '../../../core/task.js';
import { isSoftware } from '../../../gpu/adapter-kind.js';
import { primitiveCount, type Primitives } from '../glyph.js';
import { blockSize, prepareBlocks } from './blocks.js';
import { CHUNK, sortAlongCurve, type SortOptions } from './curve-sort.js';
import { reachOfLeaves } from './leaves.js';
import { allocateLike, type Coordinates, type PointRows } from './point-rows.js';
import { WorkerFailure, WorkerSorter } from './sorters.js';

/** Fewer points are sorted before a worker would have started, or a kernel compiled. */
const MIN_OFF_THREAD = 2 ** 17;
/** More would wait for the page's thread to copy their points. */
const MAX_WORKERS = 6;
/** Rows read from all over memory between two chances to pause. */
const GATHER_SLICE = 2 ** 15;

/** A `device` sorts the buckets if it is hardware. */
export async function buildIndex(
  primitives: Primitives,
  device: GPUDevice | undefined,
  options: TaskOptions,
): Promise<Primitives> {
  const { signal } = options;
  const count = primitiveCount(primitives);
  const stride = count > 0 ? primitives.x.length / count : 1;
  // Triangles and rectangles are sorted by their first vertex.
  const x = await paced(firstOfEach(primitives.x.values, stride), signal);
  const y = await paced(firstOfEach(primitives.y.values, stride), signal);
  const isLarge = count >= MIN_OFF_THREAD;
  const sortOptions = { ...options, sortRuns: isLarge ? await hardwareSort(device, signal) : undefined };
  let sorted = isLarge ? await sortInWorkers({ x, y }, sortOptions) : undefined;
  if (!sorted) {
    const { LocalSorter } = await loadPart(() => import('./local-sorter.js'));
    sorted = await sortAlongCurve({ x, y }, [new LocalSorter(chunkFor({ x, y }))], sortOptions);
  }
  return paced(inOrder(primitives, sorted, stride), signal);
}

const chunkFor = (points: Coordinates): PointRows =>
  allocateLike(points, Math.max(1, Math.min(points.x.length, CHUNK)));

async function hardwareSort(device?: GPUDevice, signal?: AbortSignal): Promise<SortOptions['sortRuns']> {
  // Older browsers do not say what a device is.
  if (!device?.adapterInfo || isSoftware(device.adapterInfo)) return undefined;
  const code = await import('./radix-sort.gpu.js').catch(() => undefined);
  return code && ((points, runs, advance) => code.sortRuns(device, points, runs, advance, signal));
}

/** Resolves to undefined if there are no workers, the page may not start them, or one fails. */
async function sortInWorkers(points: Coordinates, options: SortOptions): Promise<PointRows | undefined> {
  if (typeof Worker === 'undefined' || typeof navigator === 'undefined') return undefined;
  // As text, so that it starts from any origin and under any bundler.
  const script = await import('./sort.worker.js?source').catch(() => undefined);
  if (!script) return undefined;
  const count = Math.min(navigator.hardwareConcurrency || 2, MAX_WORKERS, Math.ceil(points.x.length / CHUNK));
  const address = URL.createObjectURL(new Blob([script.default], { type: 'text/javascript' }));
  const sorters: WorkerSorter[] = [];
  try {
    while (sorters.length < count) sorters.push(new WorkerSorter(address, chunkFor(points)));
    return await sortAlongCurve(points, sorters, options);
  } catch (error) {
    if (error instanceof WorkerFailure) return undefined;
    throw error;
  } finally {
    for (const sorter of sorters) sorter.close();
    URL.revokeObjectURL(address);
  }
}

function* firstOfEach(values: Floats, stride: number): Generator<void, Floats> {
  if (stride === 1) return values;
  const firsts = floatsLike(values, values.length / stride);
  yield* inSlices(0, firsts.length, (from, to) => {
    for (let i = from; i < to; i++) firsts[i] = values[i * stride];
  });
  return firsts;
}

function* inOrder(primitives: Primitives, sorted: PointRows, stride: number): Generator<void, Primitives> {
  const { rows } = sorted;
  const x = stride > 1 ? yield* reorder(primitives.x.values, rows, stride) : sorted.x;
  const y = stride > 1 ? yield* reorder(primitives.y.values, rows, stride) : sorted.y;
  const sourceRows = primitives.rows?.values;
  if (sourceRows) {
    const lookUp = (from: number, to: number): void => {
      for (let i = from; i < to; i++) rows[i] = sourceRows[rows[i]];
    };
    yield* inSlices(0, rows.length, lookUp, GATHER_SLICE);
  }
  const indexed = {
    ...primitives,
    x: new Numbers(x, 'as given'),
    y: new Numbers(y, 'as given'),
    rows: new RowMap(rows),
  };
  if (indexed.kind !== 'points') {
    yield* prepareBlocks(indexed);
    return indexed;
  }
  const size = blockSize(indexed);
  const broken = new Uint8Array(Math.ceil(rows.length / size));
  return {
    ...indexed,
    blocks: { x: yield* reachOfLeaves(x, size), y: yield* reachOfLeaves(y, size), broken },
  };
}

function* reorder(values: Floats, order: Uint32Array, stride: number): Generator<void, Floats> {
  const reordered = floatsLike(values, order.length * stride);
  const move = (from: number, to: number): void =>
    reordered.set(gather(values, order.subarray(from, to), stride), from * stride);
  yield* inSlices(0, order.length, move, GATHER_SLICE);
  return reordered;
}
