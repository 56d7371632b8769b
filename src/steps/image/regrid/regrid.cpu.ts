// Resamples a grid or an image. Weights are rounded to float32, as on the GPU.
import type { Shard } from '../../../cpu/chunking.js';
import type { Store } from '../../../cpu/host/cpu.js';
import type { Job } from '../../../cpu/host/job.js';
import { Sharding } from '../../../cpu/host/sharding.js';
import type { Values } from '../../../cpu/worker/column-chunks.js';
import { command, type Work, type WorkerState } from '../../../cpu/worker/commands.js';
import type { Stores } from '../../operation.js';
import type { Cells } from '../cpu/cells.js';
import { accumulatorFor, MeanColor, Moments, type Accumulator } from './accumulators.js';
import type { Footprint } from './footprints.js';
import { Colors, type RegridPlan } from './regrid-plan.js';

/** The shard's items are the input's rows. */
type WorkerPlan = Omit<RegridPlan, 'cells'> & { ofColors: boolean; shard: Shard<'cells'> };

const regrid = command('regrid', function* (worker, target: number, plan: WorkerPlan): Work {
  worker.memory.keep(target, yield* resample(worker, plan));
});

export function recordRegrid(job: Job, { cells, ...plan }: RegridPlan): Stores<Store> {
  const { primary, chunkItems } = job.cpu;
  const rowLength = plan.width * plan.depth;
  const size = Math.ceil(chunkItems / rowLength);
  const chunking = { count: cells.length / rowLength, origin: 0, size, margin: 0 };
  // Whole chunks, from the first row of cells in view to the last.
  let from = chunking.count;
  let to = 0;
  for (const { first, count, share } of plan.rows.filter(({ count }) => count > 0)) {
    from = Math.min(from, first - (first % size));
    to = Math.max(to, first + count + (share ? 1 : 0));
  }
  const sharding = new Sharding(chunking, { cells }, from < to ? [[from, to]] : [], [primary]);
  const ofColors = cells instanceof Colors;
  const store = job.store(plan.columns.length * plan.rows.length * plan.depth * (ofColors ? 4 : 8));
  job.record(async () => {
    await sharding.upload(job);
    job.cpu.counts.passes++;
    const call = regrid(store.id, { ...plan, ofColors, shard: sharding.shardOf(primary) });
    void job.call(primary, call, { onItems: (items) => job.advance(items) });
  }, sharding.items * rowLength);
  return { store };
}

/** A footprint with all of its fields, so that loops meet one shape of object. */
interface FullFootprint {
  first: number;
  count: number;
  firstWeight: number;
  lastWeight: number;
  share: number;
  samples: boolean;
}

function withAllFields({ first, count, weights, share = 0 }: Footprint): FullFootprint {
  const [firstWeight, lastWeight] = (weights ?? [1, 1]).map(Math.fround);
  return { first, count, firstWeight, lastWeight, share: Math.fround(share), samples: !weights };
}

function weightIn({ count, firstWeight, lastWeight }: FullFootprint, i: number): number {
  if (i === 0) return firstWeight;
  return i === count - 1 ? lastWeight : 1;
}

function* resample({ memory, chunks }: WorkerState, plan: WorkerPlan): Work<ArrayBuffer> {
  const { depth, ofColors, shard } = plan;
  const rowLength = plan.width * depth;
  const input: Values[] = new Array(shard.chunking.count);
  for (const { chunk, from, to } of shard.ranges) {
    const { values } = chunks.get(shard.columns.cells?.key as string, chunk);
    for (let row = from; row < to; row++)
      input[row] = values.subarray((row - from) * rowLength, (row - from + 1) * rowLength);
  }
  const columns = plan.columns.map(withAllFields);
  const rows = plan.rows.map(withAllFields);
  const cells = columns.length * rows.length * depth;
  const output = ofColors
    ? new Uint32Array(memory.take(4 * cells))
    : new Float64Array(memory.take(8 * cells));
  const resampler = new Resampler(input, depth, accumulatorFor(plan.reduction, ofColors), ofColors);
  for (const [row, y] of rows.entries()) {
    resampler.fillRow(columns, y, output, row * columns.length * depth);
    yield y.count * rowLength;
  }
  return output.buffer;
}

class Resampler {
  readonly #blender: Accumulator;

  constructor(
    private readonly input: Values[],
    private readonly depth: number,
    private readonly accumulator: Accumulator,
    ofColors: boolean,
  ) {
    this.#blender = ofColors ? new MeanColor() : new Moments('blend');
  }

  /** In an image, NaN becomes 0, which is transparent. */
  fillRow(columns: FullFootprint[], y: FullFootprint, output: Cells, next: number): void {
    const { depth } = this;
    for (const x of columns) {
      for (let layer = 0; layer < depth; layer++) {
        if (x.count === 0 || y.count === 0) output[next++] = NaN;
        // A pixel that samples both ways has one value, whatever the reduction.
        else if (x.samples && y.samples)
          output[next++] = this.#sample(x.first * depth + layer, y.first, x.share, y.share);
        else output[next++] = this.#reduce(x, y, layer);
      }
    }
  }

  #reduce(x: FullFootprint, y: FullFootprint, layer: number): number {
    const { accumulator, depth } = this;
    const blends = x.share > 0 || y.share > 0;
    let isEmpty = true;
    for (let j = 0; j < y.count; j++) {
      const cells = this.input[y.first + j];
      const weight = weightIn(y, j);
      for (let i = 0, at = x.first * depth + layer; i < x.count; i++, at += depth) {
        const value = blends ? this.#sample(at, y.first + j, x.share, y.share) : cells[at];
        if (value !== value) continue;
        accumulator.add(value, Math.fround(weightIn(x, i) * weight));
        isEmpty = false;
      }
    }
    return isEmpty ? NaN : accumulator.take();
  }

  /** Beside an empty cell there is nothing to blend with, so the nearest cell is taken. */
  #sample(at: number, row: number, shareX: number, shareY: number): number {
    const { input, depth } = this;
    const nearest = input[shareY >= 0.5 ? row + 1 : row][shareX >= 0.5 ? at + depth : at];
    if (shareX === 0 && shareY === 0) return nearest;
    let isWhole = true;
    for (let corner = 0; corner < 4; corner++) {
      const across = corner & 1 ? shareX : Math.fround(1 - shareX);
      const weight = Math.fround(across * (corner >> 1 ? shareY : Math.fround(1 - shareY)));
      if (weight === 0) continue;
      const value = input[row + (corner >> 1)][at + (corner & 1) * depth];
      if (value === value) this.#blender.add(value, weight);
      else isWhole = false;
    }
    const blended = this.#blender.take();
    return isWhole ? blended : nearest;
  }
}
