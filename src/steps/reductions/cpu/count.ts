// Counts on a worker. Their state is also their result.
import { inSlices } from '../../../core/pace.js';
import type { CountOrder } from './orders.js';
import { finishCounts, mergeCounts } from '../states/count.js';
import type { Reducer } from './reduction.js';

export function counting(order: CountOrder): Reducer {
  const { cells } = order;
  return {
    stateBytes: 4 * cells,
    start(memory, seed) {
      const counts = new Uint32Array(seed ?? memory.zeroed(4 * cells));
      let changes: Int32Array | undefined;
      return {
        needsRows: false,
        counts,
        fold: (batch, count) => addOnes(counts, batch.cells, count),
        changes: (perRow) => (changes ??= new Int32Array(memory.zeroed(4 * (cells + perRow)))),
        *end() {
          const spans = changes;
          if (spans) yield* inSlices(0, cells, (from, to) => addChanges(counts, spans, from, to));
          return counts.buffer;
        },
      };
    },
    merge: (state, other) =>
      inSlices(0, cells, (from, to) => mergeCounts(new Uint32Array(state), new Uint32Array(other), from, to)),
    *finish(state) {
      if (order.once)
        yield* inSlices(0, cells, (from, to) => finishCounts(order, new Uint32Array(state), from, to));
      return state;
    },
  };
}

function addOnes(counts: Uint32Array, cells: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) counts[cells[i]]++;
}

function addChanges(counts: Uint32Array, changes: Int32Array, from: number, to: number): void {
  const perRow = changes.length - counts.length;
  for (let cell = from; cell < to; cell++) {
    counts[cell] += changes[cell];
    changes[cell + perRow] += changes[cell];
  }
}
