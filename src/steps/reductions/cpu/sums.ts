// Moments on a worker: adds up values, and their squares, in the digits of sums-layout.ts.
import { productError } from '../../../core/rounding-errors.js';
import { inSlices } from '../../../core/pace.js';
import { exponentAbove, timesPower } from '../../../cpu/arithmetic.js';
import type { SumsOrder } from './orders.js';
import type { Reducer, SampleBatch } from './reduction.js';
import { shortcuts } from './sums-runs.js';
import { finishSums } from './sums-finish.js';
import { layoutOf, LEVEL_BIAS, unitAt, type SumsLayout } from './sums-layout.js';

export function summing(order: SumsOrder): Reducer {
  const { cells } = order;
  const layout = layoutOf(order);
  const { stride, level, squares, supplements } = layout;
  const stateBytes = 8 * stride * cells;
  return {
    stateBytes,
    start(memory, seed) {
      const state = new Float64Array(seed ?? memory.zeroed(stateBytes));
      return {
        needsRows: false,
        fold: (batch, count) => foldDigits(state, layout, batch, count),
        ...(!level && !squares && layout.digits <= 3 && shortcuts(state, layout)),
        discount: (cell) => void state[cell * stride + supplements]++,
        *end() {
          yield;
          return state.buffer;
        },
      };
    },
    merge: (state, other) =>
      inSlices(0, cells, (from, to) =>
        mergeDigits(new Float64Array(state), new Float64Array(other), layout, from, to),
      ),
    *finish(state, memory) {
      const output = new Float64Array(memory.take(8 * cells));
      const digits = new Float64Array(state);
      yield* inSlices(0, cells, (from, to) => finishSums(digits, layout, order, output, from, to), 2 ** 14);
      return output.buffer;
    },
  };
}

export function foldDigits(state: Float64Array, layout: SumsLayout, batch: SampleBatch, count: number): void {
  (layout.level || layout.squares ? foldAny : foldSums)(state, layout, batch, count);
}

/** An infinite value makes the highest digit infinite, and the other digits are then ignored. */
function addDigits(state: Float64Array, at: number, digits: number, base: number, value: number): void {
  for (let i = 0; i < digits; i++) {
    const digit = Math.trunc(value);
    state[at + i] += digit;
    value = (value - digit) * base;
  }
}

function foldSums(
  state: Float64Array,
  layout: SumsLayout,
  { cells, values }: SampleBatch,
  count: number,
): void {
  const { stride, digits, base, unit } = layout;
  const scale = timesPower(1, -unit >> 1);
  const rest = timesPower(1, -unit - (-unit >> 1));
  for (let i = 0; i < count; i++) {
    const at = Math.imul(cells[i], stride);
    const value = values[i] * scale * rest;
    const first = Math.trunc(value);
    state[at]++;
    state[at + 1] += first;
    // Most columns need two digits, which is quicker without a loop.
    if (digits === 2) state[at + 2] += Math.trunc((value - first) * base);
    else addDigits(state, at + 2, digits - 1, base, (value - first) * base);
  }
}

function foldAny(
  state: Float64Array,
  layout: SumsLayout,
  { cells, values }: SampleBatch,
  count: number,
): void {
  const { stride, digits, digitBits, base, squares, level } = layout;
  for (let i = 0; i < count; i++) {
    const at = cells[i] * stride;
    if (level > 0) {
      // Infinity has a level of its own, so that no finite value can push it out.
      const above = Math.ceil(exponentAbove(values[i]) / digitBits) + (Number.isFinite(values[i]) ? 0 : 1);
      raise(state, at, layout, above + LEVEL_BIAS);
    }
    const value = timesPower(values[i], -unitAt(state, at, layout));
    state[at]++;
    addDigits(state, at + 1, digits, base, value);
    if (squares === 0) continue;
    addDigits(state, at + squares, 2 * digits, base, (value * value) / base);
    addDigits(state, at + squares, 2 * digits, base, productError(value, value) / base);
  }
}

/** Moves a cell's digits down to make room for a higher level. Levels are whole digits apart, so no digit changes. */
function raise(state: Float64Array, at: number, { digits, squares, level }: SumsLayout, to: number): void {
  const steps = to - state[at + level];
  if (steps <= 0) return;
  state[at + level] = to;
  shift(state, at + 1, digits, steps);
  if (squares > 0) shift(state, at + squares, 2 * digits, 2 * steps);
}

function shift(state: Float64Array, at: number, digits: number, steps: number): void {
  for (let i = digits - 1; i >= 0; i--) state[at + i] = i >= steps ? state[at + i - steps] : 0;
}

export function mergeDigits(
  state: Float64Array,
  other: Float64Array,
  layout: SumsLayout,
  from: number,
  to: number,
): void {
  const { stride, level } = layout;
  if (level === 0) {
    for (let at = from * stride; at < to * stride; at++) state[at] += other[at];
    return;
  }
  for (let at = from * stride; at < to * stride; at += stride) {
    if (other[at] === 0) continue;
    raise(state, at, layout, other[at + level]);
    raise(other, at, layout, state[at + level]);
    other[at + level] = 0;
    for (let i = at; i < at + stride; i++) state[i] += other[i];
  }
}
