// Sums for a mesh, most of whose cells get one value, which is then their result. A cell's first value is only stored.
// The digits of sums.ts are cleared and used only where more arrive, so most of their memory is never touched.
import { inSlices } from '../../../core/pace.js';
import type { SumsOrder } from './orders.js';
import type { Reducer, SampleBatch } from './reduction.js';
import { finishSums } from './sums-finish.js';
import { layoutOf, type SumsLayout } from './sums-layout.js';
import { foldDigits, mergeDigits } from './sums.js';

/** The cells that are merged or finished at a time. */
const SLICE = 2 ** 14;

interface State {
  /** NaN for a cell without values. */
  firsts: Float64Array;
  digits: Float64Array;
  /** 1 where the digits hold a cell's other values. */
  hasMore: Uint8Array;
}

export function summingFirstValues(order: SumsOrder): Reducer {
  const { cells } = order;
  const layout = layoutOf(order);
  const floats = (1 + layout.stride) * cells;
  const stateBytes = 8 * (floats + Math.ceil(cells / 8));
  const open = (buffer: ArrayBuffer): State => ({
    firsts: new Float64Array(buffer, 0, cells),
    digits: new Float64Array(buffer, 8 * cells, layout.stride * cells),
    hasMore: new Uint8Array(buffer, 8 * floats, cells),
  });
  const emptyBatch = (): SampleBatch => ({
    cells: new Int32Array(SLICE),
    rows: new Int32Array(),
    values: new Float64Array(SLICE),
  });
  return {
    stateBytes,
    start(memory) {
      const buffer = memory.take(stateBytes);
      const state = open(buffer);
      state.firsts.fill(NaN);
      state.hasMore.fill(0);
      return {
        needsRows: false,
        fold: (batch, count) => addMore(state, layout, batch, storeFirsts(state.firsts, batch, count)),
        *end() {
          yield;
          return buffer;
        },
      };
    },
    merge(buffer, other) {
      const batch = emptyBatch();
      return inSlices(
        0,
        cells,
        (from, to) => merge(open(buffer), open(other), layout, batch, from, to),
        SLICE,
      );
    },
    *finish(buffer, memory) {
      const output = new Float64Array(memory.take(8 * cells));
      const batch = emptyBatch();
      const state = open(buffer);
      const finish = (from: number, to: number): void => {
        const count = copyFirsts(state, output, batch, from, to);
        foldDigits(state.digits, layout, batch, count);
        for (const cell of batch.cells.subarray(0, count))
          finishSums(state.digits, layout, order, output, cell, cell + 1);
      };
      yield* inSlices(0, cells, finish, SLICE);
      return output.buffer;
    },
  };
}

/** Leaves in the batch only the samples whose cells have a value already, and returns how many those are. */
function storeFirsts(firsts: Float64Array, { cells, values }: SampleBatch, count: number): number {
  let left = 0;
  for (let i = 0; i < count; i++) {
    const cell = cells[i];
    if (firsts[cell] !== firsts[cell]) {
      firsts[cell] = values[i];
    } else {
      cells[left] = cell;
      values[left++] = values[i];
    }
  }
  return left;
}

function openDigits({ digits, hasMore }: State, { stride }: SumsLayout, cell: number): void {
  if (hasMore[cell] === 1) return;
  hasMore[cell] = 1;
  for (let at = cell * stride; at < (cell + 1) * stride; at++) digits[at] = 0;
}

function addMore(state: State, layout: SumsLayout, batch: SampleBatch, count: number): void {
  for (let i = 0; i < count; i++) openDigits(state, layout, batch.cells[i]);
  foldDigits(state.digits, layout, batch, count);
}

function merge(
  state: State,
  other: State,
  layout: SumsLayout,
  batch: SampleBatch,
  from: number,
  to: number,
): void {
  const { firsts, hasMore } = other;
  const { cells, values } = batch;
  let count = 0;
  for (let cell = from; cell < to; cell++) {
    const value = firsts[cell];
    if (value !== value) continue;
    cells[count] = cell;
    values[count++] = value;
    if (hasMore[cell] === 0) continue;
    openDigits(state, layout, cell);
    mergeDigits(state.digits, other.digits, layout, cell, cell + 1);
  }
  addMore(state, layout, batch, storeFirsts(state.firsts, batch, count));
}

/** Writes the first values out. Those of cells with more are also put in the batch, and their number is returned. */
function copyFirsts(
  { firsts, hasMore }: State,
  output: Float64Array,
  { cells, values }: SampleBatch,
  from: number,
  to: number,
): number {
  let count = 0;
  for (let cell = from; cell < to; cell++) {
    // A sum is never -0.
    output[cell] = firsts[cell] + 0;
    if (hasMore[cell] === 0) continue;
    cells[count] = cell;
    values[count++] = firsts[cell];
  }
  return count;
}
