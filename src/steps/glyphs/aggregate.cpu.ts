// Aggregates on the CPU: each worker draws its chunks of a scene, and the primary worker merges their states.
import type { Binning } from '../../core/binning.js';
import { PixelfoldError } from '../../core/errors.js';
import type { Range } from '../../core/options/types.js';
import { inSlices, paced } from '../../core/pace.js';
import { byteCount } from '../../core/stored.js';
import type { Numbers } from '../../core/table/numbers.js';
import { clamp } from '../../core/util.js';
import type { Store } from '../../cpu/host/cpu.js';
import type { Job } from '../../cpu/host/job.js';
import { chunkingOf, Sharding, gather } from '../../cpu/host/sharding.js';
import type { WorkerClient } from '../../cpu/host/worker-client.js';
import { command, putStore, removeStore, type Work } from '../../cpu/worker/commands.js';
import type { Stores } from '../operation.js';
import { reductionFor } from '../reductions/cpu/index.js';
import { reductionOrder } from '../reductions/cpu/order-of.js';
import type { ReductionOrder } from '../reductions/cpu/orders.js';
import { layerCount, outputOf } from '../reductions/plan.js';
import type { AxisPlan, DrawPlan, PrimitiveType, SampleColumn } from './cpu/draw-plan.js';
import { draw } from './cpu/draw.js';
import { BATCH } from './cpu/samples.js';
import { isPointLike, isShapes, primitiveCount, type Primitives } from './glyph.js';
import { sampleColumns, type PrimitiveSet, type Scene } from './scene.js';
import { blockSize } from './spatial/blocks.js';

/** Browsers allow no longer buffer. */
const MAX_STATE_BYTES = 2 ** 31 - 2 ** 21;
/** A larger state takes longer to clear and to merge than a second worker would save. */
const MAX_SHARED_STATE_BYTES = 2 ** 28;
/** About how many samples to give between two chances to pause. */
const SAMPLES_PER_STEP = 2 ** 19;

const drawState = command('drawState', function* (worker, target: number, plan: DrawPlan): Work {
  worker.memory.keep(target, yield* draw(worker, plan));
});

const mergeState = command(
  'mergeState',
  function* ({ memory }, target: number, other: ArrayBuffer, reduction: ReductionOrder): Work<ArrayBuffer> {
    yield* reductionFor(reduction).merge(memory.get(target), other);
    return other;
  },
);

const finishState = command(
  'finishState',
  function* ({ memory }, target: number, reduction: ReductionOrder): Work {
    memory.keep(target, yield* reductionFor(reduction).finish(memory.get(target), memory));
  },
);

export function recordAggregate(job: Job, scene: Scene, inputs: Store[]): Stores<Store> {
  const mask = inputs.at(0);
  const { parts, view, plan, rows, seed } = scene;
  const { primary } = job.cpu;
  const reduction = reductionOrder(
    parts.map(({ primitives }) => primitives),
    plan,
    rows,
    view.width * view.height,
  );
  const { stateBytes } = reductionFor(reduction);
  if (stateBytes > MAX_STATE_BYTES) {
    throw new PixelfoldError(
      'too-large',
      `This reduction needs ${Math.ceil(stateBytes / 2 ** 20)} MiB for ${view.width} × ${view.height} pixels × ` +
        `${layerCount(plan)} layers, and the limit on the CPU is ${MAX_STATE_BYTES / 2 ** 20} MiB. Use a smaller view or fewer categories.`,
    );
  }
  const once = plan.smoothing?.joins === 'once';
  // One worker must draw a whole line or shape: two could count the same pixel, or each miss that the other covered one.
  const alone =
    once || parts.some(({ primitives }) => isShapes(primitives)) || stateBytes > MAX_SHARED_STATE_BYTES;
  const shardings = parts.map((part) =>
    shard(job, part, scene, mask !== undefined, alone ? [primary] : job.cpu.workers),
  );
  const workers = job.cpu.workers.filter((worker) => shardings.some(({ ranges }) => ranges.has(worker)));
  const target = job.store(byteCount({ ...view, ...outputOf(plan) }));
  const planFor = (worker: WorkerClient): DrawPlan => ({
    parts: parts.map((part, i) => ({
      type: typeOf(part.primitives, once),
      x: axisPlan(part.x),
      y: axisPlan(part.y),
      shard: shardings[i].shardOf(worker),
      step: stepOf(part),
      spans: worker === primary ? part.visible.spans : [],
    })),
    reduction,
    layers: layerCount(plan),
    rows,
    smoothing: plan.smoothing,
    mask: workers.includes(worker) ? mask?.id : undefined,
    seed: seed && worker === primary ? target.id : undefined,
  });

  const task = async (): Promise<void> => {
    for (const sharding of shardings) await sharding.upload(job);
    if (mask) await job.share(mask, workers);
    const { buffer } = (await seed?.states(job.signal)) ?? {};
    if (buffer) void job.call(primary, putStore(target.id, buffer), { transfer: [buffer] });
    await gather(
      job,
      target,
      workers,
      (worker) => drawState(target.id, planFor(worker)),
      (other) => mergeState(target.id, other, reduction),
    );
  };
  job.record(
    task,
    shardings.reduce((sum, { items }) => sum + items, 0),
  );
  job.pass(finishState(target.id, reduction));
  if (plan.lookup) recordLookup(job, target, plan.lookup);
  return { store: target };
}

function shard(
  job: Job,
  part: PrimitiveSet,
  { plan }: Scene,
  masked: boolean,
  workers: WorkerClient[],
): Sharding<SampleColumn> {
  const { primitives, visible } = part;
  const columns = { x: primitives.x, y: primitives.y, ...sampleColumns(primitives, plan, masked) };
  const count = primitiveCount(primitives);
  const size = blockSize(primitives);
  const ranges: Range[] = [];
  for (const block of visible.blocks) {
    const last = ranges.at(-1);
    const end = Math.min((block + 1) * size, count);
    if (last?.[1] === block * size) last[1] = end;
    else ranges.push([block * size, end]);
  }
  return new Sharding(chunkingOf(job.cpu, primitives.x, count), columns, ranges, workers);
}

function stepOf({ primitives, visible }: PrimitiveSet): number {
  if (isPointLike(primitives)) return BATCH;
  const cost = visible.costs.reduce((most, each) => Math.max(most, each), 1);
  return clamp(Math.floor(SAMPLES_PER_STEP / cost), 1, BATCH);
}

const axisPlan = ({ bins, low, high, reversed, scale }: Binning): AxisPlan => ({
  bins,
  range: reversed ? [high, low] : [low, high],
  scale,
});

function typeOf(primitives: Primitives, once: boolean): PrimitiveType {
  switch (primitives.kind) {
    case 'points':
      return {
        kind: 'points',
        sorted: Boolean(primitives.blocks),
        unlessCovered: Boolean(primitives.unlessCovered),
      };
    case 'bins':
      return { kind: 'bins', edges: primitives.edges };
    case 'lines':
      return {
        kind: 'lines',
        width: primitives.width,
        closed: primitives.closed === true,
        starts: once ? primitives.starts : undefined,
      };
    case 'areas':
      return { kind: 'areas', includesBase: primitives.includesBase };
    case 'triangles':
      return { kind: 'triangles', of: primitives.of };
    case 'rectangles':
      return { kind: 'rectangles', keepsThin: primitives.keepsThin };
  }
}

/** Replaces row indexes with their values. The host has the whole column, so it need not be uploaded. */
function recordLookup(job: Job, target: Store, { values }: Numbers): void {
  job.record(async () => {
    const rows = new Int32Array(await job.call(job.cpu.primary, removeStore(target.id)));
    const found = new Float64Array(rows.length);
    const lookUp = (from: number, to: number): void => {
      for (let cell = from; cell < to; cell++) found[cell] = rows[cell] < 0 ? NaN : values[rows[cell]];
    };
    await paced(inSlices(0, rows.length, lookUp), job.signal);
    void job.call(job.cpu.primary, putStore(target.id, found.buffer), { transfer: [found.buffer] });
  });
}
