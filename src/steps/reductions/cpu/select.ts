// Selectors on a worker, which keep the keys of ../states/select.ts.
import { inSlices } from '../../../core/pace.js';
import type { SelectOrder } from './orders.js';
import { EMPTY, finishKeys, insertKey, mergeKeys, signOf } from '../states/select.js';
import type { Reducer, SampleBatch } from './reduction.js';

export function selecting(order: SelectOrder): Reducer {
  const { cells, byRow, n } = order;
  const slots = cells * n;
  const sign = signOf(order);
  return {
    stateBytes: 16 * slots,
    start(memory) {
      const keys = new Float64Array(memory.take(16 * slots)).fill(EMPTY);
      return {
        needsRows: true,
        fold: (batch, count) => (byRow ? foldByRow : foldByValue)(keys, n, sign, batch, count),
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
