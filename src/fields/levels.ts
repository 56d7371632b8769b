import { scaleLinear } from 'd3-scale';
import type { Range } from '../pipeline/kinds.js';

/** A count becomes about that many round values strictly inside a range. fields/levels.wgsl does the same. */
export function levelsOf(levels: number | number[], [low, high]: Range): number[] {
  if (typeof levels !== 'number') return levels;
  return low < high
    ? scaleLinear([low, high], [0, 1])
        .ticks(levels)
        .filter((level) => level > low && level < high)
    : [];
}
