import { ticks } from 'd3-array';
import type { Range } from '../../core/options/types.js';

/** A count becomes about that many round values strictly inside a range. fields/levels.wgsl does the same. */
export function levelsOf(levels: number | number[], [low, high]: Range): number[] {
  if (typeof levels !== 'number') return levels;
  return low < high ? ticks(low, high, levels).filter((level) => level > low && level < high) : [];
}
