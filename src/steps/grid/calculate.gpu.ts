import arithmetic from '../../../shaders/grid/arithmetic.wgsl';
import collapse from '../../../shaders/grid/collapse.wgsl';
import convolve from '../../../shaders/grid/convolve.wgsl';
import extremesShader from '../../../shaders/grid/extremes.wgsl';
import gather from '../../../shaders/grid/gather.wgsl';
import gradient from '../../../shaders/grid/gradient.wgsl';
import normalize from '../../../shaders/grid/normalize.wgsl';
import rgb from '../../../shaders/grid/rgb.wgsl';
import threshold from '../../../shaders/grid/threshold.wgsl';
import { mapValues } from '../../core/util.js';
import { SUBMIT_BUDGET, type Bindings, type Job } from '../../gpu/job.js';
import { sizeOf, type Constants, type Kernel, type Shader } from '../../gpu/shader.js';
import { float64Words, type Uniforms } from '../../gpu/uniforms.js';
import { FORMATS } from '../image/cells.gpu.js';
import { measureConstants } from '../reductions/constants.gpu.js';
import { REDUCTIONS } from '../reductions/definitions.js';
import { mapStores, withStore, type CellOrder, type ExtremesPlan, type Operand } from './calculation.js';
import { definedKernel } from './defined.gpu.js';
import type { Stores } from '../operation.js';

const OPERATIONS = ['add', 'subtract', 'multiply', 'divide', 'min', 'max'];
const COMPONENTS = ['magnitude', 'x', 'y'];
const EDGES = ['reflect', 'nearest', 'wrap', 'zero'];
/** No format of a grid. */
const CONSTANT = 3;
/** A user's function may be long, so it counts as this many rows for each cell. */
const DEFINED_COST = 16;

const float64s = (values: Record<string, number>): Uniforms => mapValues(values, float64Words);

function operandBindings(operand: Operand<GPUBuffer> | number, count: number): Bindings {
  if (typeof operand === 'number') {
    const fixed = float64Words(operand + 0);
    return { operand: { fixed, format: CONSTANT, stride: 0, offset: 0, count }, words: null };
  }
  const { store, format, ...layout } = operand;
  return { operand: { fixed: [0, 0], format: FORMATS[format], ...layout }, words: store };
}

export function recordExtremes(
  job: Job,
  { operands, slots }: ExtremesPlan,
  inputs: GPUBuffer[],
): Stores<GPUBuffer> {
  const extremes = job.zeroed(sizeOf(normalize, 'extremes', slots));
  for (const lowWords of [false, true]) {
    for (const operand of operands) {
      const bindings = {
        ...operandBindings(withStore(operand, inputs[operand.store]), 0),
        search: { slots, lowWords },
        extremes,
      };
      job.dispatch({ shaders: [extremesShader] }, bindings, operand.count);
    }
  }
  return { store: extremes };
}

export function recordCalculation(job: Job, plan: CellOrder<number>, inputs: GPUBuffer[]): Stores<GPUBuffer> {
  const order = mapStores(plan, (index) => inputs[index]);
  const { calculation, shape, operands } = order;
  const cells = shape.width * shape.height * shape.depth;
  const values = job.buffer(8 * cells * operands.length);
  for (const [i, operand] of operands.entries()) {
    const bindings = { ...operandBindings(operand, cells), place: [i, operands.length], values };
    job.dispatch({ shaders: [gather] }, bindings, cells);
  }
  const results = job.buffer((calculation.op === 'rgb' ? 4 : 8) * cells);
  const { kernel, bindings, cost = operands.length } = programOf(job, order);
  const dispatchBatch = Math.ceil(SUBMIT_BUDGET / cost);
  for (let first = 0; first < cells; first += dispatchBatch) {
    const count = Math.min(dispatchBatch, cells - first);
    const own: Bindings =
      calculation.op === 'defined'
        ? { grid: shape, pfDispatchBatch: [first, count], pfValues: values, pfResults: results }
        : { shape: { ...shape, operands: operands.length, first, count }, values, results };
    job.dispatch(kernel, { ...bindings, ...own }, count, count * cost);
  }
  return { store: results };
}

interface Program {
  kernel: Kernel;
  bindings: Bindings;
  /** For each cell, in units of one row. */
  cost?: number;
}

function programOf(job: Job, { calculation: step, operands, extremes }: CellOrder<GPUBuffer>): Program {
  const program = (shader: Shader, bindings: Bindings, constants?: Constants): Program => ({
    kernel: { shaders: [shader], constants: { Result: 'vec2u', ...constants } },
    bindings,
  });
  switch (step.op) {
    case 'threshold':
      return program(threshold, { options: float64s({ level: step.level, low: step.low, high: step.high }) });
    case 'gradient': {
      const { period = 0, factors, component } = step;
      const options = { period: float64Words(period), factors, component: COMPONENTS.indexOf(component) };
      return program(gradient, { options });
    }
    case 'convolve': {
      const stride = sizeOf(convolve, 'taps', 1) / 4;
      const taps = new Float32Array(stride * step.taps.length);
      step.taps.forEach((tap, i) => taps.set(tap, i * stride));
      const options = { taps: step.taps.length, edge: EDGES.indexOf(step.edge), normalize: step.normalize };
      const bindings = { options, taps: job.upload(taps) };
      return { ...program(convolve, bindings, { ITEMS_PER_LANE: 1 }), cost: step.taps.length };
    }
    case 'normalize': {
      const [low, high] = step.span ?? [0, 0];
      const options = { ...float64s({ low, high }), slots: step.span ? 0 : step.slots, clip: step.clip };
      return program(normalize, {
        options,
        extremes: extremes ?? job.buffer(sizeOf(normalize, 'extremes', 1)),
      });
    }
    case 'rgb': {
      const options = { ...float64s({ low: step.span[0], high: step.span[1] }), fill: step.fill };
      return program(rgb, { options }, { Result: 'u32' });
    }
    case 'arithmetic': {
      const grids = operands.map((operand) => Number(typeof operand !== 'number'));
      return program(arithmetic, { options: { grids } }, { HOW: OPERATIONS.indexOf(step.how) });
    }
    case 'collapse':
      return program(
        collapse,
        {},
        { ...measureConstants(REDUCTIONS[step.agg.type].measure), ITEMS_PER_LANE: 1 },
      );
    case 'defined':
      return { ...definedKernel(step), cost: DEFINED_COST };
  }
}
