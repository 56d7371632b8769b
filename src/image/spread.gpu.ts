import crowding from '../../shaders/image/crowding.wgsl';
import spreadRadius from '../../shaders/image/spread-radius.wgsl';
import spread from '../../shaders/image/spread.wgsl';
import type { Job } from '../gpu/job.js';
import { float64Words } from '../gpu/uniforms.js';
import { byteCount, cellCount, type StoredPixels } from '../pipeline/stored.js';
import { cellBindings, cellConstants, OPERATORS } from './cells.gpu.js';
import type { SpreadPlan } from './spread-plan.js';

/** The findings are the index of the mask that was used, as a u32. */
export function recordSpread(
  job: Job,
  source: StoredPixels<GPUBuffer>,
  { how, masks, threshold }: SpreadPlan,
): { store: GPUBuffer; findings: GPUBuffer } {
  const choice = job.zeroed(4);
  const maxRadius = masks.length - 1;
  if (threshold !== undefined && maxRadius > 0) {
    const touching = job.zeroed(4 * masks.length);
    const counting = { shaders: [crowding], constants: cellConstants(source) };
    job.dispatch(counting, { ...cellBindings(source), maxRadius, touching }, source.width * source.height);
    job.dispatch(
      { shaders: [spreadRadius] },
      { limits: { threshold: float64Words(Math.abs(threshold)), maxRadius }, touching, choice },
      1,
    );
  }

  const starts = new Uint32Array(masks.length + 1);
  masks.forEach((mask, i) => (starts[i + 1] = starts[i] + mask.length));
  const output = job.buffer(byteCount(source));
  job.dispatch(
    { shaders: [spread], constants: { ...cellConstants(source), HOW: OPERATORS[how] } },
    {
      ...cellBindings(source),
      choice,
      starts: job.upload(starts),
      offsets: job.upload(new Int32Array(masks.flat(2))),
      output,
    },
    cellCount(source),
  );
  return { store: output, findings: choice };
}
