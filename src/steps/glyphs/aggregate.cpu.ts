// Shares a scene out between the workshops.
import type { Binning } from '../../core/binning.js';
import { isPointLike, isShapes, primitiveCount, type Primitives } from './glyph.js';
import { layerCount, outputOf } from '../reductions/plan.js';
import { bitsSpanned, MAX_WINDOW } from '../reductions/sample-bits.js';
import { sampleColumns, type PrimitiveSet, type Scene } from './scene.js';
import { blockSize } from './spatial/blocks.js';
import type { Numbers } from '../../core/table/numbers.js';
import { inSlices, paced } from '../../core/pace.js';
import { clamp } from '../../core/util.js';
import { PixelfoldError } from '../../core/errors.js';
import type { Range } from '../../core/options/types.js';
import { byteCount } from '../../core/stored.js';
import type { AxisOrder, DrawOrder, Figure, ReductionOrder, SampleColumn } from '../../cpu/orders.js';
import { reductionFor } from '../reductions/cpu/index.js';
import { BATCH } from './cpu/samples.js';
import type { Store } from '../../cpu/host/cpu.js';
import type { Job } from '../../cpu/host/job.js';
import type { Link } from '../../cpu/host/link.js';
import { cutOf, Sharding, gather } from '../../cpu/host/sharding.js';

/** Browsers allow no longer buffer. */
const MAX_STATE_BYTES = 2 ** 31 - 2 ** 21;
/** A larger state takes longer to clear and to merge than a second worker would save. */
const MAX_SHARED_STATE_BYTES = 2 ** 28;
/** About how many samples to give between two chances to pause. */
const SAMPLES_PER_STEP = 2 ** 19;

export function recordAggregate(job: Job, scene: Scene, mask?: Store): Store {
  const { parts, view, plan, rows, share } = scene;
  const { lead } = job.cpu;
  const reduction = reductionOrder(scene);
  const { stateBytes } = reductionFor(reduction);
  if (stateBytes > MAX_STATE_BYTES) {
    throw new PixelfoldError(
      'too-large',
      `This reduction needs ${Math.ceil(stateBytes / 2 ** 20)} MiB for ${view.width} × ${view.height} pixels × ` +
        `${layerCount(plan)} layers, and the limit on the CPU is ${MAX_STATE_BYTES / 2 ** 20} MiB. Use a smaller view or fewer categories.`,
    );
  }
  const once = plan.smoothing?.joins === 'once';
  // Whether a line has reached a pixel, or a shape any, is known only to one who draws all of it.
  const alone =
    once || parts.some(({ primitives }) => isShapes(primitives)) || stateBytes > MAX_SHARED_STATE_BYTES;
  const dealings = parts.map((part) =>
    deal(job, part, scene, mask !== undefined, alone ? [lead] : job.cpu.links),
  );
  const links = job.cpu.links.filter((link) => dealings.some(({ stretches }) => stretches.has(link)));
  const orderFor = (link: Link): DrawOrder => ({
    parts: parts.map((part, i) => ({
      figure: figureOf(part.primitives, once),
      x: axisOrder(part.x),
      y: axisOrder(part.y),
      shard: dealings[i].shardOf(link),
      step: stepOf(part),
      spans: link === lead ? part.visible.spans : [],
    })),
    ...{ reduction, layers: layerCount(plan), rows, share, smoothing: plan.smoothing },
    mask: links.includes(link) ? mask?.id : undefined,
  });

  const target = job.store(byteCount({ ...view, ...outputOf(plan) }));
  const task = async (): Promise<void> => {
    for (const dealing of dealings) await dealing.upload(job);
    if (mask) await job.share(mask, links);
    await gather(
      job,
      target,
      links,
      (link) => ['draw', target.id, orderFor(link)],
      (other) => ['mergeState', target.id, other, reduction],
    );
  };
  job.record(
    task,
    dealings.reduce((sum, { items }) => sum + items, 0),
  );
  job.pass(['finishState', target.id, reduction]);
  const { measure } = plan;
  if (measure.kind === 'select' && typeof measure.gives !== 'string')
    recordLookup(job, target, measure.gives);
  return target;
}

function reductionOrder({ parts, view, plan, rows }: Scene): ReductionOrder {
  const { measure, smoothing } = plan;
  const cells = view.width * view.height * layerCount(plan);
  if (measure.kind === 'count') return { ...measure, cells };
  if (measure.kind === 'select')
    return {
      kind: 'select',
      order: measure.order,
      n: measure.n,
      cells,
      givesRows: measure.gives !== 'value',
    };

  // An area's first segment may fill a column twice, and a square is added in two parts.
  const primitives = parts.reduce((sum, part) => sum + primitiveCount(part.primitives), 0);
  const twice = Number(parts.some((part) => part.primitives.kind === 'areas'));
  const squares = Number(measure.statistic === 'variance' || measure.statistic === 'std');
  const digitBits = 53 - Math.ceil(Math.log2(Math.max(primitives, rows, 2 ** 10) + 1)) - twice - squares;
  const { unit, window } = bitsSpanned(plan);
  const common = { ...measure, cells, digitBits, hasSupplements: smoothing?.joins === 'shared' };
  return window > MAX_WINDOW
    ? { ...common, digits: Math.ceil(MAX_WINDOW / digitBits) + 1 }
    : { ...common, digits: Math.ceil(window / digitBits), top: unit + window };
}

function deal(
  job: Job,
  part: PrimitiveSet,
  { plan }: Scene,
  masked: boolean,
  links: Link[],
): Sharding<SampleColumn> {
  const { primitives, visible } = part;
  const columns = { x: primitives.x, y: primitives.y, ...sampleColumns(primitives, plan, masked) };
  const [count, size] = [primitiveCount(primitives), blockSize(primitives)];
  const ranges: Range[] = [];
  for (const block of visible.blocks) {
    const last = ranges.at(-1);
    const end = Math.min((block + 1) * size, count);
    if (last?.[1] === block * size) last[1] = end;
    else ranges.push([block * size, end]);
  }
  return new Sharding(cutOf(job.cpu, primitives.x, count), columns, ranges, links);
}

function stepOf({ primitives, visible }: PrimitiveSet): number {
  if (isPointLike(primitives)) return BATCH;
  const cost = visible.costs.reduce((most, each) => Math.max(most, each), 1);
  return clamp(Math.floor(SAMPLES_PER_STEP / cost), 1, BATCH);
}

const axisOrder = ({ bins, low, high, reversed, scale }: Binning): AxisOrder => ({
  bins,
  range: reversed ? [high, low] : [low, high],
  scale,
});

function figureOf(primitives: Primitives, once: boolean): Figure {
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
      return { kind: 'lines', width: primitives.width, starts: once ? primitives.starts : undefined };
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
    const rows = new Int32Array(await job.call(job.cpu.lead, ['remove', target.id]));
    const found = new Float64Array(rows.length);
    const lookUp = (from: number, to: number): void => {
      for (let cell = from; cell < to; cell++) found[cell] = rows[cell] < 0 ? NaN : values[rows[cell]];
    };
    await paced(inSlices(0, rows.length, lookUp), job.signal);
    void job.call(job.cpu.lead, ['put', target.id, found.buffer], { transfer: [found.buffer] });
  });
}
