// The number formats of a reduction's samples, which decide how wide its sums must be.
import { exponentOf } from '../../core/floats.js';
import { Numbers } from '../../core/table/numbers.js';
import type { ReductionPlan } from './plan.js';

const FULL_COVERAGE = new Numbers(Float32Array.of(1));

/** `like` is the column whose range the samples have. `computed` samples are interpolated or weighted from it. */
export function samplesOf({ value, corners, smoothing }: ReductionPlan): {
  wide: boolean;
  computed: boolean;
  like?: Numbers;
} {
  if (corners) return { wide: true, computed: true, like: corners };
  if (smoothing?.weighs === 'coverage') return { wide: false, computed: true, like: FULL_COVERAGE };
  return { wide: value?.wide ?? false, computed: smoothing?.weighs === 'product', like: value };
}

/** The most bits of one value that a sum must keep. */
export const MAX_WINDOW = 127;

/** The bits in which the samples' values lie: from 2^unit, `window` of them. */
export function bitsSpanned(plan: ReductionPlan): { unit: number; window: number } {
  const { wide, computed, like } = samplesOf(plan);
  const { min, max, minMagnitude, integers } = (like as Numbers).extent;
  if (minMagnitude === Infinity) return { unit: 0, window: 1 };
  const lowestDigit = exponentOf(minMagnitude) + (wide ? 0 : 53 - 24);
  let unit = integers ? Math.max(lowestDigit, 0) : lowestDigit;
  // A computed value may be a small part of the smallest, or round to just above the largest.
  if (computed) unit = lowestDigit - 8;
  return { unit, window: exponentOf(Math.max(-min, max)) + 53 + Number(computed) - unit };
}
