// The number formats of a reduction's samples.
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
