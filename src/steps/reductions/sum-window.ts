// The bits in which a reduction's samples lie, which decide how wide its sums must be.
import { exponentOf } from '../../core/floats.js';
import type { Numbers } from '../../core/table/numbers.js';
import type { ReductionPlan } from './plan.js';
import { samplesOf } from './sample-bits.js';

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
