// eq_hist, in the bins that image/histogram-layout.wgsl describes, so that both backends give the same ranks.
import { inSlices } from '../../../core/pace.js';
import { clamp } from '../../../core/util.js';
import type { Work } from '../../../cpu/worker/commands.js';
import type { Memory } from '../../../cpu/worker/memory.js';
import { HISTOGRAM } from '../shade-plan.js';
import type { Levels } from './levels.js';
import { shareOf, type Placing } from './placing.js';

const { CROWDED, DEPTH } = HISTOGRAM;
const ROOT = 65_536;
/** Plain counts have a bin each up to here, and then 2,048 for each doubling. */
const EXACT_BINS = 32_768;
const NODE = 256;

/** By slot. The root's bins have slots 1 to ROOT, and the parts of cut bins follow. */
interface Bins {
  counts: Int32Array;
  lastPixels: Int32Array;
  /** Whether it holds different values. */
  mixed: Uint8Array;
}

/** With `weights`, each pixel stands for so many that have its value. */
export function* placeByRank(
  memory: Memory,
  levels: Levels,
  rescale: boolean,
  slots: Int32Array,
  weights?: Float64Array,
): Work<Placing> {
  const { values } = levels;
  const bins = {
    counts: new Int32Array(memory.zeroed(4 * (ROOT + 1))),
    lastPixels: new Int32Array(memory.take(4 * (ROOT + 1))).fill(-1),
    mixed: new Uint8Array(memory.zeroed(ROOT + 1)),
  };
  yield* inSlices(0, slots.length, (from, to) =>
    values instanceof Uint32Array
      ? binCounts(levels, values, bins, slots, from, to)
      : binFloats(levels, values, bins, slots, from, to),
  );
  const counts = weights ? new Float64Array(ROOT + 1) : bins.counts;
  weights?.forEach((weight, pixel) => (counts[slots[pixel]] += weight));
  const sizeOf = (pixels: number[]): number =>
    weights ? pixels.reduce((sum, pixel) => sum + weights[pixel], 0) : pixels.length;
  const filled = weights?.reduce((sum, weight) => sum + weight, 0) ?? slots.length - counts[0];
  const crowd = Math.floor(filled / CROWDED);
  const members = yield* gatherCrowded(counts, bins.mixed, crowd, slots);

  // Slots are ranked in the order of their values, so each rank is the total so far.
  const ranks = new Float64Array(memory.take(8 * (ROOT + 1)));
  const parts = { ranks: [] as number[], lastPixels: [] as number[] };
  let rank = 0;
  let lowestRank = 0;
  let distinct = 0;
  const rankNext = (count: number): number => {
    lowestRank ||= count;
    distinct++;
    rank += count;
    return rank;
  };
  for (let slot = 1; slot <= ROOT; slot++) {
    if (counts[slot] === 0) continue;
    const pixels = bins.mixed[slot] ? members.get(slot) : undefined;
    if (!pixels) {
      ranks[slot] = rankNext(counts[slot]);
      continue;
    }
    bins.lastPixels[slot] = -1;
    for (const part of cut(levels, pixels, (part) => sizeOf(part) > crowd, 0)) {
      const own = ROOT + parts.ranks.push(rankNext(sizeOf(part)));
      parts.lastPixels.push(part[part.length - 1]);
      for (const pixel of part) slots[pixel] = own;
    }
    yield;
  }

  let stretch = levels.centered ? filled : filled - lowestRank;
  if (rescale) stretch = Math.min(stretch * Math.max(1.5 - (0.5 * (distinct - 2)) / 98, 1), filled);
  const positions = extended(ranks, parts.ranks);
  const lastPixels = extended(bins.lastPixels, parts.lastPixels);
  placeRanks(positions, lastPixels, filled, Math.max(stretch, 1));
  return { slots, positions, lastPixels };
}

function placeRanks(ranks: Float64Array, lastPixels: Int32Array, filled: number, stretch: number): void {
  for (let slot = 1; slot < ranks.length; slot++)
    if (lastPixels[slot] >= 0) ranks[slot] = Math.max(1 - (filled - ranks[slot]) / stretch, 0);
}

function extended<T extends Float64Array | Int32Array>(values: T, more: number[]): T {
  if (more.length === 0) return values;
  const all = new (values.constructor as new (length: number) => T)(values.length + more.length);
  all.set(values);
  all.set(more, values.length);
  return all;
}

const bits = new DataView(new ArrayBuffer(8));

function binCounts(
  { low }: Levels,
  values: Uint32Array,
  bins: Bins,
  slots: Int32Array,
  from: number,
  to: number,
): void {
  const { counts, lastPixels, mixed } = bins;
  const below = (low - 1) | 0;
  for (let pixel = from; pixel < to; pixel++) {
    const count = values[pixel] | 0;
    let slot = (count - below) & -+(count !== 0);
    if (slot >>> 0 > EXACT_BINS) {
      bits.setFloat32(0, values[pixel] - low);
      slot = 1 + Math.min(EXACT_BINS + ((bits.getInt32(0) - 0x47000000) >> 12), ROOT - 1);
      if (counts[slot] > 0 && values[lastPixels[slot]] !== values[pixel]) mixed[slot] = 1;
    }
    slots[pixel] = slot;
    counts[slot]++;
    lastPixels[slot] = pixel;
  }
}

function binFloats(
  levels: Levels,
  values: Float64Array,
  bins: Bins,
  slots: Int32Array,
  from: number,
  to: number,
): void {
  const { counts, lastPixels, mixed } = bins;
  const { low, high } = levels;
  for (let pixel = from; pixel < to; pixel++) {
    const value = values[pixel];
    const slot = value === value ? 1 + Math.min((shareOf(value, low, high) * ROOT) | 0, ROOT - 1) : 0;
    if (slot > 0 && mixed[slot] === 0 && counts[slot] > 0 && values[lastPixels[slot]] !== value)
      mixed[slot] = 1;
    slots[pixel] = slot;
    counts[slot]++;
    lastPixels[slot] = pixel;
  }
}

/** The pixels of each bin that must be cut again. */
function* gatherCrowded(
  counts: Int32Array | Float64Array,
  mixed: Uint8Array,
  crowd: number,
  slots: Int32Array,
): Work<Map<number, number[]>> {
  const members = new Map<number, number[]>();
  for (let slot = mixed.indexOf(1); slot >= 0; slot = mixed.indexOf(1, slot + 1)) {
    if (counts[slot] > crowd) members.set(slot, []);
    else mixed[slot] = 0;
  }
  yield* inSlices(0, members.size > 0 ? slots.length : 0, (from, to) => {
    for (let pixel = from; pixel < to; pixel++)
      if (mixed[slots[pixel]]) members.get(slots[pixel])?.push(pixel);
  });
  return members;
}

/** One word of an integer that sorts as a pixel's level does: 0 for the high word, and 4 for the low. */
function keyWord({ values, low, high }: Levels, pixel: number, word: number): number {
  if (values instanceof Uint32Array) return word === 0 ? 0 : values[pixel] | 0;
  bits.setFloat64(0, clamp(values[pixel], low, high) + 0);
  return bits.getInt32(word) ^ ((bits.getInt32(0) >> 31) | (word === 0 ? 1 << 31 : 0));
}

/** Splits a crowded bin by the highest eight bits in which its levels differ. The parts come in ascending order. */
function cut(
  levels: Levels,
  pixels: number[],
  isCrowded: (pixels: number[]) => boolean,
  depth: number,
): number[][] {
  if (depth === DEPTH || !isCrowded(pixels)) return [pixels];
  const [high, low] = [0, 4].map((word) => {
    const first = keyWord(levels, pixels[0], word);
    return pixels.reduce((differing, pixel) => differing | (keyWord(levels, pixel, word) ^ first), 0);
  });
  if ((high | low) === 0) return [pixels];
  const shift = Math.max(56 - (high ? Math.clz32(high) : 32 + Math.clz32(low)), 0);
  const parts = Array.from({ length: NODE }, (): number[] => []);
  for (const pixel of pixels) {
    const upper = keyWord(levels, pixel, 0);
    const shifted =
      shift >= 32
        ? upper >>> (shift - 32)
        : (keyWord(levels, pixel, 4) >>> shift) | ((upper << 1) << (31 - shift));
    parts[shifted & (NODE - 1)].push(pixel);
  }
  return parts.flatMap((part) => (part.length > 0 ? cut(levels, part, isCrowded, depth + 1) : []));
}
