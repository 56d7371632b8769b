// The state of a `by` that is only going to be shaded: for each pixel, its categories' colours added up. The state is
// also the result, a grid of counts with these layers:
//
//   0       the number of samples
//   1 to 4  the low 32 bits of the sums of red, green, blue and transparency
//   5       a byte for the high bits of each of those
//
// Transparency is 255 less alpha, so that opaque colours have one sum less to add to.
import type { Rgba } from '../../../core/color/color.js';
import type { SampleColumns, Samples, State } from './state.js';

export const MIX_DEPTH = 6;
/** Up to here a layer for each category costs little more than the sums, and other colours need no new aggregation. */
export const FEW_CATEGORIES = 16;
const WORD = 2 ** 32;

/** The four numbers that a sample adds, a byte each. */
export const packForMix = ([red, green, blue, alpha]: Rgba): number =>
  red | (green << 8) | (blue << 16) | ((255 - alpha) << 24);

function addToSum(words: Uint32Array, first: number, channel: number, amount: number): void {
  const sum = words[first + 1 + channel] + amount;
  words[first + 1 + channel] = sum;
  if (sum >= WORD || sum < 0) words[first + 5] += Math.floor(sum / WORD) << (8 * channel);
}

/** Adds `count` samples of one packed colour. */
export function addColor(words: Uint32Array, pixel: number, color: number, count: number): void {
  const first = pixel * MIX_DEPTH;
  words[first] += count;
  addToSum(words, first, 0, count * (color & 255));
  addToSum(words, first, 1, count * ((color >> 8) & 255));
  addToSum(words, first, 2, count * ((color >> 16) & 255));
  if (color >>> 24 > 0) addToSum(words, first, 3, count * (color >>> 24));
}

/** Adds the pixel that starts at `others[from]` to the one at `words[first]`. A `sign` of -1 takes it out again. */
export function mergeMix(
  words: Uint32Array,
  first: number,
  others: Uint32Array,
  from: number,
  sign = 1,
): void {
  if (others[from] === 0) return;
  words[first] += sign * others[from];
  words[first + 5] += sign * others[from + 5];
  for (let channel = 0; channel < 4; channel++)
    addToSum(words, first, channel, sign * others[from + 1 + channel]);
}

export function mergeMixes(words: Uint32Array, others: Uint32Array, from: number, to: number): void {
  for (let first = from * MIX_DEPTH; first < to * MIX_DEPTH; first += MIX_DEPTH)
    mergeMix(words, first, others, first);
}

/** The mean red, green, blue or alpha of a filled pixel. */
export function meanChannel(words: ArrayLike<number>, pixel: number, channel: number): number {
  const first = pixel * MIX_DEPTH;
  const total = words[first];
  const sum = ((words[first + 5] >>> (8 * channel)) & 255) * WORD + words[first + 1 + channel];
  return (channel === 3 ? 255 * total - sum : sum) / total;
}

export class MixState implements State {
  readonly #words: Uint32Array;
  readonly #colors: number[];

  constructor(pixels: number, colors: number[]) {
    this.#words = new Uint32Array(pixels * MIX_DEPTH);
    this.#colors = colors;
  }

  fold({ cells, rows, count }: Samples, { value, layerOf }: SampleColumns): void {
    const values = value?.values;
    for (let i = 0; i < count; i++) {
      const layer = layerOf?.(rows[i]) ?? -1;
      if (layer >= 0 && (!values || values[rows[i]] === values[rows[i]])) this.add(cells[i], layer, 1);
    }
  }

  /** Takes in samples that were counted elsewhere. */
  add(pixel: number, layer: number, count: number): void {
    addColor(this.#words, pixel, this.#colors[layer], count);
  }

  merge(other: this): void {
    mergeMixes(this.#words, other.#words, 0, this.#words.length / MIX_DEPTH);
  }

  finish(): Uint32Array {
    return this.#words;
  }
}
