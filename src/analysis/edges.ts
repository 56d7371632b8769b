import type { Range } from '../pipeline/kinds.js';
import { fromFraction, type CheckedView, type Scale } from '../pipeline/view.js';

export const ascending = ([a, b]: Range): Range => (a <= b ? [a, b] : [b, a]);

/** Equal on the scale. On a linear one these are NumPy's edges. */
export function equalEdges([low, high]: Range, count: number, scale: Scale = 'linear'): number[] {
  const at = (i: number): number =>
    scale === 'linear' ? low + i * ((high - low) / count) : fromFraction(i / count, [low, high], scale);
  const edges = Array.from({ length: count + 1 }, (_, i) => (i === 0 ? low : i === count ? high : at(i)));
  return [...new Set(edges)];
}

/** The next float64 below a value, or with a `side` of 1 above it. With it a closed range can leave that value out. */
export function nextTo(value: number, side: -1 | 1): number {
  if (value === 0) return side * Number.MIN_VALUE;
  const float = Float64Array.of(value);
  new BigInt64Array(float.buffer)[0] += BigInt(side * Math.sign(value));
  return float[0];
}

/** A range of one value is widened as NumPy widens it. */
export function widened([low, high]: Range, scale: Scale): Range {
  if (low < high) return [low, high];
  const margin = Math.max(0.5, Math.abs(low) * 2 ** -30);
  return scale === 'log' ? [low / Math.sqrt(10), high * Math.sqrt(10)] : [low - margin, high + margin];
}

/** All of a view that a step may depend on, and so all that its cached result goes by. */
export type Seen = Partial<CheckedView>;

/** The range and the scale that a step is to cover, where its options or the view say. */
export function followed(
  { range, follow }: { range?: Range; follow: 'x' | 'y' | 'none' },
  view: Seen,
): { range?: Range; scale: Scale } {
  const given = range ?? (follow === 'none' ? undefined : view[`${follow}Range`]);
  const isLog = follow !== 'none' && view[`${follow}Scale`] === 'log' && (!given || Math.min(...given) > 0);
  return { range: given && ascending(given), scale: isLog ? 'log' : 'linear' };
}

/** The number of items of an ascending sequence that are below a value. */
export function countBelow(length: number, at: (index: number) => number, value: number): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (at(middle) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
