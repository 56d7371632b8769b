// From a state that was folded on the page to the cells that a backend would have made of the same rows.
import { inSlices } from '../../../core/pace.js';
import { reductionFor } from '../../reductions/cpu/index.js';
import type { ReductionOrder, SumsOrder } from '../../reductions/cpu/orders.js';
import { layoutOf } from '../../reductions/cpu/sums-layout.js';
import type { ReductionPlan } from '../../reductions/plan.js';
import type { SumsWords } from '../../reductions/sums.gpu.js';
import { freshMemory } from './row-folder.js';

/** As the CPU backend finishes it. Only sums can come out otherwise on a GPU, in their last bit. */
export function* finish(
  state: ArrayBuffer,
  order: ReductionOrder,
  { lookup }: ReductionPlan,
): Generator<unknown, ArrayBuffer> {
  const cells = yield* reductionFor(order).finish(state, freshMemory);
  if (!lookup) return cells;
  const rows = new Int32Array(cells);
  const found = new Float64Array(rows.length);
  yield* inSlices(0, rows.length, (from, to) => {
    for (let cell = from; cell < to; cell++) found[cell] = rows[cell] < 0 ? NaN : lookup.values[rows[cell]];
  });
  return found.buffer;
}

const WORD = 2 ** 32;

/** The same sums as reductions/sums-layout.wgsl holds them, so that the GPU can round them in its own way. */
export function* toGpuWords(
  state: ArrayBuffer,
  order: SumsOrder,
  { unit, sumWords, squareWords }: SumsWords,
): Generator<void, Uint32Array> {
  const layout = layoutOf(order);
  const { stride, digits, base, squares } = layout;
  const cells = new Float64Array(state);
  const size = 2 + sumWords + squareWords;
  const words = new Uint32Array(order.cells * size);
  const worth = 2 ** (layout.unit - unit);
  const convert = (from: number, to: number): void => {
    for (let cell = from; cell < to; cell++) {
      const at = cell * stride;
      const sum = cell * size + 2;
      if (cells[at] === 0) continue;
      words[cell * size] = cells[at];
      for (let i = 0, each = worth; i < digits; i++, each /= base)
        addInteger(words, sum, sumWords, cells[at + 1 + i] * each);
      for (let i = 0, each = worth * worth * base; squares > 0 && i < 2 * digits; i++, each /= base)
        addInteger(words, sum + sumWords, squareWords, cells[at + squares + i] * each);
    }
  };
  yield* inSlices(0, order.cells, convert, 2 ** 12);
  return words;
}

/** Adds a whole number of any size to some words, which hold one in two's complement from its lowest up. */
function addInteger(words: Uint32Array, first: number, count: number, integer: number): void {
  let rest = integer;
  let carry = 0;
  for (let word = first; word < first + count; word++) {
    const high = Math.floor(rest / WORD);
    const sum = words[word] + (rest - high * WORD) + carry;
    words[word] = sum;
    carry = sum >= WORD ? 1 : 0;
    rest = high;
  }
}
