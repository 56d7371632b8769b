// The last step of a sum, mean, variance or standard deviation on the host. Every fold ends here, however it adds up.
// shaders/reductions/moments.wgsl does the same on the GPU.
import { productError } from '../../core/rounding-errors.js';
import type { Summing } from './measure.js';

/**
 * `total` is the sum of the values or, if the measure has `squares`, of their squared deviations from their mean.
 * `rest` is what rounding took from it, where the fold knows that. `weight` is the number of values, or their weight.
 */
export function finishMoments(measure: Summing, total: number, rest: number, weight: number): number {
  let result = measure.divides && weight !== 1 ? divide(total, rest, weight) : total;
  // Rounding can leave the deviations of equal values just below 0.
  if (measure.squares) result = Math.max(result, 0);
  return measure.root ? Math.sqrt(result) : result;
}

/** (high + low) / divisor, rounded once. */
export function divide(high: number, low: number, divisor: number): number {
  const quotient = high / divisor;
  return low === 0 ? quotient : quotient + quotientError(high, low, divisor);
}

/** What `high / divisor` lacks of (high + low) / divisor. It is 0 where the numbers are too large to tell. */
export function quotientError(high: number, low: number, divisor: number): number {
  const quotient = high / divisor;
  return (high - quotient * divisor - productError(quotient, divisor) + low) / divisor || 0;
}
