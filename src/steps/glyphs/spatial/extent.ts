// The range that a grid should cover to tell a run's points apart.
import type { Floats } from '../../../core/table/numbers.js';
import { samplePlace } from './sample.js';

/** Longer runs take their extent from a sample. */
const SAMPLED = 4096;
const sample = new Float64Array(256);
/** How many values at each end of the sample may be outliers. */
const TRIMMED = 2;

/**
 * Writes the low and high end of some finite values to `extents`, from `at` on. Far outliers are left outside, where
 * they join the outer cells and do not squash the rest.
 */
export function measureExtent(values: Floats, start: number, end: number, extents: Floats, at: number): void {
  if (end - start > SAMPLED) {
    for (let i = 0; i < sample.length; i++) sample[i] = values[start + samplePlace(i, end - start)];
    sample.sort();
    const low = sample[TRIMMED];
    const high = sample[sample.length - 1 - TRIMMED];
    if (low < high) {
      extents[at] = Math.max(sample[0], low - (high - low));
      extents[at + 1] = Math.min(sample[sample.length - 1], high + (high - low));
      return;
    }
  }
  let low = values[start];
  let high = low;
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  extents[at] = low;
  extents[at + 1] = high;
}

/** Cells in one data unit. The ends are halved because their difference could overflow. */
export const cellsPerUnit = (low: number, high: number, side: number): number =>
  high > low ? side / 2 / (high / 2 - low / 2) : 0;

/** The cell at a distance from the low end, in cells. What lies outside, or is NaN, goes to an outer one. */
export function cellAt(distance: number, last: number): number {
  if (distance >= last) return last;
  return distance > 0 ? distance | 0 : 0;
}
