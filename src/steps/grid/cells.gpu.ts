// Runs a kernel once for each cell, on operands that are first copied side by side as float64.
import gather from '../../../shaders/grid/gather.wgsl';
import { byteCount, cellCount } from '../../core/stored.js';
import { mapValues } from '../../core/util.js';
import { WORK_BUDGET } from '../../gpu/cost-model.js';
import type { Bindings, Job } from '../../gpu/job.js';
import type { Kernel, Shader } from '../../gpu/shader.js';
import { float64Words } from '../../gpu/uniforms.js';
import { FORMATS } from '../image/cells.gpu.js';
import type { Stores } from '../operation.js';
import type { CellPlan, Operand, ShaderSettings } from './cell-plan.js';

/** The format that grid/operand.wgsl takes to mean a plain number. */
const CONSTANT = 4;

/** What grid/operand.wgsl needs. */
export function operandBindings({ input, format, ...layout }: Operand, inputs: GPUBuffer[]): Bindings {
  return { operand: { fixed: [0, 0], format: FORMATS[format], ...layout }, words: inputs[input] };
}

function constantBindings(value: number, count: number): Bindings {
  // Adding 0 turns -0, which stands for an empty count, into 0.
  return {
    operand: { fixed: float64Words(value + 0), format: CONSTANT, stride: 0, offset: 0, count },
    words: null,
  };
}

/** The cells of one dispatch, and the buffers that it reads and writes. */
export interface CellBatch {
  first: number;
  count: number;
  values: GPUBuffer;
  results: GPUBuffer;
}

export function recordCells(
  job: Job,
  { shape, operands, cost }: CellPlan<unknown>,
  inputs: GPUBuffer[],
  kernel: Kernel,
  bind: (batch: CellBatch) => Bindings,
): Stores<GPUBuffer> {
  const cells = cellCount(shape);
  const values = job.buffer(8 * cells * operands.length);
  for (const [i, operand] of operands.entries()) {
    const bindings =
      typeof operand === 'number' ? constantBindings(operand, cells) : operandBindings(operand, inputs);
    job.dispatch({ shaders: [gather] }, { ...bindings, place: [i, operands.length], values }, cells);
  }
  const results = job.buffer(byteCount(shape));
  const batchSize = Math.max(1, Math.floor(WORK_BUDGET / cost));
  for (let first = 0; first < cells; first += batchSize) {
    const count = Math.min(batchSize, cells - first);
    job.dispatch(kernel, bind({ first, count, values, results }), count, count * cost);
  }
  return { store: results };
}

/** For a shader that includes grid/each.wgsl. */
export function recordShader(
  job: Job,
  plan: CellPlan<unknown>,
  inputs: GPUBuffer[],
  shader: Shader,
  { options = {}, constants, buffers = {} }: ShaderSettings,
): Stores<GPUBuffer> {
  const { width, height, depth, format } = plan.shape;
  const kernel = {
    shaders: [shader],
    constants: { Result: format === 'colors' ? 'u32' : 'vec2u', ...constants },
  };
  const own = {
    options,
    ...mapValues(buffers, (data) => job.upload(data)),
    ...mapValues(plan.extras, (input) => inputs[input]),
  };
  return recordCells(job, plan, inputs, kernel, ({ first, count, values, results }) => ({
    ...own,
    shape: { width, height, depth, operands: plan.operands.length, first, count },
    values,
    results,
  }));
}
