// Selectors keep each cell's n highest keys, best first. A key is two numbers, of which the second breaks ties. They
// are the value and the row, in the order that the selector asks for, and turned so that the one to pick is highest.
import { inSlices } from '../../../core/pace.js';
import type { SelectOrder } from './orders.js';
import type { Reducer, SampleBatch } from './reduction.js';

const EMPTY = -Infinity;

export function selecting({ cells, order, n, givesRows }: SelectOrder): Reducer {
  const slots = cells * n;
  const byRow = order === 'first' || order === 'last';
  const sign = order === 'max' || order === 'last' ? 1 : -1;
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
      inSlices(0, slots, (from, to) => merge(new Float64Array(state), new Float64Array(other), n, from, to)),
    *finish(state, memory) {
      const output = givesRows
        ? new Int32Array(memory.take(4 * slots))
        : new Float64Array(memory.take(8 * slots));
      const leads = byRow === givesRows;
      // Behind a value, the row is always turned so that the earliest wins.
      const turn = leads ? sign : givesRows ? -1 : 1;
      const keys = new Float64Array(state);
      yield* inSlices(0, slots, (from, to) =>
        extract(keys, leads ? 0 : 1, turn, givesRows ? -1 : NaN, output, from, to),
      );
      return output.buffer;
    },
  };
}

function foldByValue(keys: Float64Array, n: number, sign: number, batch: SampleBatch, count: number): void {
  const { cells, rows, values } = batch;
  for (let i = 0; i < count; i++) {
    const first = 2 * n * cells[i];
    const lead = sign * values[i];
    if (lead >= keys[first + 2 * n - 2]) insert(keys, first, n, lead, -1 * rows[i]);
  }
}

function foldByRow(keys: Float64Array, n: number, sign: number, batch: SampleBatch, count: number): void {
  const { cells, rows, values } = batch;
  for (let i = 0; i < count; i++) {
    const first = 2 * n * cells[i];
    const lead = sign * rows[i];
    if (lead >= keys[first + 2 * n - 2]) insert(keys, first, n, lead, values[i]);
  }
}

/** Into the n keys from `first` on, if it beats any. */
function insert(keys: Float64Array, first: number, n: number, lead: number, tie: number): void {
  const last = first + 2 * n - 2;
  for (
    let at = last;
    at >= first && (lead > keys[at] || (lead === keys[at] && tie > keys[at + 1]));
    at -= 2
  ) {
    if (at < last) {
      keys[at + 2] = keys[at];
      keys[at + 3] = keys[at + 1];
    }
    keys[at] = lead;
    keys[at + 1] = tie;
  }
}

function merge(keys: Float64Array, others: Float64Array, n: number, from: number, to: number): void {
  for (let slot = from; slot < to; slot++)
    insert(keys, 2 * (n === 1 ? slot : slot - (slot % n)), n, others[2 * slot], others[2 * slot + 1]);
}

function extract(
  keys: Float64Array,
  part: number,
  turn: number,
  empty: number,
  output: Int32Array | Float64Array,
  from: number,
  to: number,
): void {
  for (let slot = from; slot < to; slot++) {
    const isEmpty = keys[2 * slot] === EMPTY && keys[2 * slot + 1] === EMPTY;
    // Adding 0 makes 0 of -0, with which it ties.
    output[slot] = isEmpty ? empty : turn * keys[2 * slot + part] + 0;
  }
}
