import crowding from '../../../shaders/image/crowding.wgsl';
import occupancyShader from '../../../shaders/image/occupancy.wgsl';
import spreadRadius from '../../../shaders/image/spread-radius.wgsl';
import spread from '../../../shaders/image/spread.wgsl';
import { byteCount, cellCount } from '../../core/stored.js';
import { dispatchBatches } from '../../gpu/dispatch-batches.js';
import type { Job } from '../../gpu/job.js';
import { float64Words } from '../../gpu/uniforms.js';
import type { Stores } from '../operation.js';
import { cellBindings, cellConstants, OPERATORS } from './cells.gpu.js';
import type { Mask, SpreadPlan } from './spread-plan.js';

/** The findings start with the index of the mask that was used, as a u32. */
export function recordSpread(
  job: Job,
  { shape, how, masks, threshold }: SpreadPlan,
  [cells]: GPUBuffer[],
): Stores<GPUBuffer> {
  const words = Math.ceil(shape.width / 32) * shape.height;
  const constants = { ...cellConstants(shape), ITEMS_PER_LANE: 2 };
  const shared = { ...cellBindings(shape, cells), occupancy: job.buffer(4 * words) };
  job.dispatch({ shaders: [occupancyShader], constants }, shared, words, cellCount(shape));

  const choice = job.zeroed(8);
  const output = job.buffer(byteCount(shape));
  if (threshold !== undefined) {
    const maxRadius = masks.length - 1;
    const touching = job.zeroed(4 * masks.length);
    job.dispatch(
      { shaders: [crowding], constants },
      { ...shared, maxRadius, touching },
      words,
      words * (1 + maxRadius),
    );
    job.dispatch(
      { shaders: [spreadRadius] },
      { limits: { threshold: float64Words(Math.abs(threshold)), maxRadius }, touching, choice },
      1,
    );
    // At radius 0, this copy is the result.
    job.copy(cells, 0, output, 0, byteCount(shape));
  }

  const { reach, starts, offsets } = byRows(masks);
  const kernel = { shaders: [spread], constants: { ...constants, HOW: OPERATORS[how] } };
  const bindings = {
    ...shared,
    reach,
    choice,
    starts: job.upload(starts),
    offsets: job.upload(offsets),
    output,
  };
  // A thread has 32 pixels. Most pictures are sparse, so each is taken to cost a quarter of the mask.
  const cost = 32 * Math.ceil(masks[masks.length - 1].length / 4);
  for (const dispatchBatch of dispatchBatches(words * shape.depth, cost)) {
    const own = { ...bindings, dispatchBatch };
    const { count } = dispatchBatch;
    if (threshold === undefined) job.dispatch(kernel, own, count, count * cost);
    else job.dispatchIf(choice, 4, kernel, own, count, count * cost);
  }
  return { store: output, findings: choice };
}

function byRows(masks: Mask[]): { reach: number; starts: Uint32Array; offsets: Int32Array } {
  const reach = masks.flat(2).reduce((most, offset) => Math.max(most, Math.abs(offset)), 0);
  const rows = masks.flatMap((mask) =>
    Array.from({ length: 2 * reach + 1 }, (_, i) => mask.filter(([, y]) => y === i - reach).map(([x]) => -x)),
  );
  const starts = new Uint32Array(rows.length + 1);
  rows.forEach((row, i) => (starts[i + 1] = starts[i] + row.length));
  return { reach, starts, offsets: new Int32Array(rows.flat()) };
}
