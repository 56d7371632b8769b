// The calculations of shaders/cells/. As there, an empty count is read as -0, and no value is.
import {
  mapStores,
  withStore,
  type Calculation,
  type CellOrder,
  type ExtremesPlan,
  type Operand,
} from './calculation.js';
import { inSlices } from '../../core/pace.js';
import { clamp } from '../../core/util.js';
import type { Memory } from '../../cpu/worker/memory.js';
import { MAX_WORD } from '../image/cpu/cells.js';
import type { Store } from '../../cpu/host/cpu.js';
import type { Job } from '../../cpu/host/job.js';
import { command, type Work } from '../../cpu/worker/commands.js';
import type { Stores } from '../operation.js';
import { REDUCTIONS } from '../reductions/definitions.js';
import { pickerOf, type Measure } from '../reductions/measure.js';
import { finishMoments } from '../reductions/moments.js';

type Of<Op extends Calculation['op']> = Extract<Calculation, { op: Op }>;
type Shape = CellOrder<number>['shape'];
type ByCell = (cell: number) => number;

const calculateStore = command(
  'calculate',
  function* ({ memory }, target: number, order: CellOrder<number>): Work {
    memory.keep(target, yield* calculate(memory, order));
  },
);

const extremesStore = command(
  'extremes',
  function* ({ memory }, target: number, operands: Operand<number>[], slots: number): Work {
    memory.keep(target, yield* findExtremes(memory, operands, slots));
  },
);

export function recordCalculation(job: Job, plan: CellOrder<number>, inputs: Store[]): Stores<Store> {
  const { calculation, shape } = plan;
  const store = job.store(shape.width * shape.height * shape.depth * (calculation.op === 'rgb' ? 4 : 8));
  job.pass(
    calculateStore(
      store.id,
      mapStores(plan, (index) => inputs[index].id),
    ),
  );
  return { store };
}

export function recordExtremes(job: Job, { operands, slots }: ExtremesPlan, inputs: Store[]): Stores<Store> {
  const store = job.store(16 * slots);
  job.pass(
    extremesStore(
      store.id,
      operands.map((each) => withStore(each, inputs[each.store].id)),
      slots,
    ),
  );
  return { store };
}

const isEmpty = (value: number): boolean => value !== value || Object.is(value, -0);

function valuesOf(memory: Memory, operand: Operand<number> | number, count: number): Float64Array {
  const values = new Float64Array(count);
  if (typeof operand === 'number') return values.fill(operand + 0);
  const { store, format, stride, offset } = operand;
  const cells = new (format === 'floats' ? Float64Array : Uint32Array)(memory.get(store));
  const [empty, standIn] = { counts: [0, -0], rows: [MAX_WORD, NaN], floats: [NaN, NaN] }[format];
  for (let i = 0; i < count; i++) {
    const value = cells[i * stride + offset];
    values[i] = value === empty ? standIn : value + 0;
  }
  return values;
}

/** The lowest and the highest finite value of each slot. */
function* findExtremes(memory: Memory, operands: Operand<number>[], slots: number): Work<ArrayBuffer> {
  const buffer = memory.take(16 * slots);
  const extremes = new Float64Array(buffer);
  extremes.forEach((_, i) => (extremes[i] = i % 2 ? -Infinity : Infinity));
  for (const operand of operands) {
    const values = valuesOf(memory, operand, operand.count);
    yield* inSlices(0, values.length, (from, to) => {
      for (let cell = from; cell < to; cell++) {
        const [value, at] = [values[cell], 2 * (cell % slots)];
        if (!Number.isFinite(value) || isEmpty(value)) continue;
        extremes[at] = Math.min(extremes[at], value);
        extremes[at + 1] = Math.max(extremes[at + 1], value);
      }
    });
  }
  return buffer;
}

function* calculate(memory: Memory, order: CellOrder<number>): Work<ArrayBuffer> {
  const { calculation, shape } = order;
  const count = shape.width * shape.height * shape.depth;
  const operands: Float64Array[] = [];
  for (const operand of order.operands) yield void operands.push(valuesOf(memory, operand, count));
  const Results = calculation.op === 'rgb' ? Uint32Array : Float64Array;
  const buffer = memory.take(count * Results.BYTES_PER_ELEMENT);
  const results = new Results(buffer);
  const resultAt = byCell(memory, order, operands);
  const cost = calculation.op === 'convolve' ? calculation.taps.length : operands.length;
  const fill = (from: number, to: number): void => {
    for (let cell = from; cell < to; cell++) results[cell] = resultAt(cell);
  };
  yield* inSlices(0, count, fill, Math.ceil(2 ** 17 / cost));
  return buffer;
}

function byCell(memory: Memory, order: CellOrder<number>, operands: Float64Array[]): ByCell {
  const { calculation: step, shape } = order;
  const [values] = operands;
  switch (step.op) {
    case 'threshold':
      return (cell) => (isEmpty(values[cell]) ? NaN : values[cell] > step.level ? step.high : step.low);
    case 'gradient':
      return gradient(step, values, shape);
    case 'convolve':
      return convolve(step, values, shape);
    case 'normalize':
      return normalize(step, values, step.span ?? new Float64Array(memory.get(order.extremes as number)));
    case 'rgb':
      return rgb(step, operands);
    case 'arithmetic': {
      const grids = operands.filter((_, i) => typeof order.operands[i] !== 'number');
      const [first, last, operate] = [grids[0], grids[grids.length - 1], OPERATIONS[step.how]];
      return (cell) =>
        isEmpty(first[cell]) && isEmpty(last[cell])
          ? NaN
          : operate(values[cell] + 0, operands[1][cell] + 0) + 0;
    }
    case 'collapse':
      return collapse(REDUCTIONS[step.agg.type].measure, operands);
    case 'defined':
      throw new Error('WGSL does not run on the CPU.');
  }
}

const OPERATIONS: Record<Of<'arithmetic'>['how'], (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  min: Math.min,
  max: Math.max,
};

function normalize(
  { span, slots, clip }: Of<'normalize'>,
  values: Float64Array,
  ends: ArrayLike<number>,
): ByCell {
  return (cell) => {
    const [value, at] = [values[cell], span ? 0 : 2 * (cell % slots)];
    if (isEmpty(value)) return NaN;
    const length = ends[at + 1] - ends[at];
    const share = !Number.isFinite(value) ? value : length > 0 ? (value - ends[at]) / length : 0;
    return clip ? clamp(share, 0, 1) : share;
  };
}

function rgb({ span: [low, high], fill }: Of<'rgb'>, channels: Float64Array[]): ByCell {
  return (cell) => {
    let [color, isFilled] = [channels.length > 3 ? 0 : 0xff << 24, false];
    for (let i = 0; i < channels.length; i++) {
      const value = channels[i][cell];
      const light = isEmpty(value) ? (i < 3 ? fill : 0) : clamp((value - low) / (high - low), 0, 1);
      color |= Math.round(255 * light) << (8 * i);
      isFilled ||= i < 3 && !isEmpty(value);
    }
    return isFilled ? color : 0;
  };
}

function collapse(measure: Measure, operands: Float64Array[]): ByCell {
  const fold = measure.kind === 'select' ? pickerOf(measure) : OPERATIONS.add;
  return (cell) => {
    let [result, present, filled, squares] = [0, 0, 0, 0];
    for (const values of operands) {
      const value = values[cell] + 0;
      if (value === value) result = present++ > 0 ? fold(result, value) : value;
      if (!isEmpty(values[cell])) filled++;
    }
    if (filled === 0) return NaN;
    if (measure.kind === 'count') return filled;
    if (measure.kind === 'select') return result;
    if (!measure.squares) return finishMoments(measure, result, 0, present);
    for (const values of operands)
      if (values[cell] === values[cell]) squares += (values[cell] - result / present) ** 2;
    return finishMoments(measure, squares, 0, present);
  };
}

function gradient(
  { component, period, factors }: Of<'gradient'>,
  values: Float64Array,
  shape: Shape,
): ByCell {
  const { width, height, depth } = shape;
  // A tie goes to the even number of turns, as WGSL rounds.
  const turnsIn = (change: number): number => {
    const turns = Math.round(change / (period as number));
    return turns - change / (period as number) === 0.5 ? turns - Math.abs(turns % 2) : turns;
  };
  let isFilled = false;
  const slope = (cell: number, place: number, length: number, stride: number): number => {
    let [total, count] = [0, 0];
    for (let side = -1; side <= 1; side += 2) {
      const other = place + side >= 0 && place + side < length ? values[cell + side * stride] : NaN;
      if (!Number.isFinite(other)) continue;
      const change = side * (other - values[cell]);
      total += period ? change - period * turnsIn(change) : change;
      count++;
      isFilled ||= !isEmpty(other);
    }
    return total / Math.max(count, 1);
  };
  return (cell) => {
    const pixel = Math.floor(cell / depth);
    isFilled = !isEmpty(values[cell]);
    const x = factors[0] * slope(cell, pixel % width, width, depth);
    const y = factors[1] * slope(cell, Math.floor(pixel / width), height, width * depth);
    if (!isFilled || !Number.isFinite(values[cell])) return NaN;
    return (component === 'x' ? x : component === 'y' ? y : Math.hypot(x, y)) + 0;
  };
}

function convolve({ taps, edge, normalize }: Of<'convolve'>, values: Float64Array, shape: Shape): ByCell {
  const { width, height, depth } = shape;
  const [across, up, weights] = [0, 1, 2].map((i) => Float64Array.from(taps, (tap) => tap[i]));
  /** Or -1 for a place among the zeros beyond the edge. */
  const inside = (place: number, size: number): number => {
    if (place >= 0 && place < size) return place;
    const twice = ((place % (2 * size)) + 2 * size) % (2 * size);
    if (edge === 'reflect') return Math.min(twice, 2 * size - 1 - twice);
    return edge === 'wrap' ? twice % size : edge === 'nearest' ? clamp(place, 0, size - 1) : -1;
  };
  return (cell) => {
    const pixel = Math.floor(cell / depth);
    const [x, y, layer] = [pixel % width, Math.floor(pixel / width), cell % depth];
    let [total, divisor, isFilled] = [0, 0, false];
    for (let i = 0; i < weights.length; i++) {
      const column = inside(x + across[i], width);
      const row = inside(y + up[i], height);
      const value = column < 0 || row < 0 ? -0 : values[(row * width + column) * depth + layer];
      if (!Number.isFinite(value)) continue;
      total += weights[i] * value;
      divisor += weights[i];
      isFilled ||= !isEmpty(value);
    }
    return !isFilled || (normalize && divisor === 0) ? NaN : normalize ? total / divisor : total;
  };
}
