// Selectors on a worker, which keep the keys of ../states/select.ts.
import { inSlices } from '../../../core/pace.js';
import type { Floats } from '../../../core/table/numbers.js';
import type { SelectOrder } from './orders.js';
import { EMPTY, finishKeys, insertKey, mergeKeys, signOf } from '../states/select.js';
import type { Reducer, RunColumns, SampleBatch } from './reduction.js';

export function selecting(order: SelectOrder): Reducer {
  const { cells, byRow, n } = order;
  const slots = cells * n;
  const sign = signOf(order);
  return {
    stateBytes: 16 * slots,
    start(memory, seed) {
      const keys = seed ? new Float64Array(seed) : new Float64Array(memory.take(16 * slots)).fill(EMPTY);
      return {
        needsRows: true,
        fold: (batch, count) => (byRow ? foldByRow : foldByValue)(keys, n, sign, batch, count),
        foldRun: (cell, columns, from, to) =>
          (byRow ? runByRow : runByValue)(keys, 2 * n * cell, n, sign, columns, from, to),
        foldEach: byRow
          ? undefined
          : (cells, columns, from, to) => eachByValue(keys, cells, n, sign, columns, from, to),
        *end() {
          yield;
          return keys.buffer;
        },
      };
    },
    merge: (state, other) =>
      inSlices(0, slots, (from, to) =>
        mergeKeys(new Float64Array(state), new Float64Array(other), n, from, to),
      ),
    *finish(state, memory) {
      // The host turns row numbers into the values of a lookup column.
      const output =
        order.gives !== 'value'
          ? new Int32Array(memory.take(4 * slots))
          : new Float64Array(memory.take(8 * slots));
      const keys = new Float64Array(state);
      yield* inSlices(0, slots, (from, to) => finishKeys(order, keys, output, from, to));
      return output.buffer;
    },
  };
}

function foldByValue(keys: Float64Array, n: number, sign: number, batch: SampleBatch, count: number): void {
  const { cells, rows, values } = batch;
  for (let i = 0; i < count; i++) {
    const first = 2 * n * cells[i];
    const rank = sign * values[i];
    if (rank >= keys[first + 2 * n - 2]) insertKey(keys, first, n, rank, -1 * rows[i]);
  }
}

function foldByRow(keys: Float64Array, n: number, sign: number, batch: SampleBatch, count: number): void {
  const { cells, rows, values } = batch;
  for (let i = 0; i < count; i++) {
    const first = 2 * n * cells[i];
    const rank = sign * rows[i];
    if (rank >= keys[first + 2 * n - 2]) insertKey(keys, first, n, rank, values[i]);
  }
}

// In a run, the rank to beat stays in a register, and the other column is read only for a sample that reaches it.

function runByValue(
  keys: Float64Array,
  first: number,
  n: number,
  sign: number,
  { start, values, rows }: RunColumns,
  from: number,
  to: number,
): void {
  let lowestKept = keys[first + 2 * n - 2];
  for (let i = from; i < to; i++) {
    const rank = sign * (values as Floats)[i];
    if (!(rank >= lowestKept)) continue;
    insertKey(keys, first, n, rank, -1 * (rows === undefined ? start + i : rows[i]));
    lowestKept = keys[first + 2 * n - 2];
  }
}

function eachByValue(
  keys: Float64Array,
  cells: Int32Array,
  n: number,
  sign: number,
  { start, values, rows }: RunColumns,
  from: number,
  to: number,
): void {
  for (let i = from; i < to; i++) {
    const first = Math.imul(2 * n, cells[i - from]);
    const rank = sign * (values as Floats)[i];
    if (rank >= keys[first + 2 * n - 2])
      insertKey(keys, first, n, rank, -1 * (rows === undefined ? start + i : rows[i]));
  }
}

function runByRow(
  keys: Float64Array,
  first: number,
  n: number,
  sign: number,
  { start, values, rows }: RunColumns,
  from: number,
  to: number,
): void {
  let lowestKept = keys[first + 2 * n - 2];
  for (let i = from; i < to; i++) {
    const rank = sign * (rows === undefined ? start + i : rows[i]);
    if (rank < lowestKept) continue;
    const value = values === undefined ? 0 : values[i];
    if (value !== value) continue;
    insertKey(keys, first, n, rank, value);
    lowestKept = keys[first + 2 * n - 2];
  }
}
