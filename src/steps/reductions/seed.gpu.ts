// Brings states that were merged on the host, in the CPU's layouts, into the GPU's. The GPU then finishes them together
// with its own samples, so the result is that of a full scan to the last bit.
import selectMerge from '../../../shaders/reductions/select-merge.wgsl';
import { inSlices, paced } from '../../core/pace.js';
import type { Job } from '../../gpu/job.js';
import type { Constants } from '../../gpu/shader.js';
import type { Band } from '../glyphs/gpu/aggregation-pass.js';
import type { Seed } from '../glyphs/scene.js';
import type { SelectOrder, SumsOrder } from './cpu/orders.js';
import { layoutOf } from './cpu/sums-layout.js';
import { EMPTY, signOf } from './states/select.js';

/** Adds a seed to the state of a band. */
export type Seeding = (band: Band, state: GPUBuffer) => void;

const SLICE = 2 ** 14;
const WORD = 2 ** 32;
/** These must match reductions/sums-layout.wgsl. */
const SUM = 2;
const PLUS_INFINITY = 0x20000;
const MINUS_INFINITY = 0x40000;

interface WordLayout {
  window: number;
  sumWords: number;
  squareWords: number;
}

/** It must come before any fold. */
export async function seedSums(job: Job, seed: Seed, layout: WordLayout): Promise<Seeding> {
  const order = seed.order as SumsOrder;
  const digits = (await seed.states()) as Float64Array;
  const stride = SUM + layout.sumWords + layout.squareWords;
  const words = new Uint32Array(order.cells * stride);
  await paced(
    inSlices(0, order.cells, (from, to) => writeSums(digits, order, words, layout, from, to), SLICE),
  );
  return ({ firstCell, cells }, state) => {
    const own = words.subarray(firstCell * stride, (firstCell + cells) * stride);
    job.copy(job.upload(own), 0, state, 0, own.byteLength);
  };
}

function writeSums(
  digits: Float64Array,
  order: SumsOrder,
  words: Uint32Array,
  { window, sumWords, squareWords }: WordLayout,
  from: number,
  to: number,
): void {
  const { stride, squares } = layoutOf(order);
  const sum = new Regrouping(order.digits, order.digitBits, window, sumWords);
  const square = new Regrouping(2 * order.digits, order.digitBits, 2 * window, squareWords);
  for (let cell = from; cell < to; cell++) {
    const at = cell * stride;
    if (digits[at] === 0) continue;
    const start = cell * (SUM + sumWords + squareWords);
    const highest = digits[at + 1];
    words[start] = digits[at];
    if (!Number.isFinite(highest)) {
      // NaN stands for both.
      words[start + 1] = (highest < 0 ? 0 : PLUS_INFINITY) | (highest > 0 ? 0 : MINUS_INFINITY);
      continue;
    }
    sum.write(digits, at + 1, words, start + SUM);
    if (squares > 0) square.write(digits, at + squares, words, start + SUM + sumWords);
  }
}

/** Turns an integer of signed digits, from the highest down, into words of two's complement, from the lowest up. */
class Regrouping {
  /** For each digit: the word that it starts in, and what it is worth there. */
  readonly #starts: Int32Array;
  readonly #worths: Float64Array;
  /** What has been added to each word, before carrying. */
  readonly #limbs: Float64Array;
  readonly #words: number;

  /** The highest digit is worth 2^(bits - digitBits). */
  constructor(digits: number, digitBits: number, bits: number, words: number) {
    const shifts = Array.from({ length: digits }, (_, i) => bits - digitBits * (i + 1));
    this.#starts = Int32Array.from(shifts, (shift) => Math.max(shift, 0) >> 5);
    this.#worths = Float64Array.from(shifts, (shift, i) => 2 ** (shift - 32 * this.#starts[i]));
    this.#limbs = new Float64Array(Math.max(words, this.#starts[0] + 2));
    this.#words = words;
  }

  write(digits: Float64Array, from: number, words: Uint32Array, to: number): void {
    const starts = this.#starts;
    const limbs = this.#limbs;
    for (let i = 0; i < starts.length; i++) {
      // A digit is the sum of fewer than 2^53 units, and a limb must stay below that too.
      const value = digits[from + i] * this.#worths[i];
      const high = Math.floor(value / WORD);
      const higher = Math.floor(high / WORD);
      limbs[starts[i]] += value - high * WORD;
      limbs[starts[i] + 1] += high - higher * WORD;
      if (starts[i] + 2 < this.#words) limbs[starts[i] + 2] += higher;
    }
    for (let word = 0, carry = 0; word < this.#words; word++) {
      const total = limbs[word] + carry;
      carry = Math.floor(total / WORD);
      words[to + word] = total - carry * WORD;
      limbs[word] = 0;
    }
  }
}

/** It must come after the last fold, since a fold settles a key one word at a time. */
export async function seedKeys(job: Job, seed: Seed, constants: Constants): Promise<Seeding> {
  const order = seed.order as SelectOrder;
  const keys = (await seed.states()) as Float64Array;
  const samples = new Uint32Array(3 * order.cells * order.n);
  const write = (from: number, to: number): void =>
    writeSamples(keys, order, constants.VALUE_WIDE === true, samples, from, to);
  await paced(inSlices(0, order.cells * order.n, write));
  return ({ firstCell, cells }, state) => {
    const own = samples.subarray(3 * order.n * firstCell, 3 * order.n * (firstCell + cells));
    job.dispatch({ shaders: [selectMerge], constants }, { cells, state, samples: job.upload(own) }, cells);
  };
}

/** As reductions/select-merge.wgsl reads them. */
function writeSamples(
  keys: Float64Array,
  order: SelectOrder,
  wide: boolean,
  samples: Uint32Array,
  from: number,
  to: number,
): void {
  const sign = signOf(order);
  const bits = new DataView(samples.buffer);
  for (let slot = from; slot < to; slot++) {
    const rank = keys[2 * slot];
    const tie = keys[2 * slot + 1];
    if (rank === EMPTY && tie === EMPTY) continue;
    samples[3 * slot] = 1 + (order.byRow ? sign * rank : -tie);
    const value = order.byRow ? tie : sign * rank;
    if (wide) bits.setFloat64(12 * slot + 4, value, true);
    else bits.setFloat32(12 * slot + 8, value, true);
  }
}
