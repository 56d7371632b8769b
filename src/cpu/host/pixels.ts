// The steps that the lead runs alone, since their cost follows the pixels and not the rows.
import type { CellOrder, Operand } from '../../steps/grid/calculation.js';
import { FINDINGS_BYTES } from '../../steps/image/color-scale.js';
import { Colors, type RegridPlan } from '../../steps/image/regrid/regrid-plan.js';
import type { Paint } from '../../steps/image/shade-plan.js';
import type { Operator, SpreadPlan } from '../../steps/image/spread-plan.js';
import { contextOf, resize, type Target } from '../../core/target.js';
import type { Rgba } from '../../core/color/color.js';
import type { Range } from '../../core/options/types.js';
import type { CheckedStep } from '../../steps/registry.js';
import type { StoredGrid, StoredImage, StoredPixels } from '../../core/stored.js';
import type { Shape } from '../orders.js';
import type { Store } from './cpu.js';
import type { Job } from './job.js';
import { Sharding } from './sharding.js';

/** Beyond this, some browser leaves a canvas blank without a word. */
const MAX_CANVAS_SIDE = 16_384;

const shapeOf = ({ width, height, depth, format }: Shape): Shape => ({ width, height, depth, format });

export function recordUpload(job: Job, { buffer, byteOffset, byteLength }: ArrayBufferView): Store {
  const target = job.store(byteLength);
  job.record(() => {
    const copy = new Uint8Array(buffer, byteOffset, byteLength).slice().buffer;
    void job.call(job.cpu.lead, ['put', target.id, copy], { transfer: [copy] });
  });
  return target;
}

export function recordRead(
  job: Job,
  store: Store,
  offset: number,
  bytes: number,
): () => Promise<ArrayBuffer> {
  let reading: Promise<ArrayBuffer>;
  job.record(() => {
    job.cpu.counts.readbacks++;
    reading = job.call(job.cpu.lead, ['copy', store.id, offset, bytes]);
  });
  return () => reading;
}

export function recordRegrid(job: Job, { cells, ...plan }: RegridPlan): Store {
  const { lead, chunkItems } = job.cpu;
  const rowLength = plan.width * plan.depth;
  const size = Math.ceil(chunkItems / rowLength);
  const cut = { count: cells.length / rowLength, origin: 0, size, margin: 0 };
  // Whole chunks, from the first row of cells in view to the last.
  const needed: Range = [cut.count, 0];
  for (const { first, count, share } of plan.rows.filter(({ count }) => count > 0)) {
    needed[0] = Math.min(needed[0], first - (first % size));
    needed[1] = Math.max(needed[1], first + count + (share ? 1 : 0));
  }
  const dealing = new Sharding(cut, { cells }, needed[0] < needed[1] ? [needed] : [], [lead]);
  const ofColors = cells instanceof Colors;
  const target = job.store(plan.columns.length * plan.rows.length * plan.depth * (ofColors ? 4 : 8));
  job.record(async () => {
    await dealing.upload(job);
    job.cpu.counts.passes++;
    const order = { ...plan, ofColors, shard: dealing.shardOf(lead) };
    void job.call(lead, ['regrid', target.id, order], { onItems: (items) => job.advance(items) });
  }, dealing.items * rowLength);
  return target;
}

const byNumber = (operand: Operand<Store>): Operand<number> => ({ ...operand, store: operand.store.id });

export function recordCalculation(
  job: Job,
  { calculation, shape, operands, extremes }: CellOrder<Store>,
): Store {
  const target = job.store(shape.width * shape.height * shape.depth * (calculation.op === 'rgb' ? 4 : 8));
  const numbered = operands.map((each) => (typeof each === 'number' ? each : byNumber(each)));
  job.pass(['calculate', target.id, { calculation, shape, operands: numbered, extremes: extremes?.id }]);
  return target;
}

export function recordExtremes(job: Job, operands: Operand<Store>[], slots: number): Store {
  const target = job.store(16 * slots);
  job.pass(['extremes', target.id, operands.map(byNumber), slots]);
  return target;
}

export function recordShade(
  job: Job,
  grid: StoredGrid<Store>,
  step: CheckedStep<'shade'>,
  paint: Paint,
): { store: Store; findings?: Store } {
  const store = job.store(4 * grid.width * grid.height);
  const findings = paint.kind === 'ramp' ? job.store(FINDINGS_BYTES) : undefined;
  job.pass(['shade', [store.id, findings?.id], grid.store.id, { shape: shapeOf(grid), step, paint }]);
  return { store, findings };
}

export function recordSpread(
  job: Job,
  source: StoredPixels<Store>,
  plan: SpreadPlan,
): { store: Store; findings: Store } {
  const [store, findings] = [job.store(source.store.bytes), job.store(8)];
  job.pass(['spread', [store.id, findings.id], source.store.id, shapeOf(source), plan]);
  return { store, findings };
}

export function recordComposite(
  job: Job,
  top: StoredImage<Store>,
  bottom: Store | Rgba,
  how: Operator,
): Store {
  const target = job.store(top.store.bytes);
  job.pass([
    'composite',
    target.id,
    top.store.id,
    Array.isArray(bottom) ? new Uint8Array(bottom) : bottom.id,
    how,
  ]);
  return target;
}

export function recordPresent(job: Job, image: StoredImage<Store>, { canvas, onDraw }: Target): void {
  const context = contextOf(canvas, '2d', image, MAX_CANVAS_SIDE);
  job.record(async () => {
    job.cpu.counts.passes++;
    const bytes = await job.call(job.cpu.lead, ['copyTopFirst', image.store.id, image.height]);
    job.signal.throwIfAborted();
    resize(canvas, image);
    onDraw?.(image);
    context.putImageData(new ImageData(new Uint8ClampedArray(bytes), image.width), 0, 0);
  });
}
