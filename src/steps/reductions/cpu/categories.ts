// The folds that keep no layer for each category, on a worker. A sample's value is its category's number.
import { inSlices } from '../../../core/pace.js';
import type { Work } from '../../../cpu/worker/commands.js';
import { mergeCounts } from '../states/count.js';
import { addColor, mergeMixes, MIX_DEPTH } from '../states/mix.js';
import type { MixOrder, OnePixelOrder } from './orders.js';
import type { Reducer, SampleBatch } from './reduction.js';

/** These states are also their results. */
// eslint-disable-next-line require-yield
function* asItIs(state: ArrayBuffer): Work<ArrayBuffer> {
  return state;
}

export function mixing({ cells: pixels, colors }: MixOrder): Reducer {
  const stateBytes = 4 * MIX_DEPTH * pixels;
  return {
    stateBytes,
    start(memory, seed) {
      const state = seed ?? memory.zeroed(stateBytes);
      const words = new Uint32Array(state);
      const palette = Int32Array.from(colors);
      return {
        needsRows: false,
        fold: (batch, count) => addColors(words, palette, batch, count),
        end: () => asItIs(state),
      };
    },
    merge: (state, other) =>
      inSlices(0, pixels, (from, to) => mergeMixes(new Uint32Array(state), new Uint32Array(other), from, to)),
    finish: asItIs,
  };
}

function addColors(words: Uint32Array, palette: Int32Array, batch: SampleBatch, count: number): void {
  const { cells, values } = batch;
  for (let i = 0; i < count; i++) addColor(words, cells[i], palette[values[i] | 0], 1);
}

export function countingOnePixel({ pixel, layers }: OnePixelOrder): Reducer {
  return {
    stateBytes: 4 * layers,
    start(memory) {
      const state = memory.zeroed(4 * layers);
      const counts = new Uint32Array(state);
      return {
        needsRows: false,
        fold({ cells, values }, count) {
          for (let i = 0; i < count; i++) if (cells[i] === pixel) counts[values[i] | 0]++;
        },
        end: () => asItIs(state),
      };
    },
    merge: (state, other) =>
      inSlices(0, layers, (from, to) =>
        mergeCounts(new Uint32Array(state), new Uint32Array(other), from, to),
      ),
    finish: asItIs,
  };
}
