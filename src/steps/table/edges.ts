import type { Range } from '../../core/options/types.js';
import { fromFraction, type Scale } from '../../core/view.js';

/** Equal on the scale. On a linear one these are NumPy's edges. */
export function equalEdges([low, high]: Range, count: number, scale: Scale = 'linear'): number[] {
  const at = (i: number): number =>
    scale === 'linear' ? low + i * ((high - low) / count) : fromFraction(i / count, [low, high], scale);
  const edges = Array.from({ length: count + 1 }, (_, i) => (i === 0 ? low : i === count ? high : at(i)));
  return [...new Set(edges)];
}

/** A range of one value is widened as NumPy widens it. */
export function widened([low, high]: Range, scale: Scale): Range {
  if (low < high) return [low, high];
  const margin = Math.max(0.5, Math.abs(low) * 2 ** -30);
  return scale === 'log' ? [low / Math.sqrt(10), high * Math.sqrt(10)] : [low - margin, high + margin];
}
