import shader from '../../../shaders/grid/extremes.wgsl';
import type { Job } from '../../gpu/job.js';
import type { Stores } from '../operation.js';
import type { ExtremesPlan } from './cell-plan.js';
import { operandBindings } from './cells.gpu.js';

/** The result has two 64-bit keys for each slot, as grid/extremes.wgsl describes. */
export function recordExtremes(
  job: Job,
  { operands, slots }: ExtremesPlan,
  inputs: GPUBuffer[],
): Stores<GPUBuffer> {
  const extremes = job.zeroed(16 * slots);
  for (const lowWords of [false, true]) {
    for (const operand of operands) {
      const bindings = { ...operandBindings(operand, inputs), search: { slots, lowWords }, extremes };
      job.dispatch({ shaders: [shader] }, bindings, operand.count);
    }
  }
  return { store: extremes };
}
