// Whole numbers and other evenly spaced values fall unevenly into pixels, which shows as stripes. Bins that each hold
// the same number of steps do not.
import { derive } from './derived.js';
import { ascending, type Range } from './options/types.js';
import type { Numbers } from './table/numbers.js';
import { scramble } from './util.js';

/** The values are `origin` plus whole multiples of `step`. */
export interface Spacing {
  origin: number;
  step: number;
}

/** A sample is enough: a value that lies off the steps still falls in the right bin. */
const SAMPLE_SIZE = 2 ** 14;
/** As a share of a step. It allows for values such as thirds that were written with few digits. */
const TOLERANCE = 0.05;
/** Fewer different values are more likely codes than measurements, or evenly spaced by chance. */
const MIN_VALUES = 4;
/** With more steps than this in a pixel, one more or less does not show. */
const MAX_STEPS_PER_BIN = 64;

export function spacingOf(numbers: Numbers): Spacing | undefined {
  return derive([numbers], 'spacing', () => ({ spacing: findSpacing(distinctSample(numbers.values)) }))
    .spacing;
}

/** Ascending. The rows are picked at random, since a stride could keep in step with a pattern in them. */
function distinctSample(values: ArrayLike<number>): Float64Array {
  const found = new Set<number>();
  for (let i = 0; i < Math.min(values.length, SAMPLE_SIZE); i++) {
    const value = values[values.length > SAMPLE_SIZE ? scramble(i) % values.length : i];
    if (Number.isFinite(value)) found.add(value);
  }
  return Float64Array.from(found).sort();
}

function findSpacing(values: Float64Array): Spacing | undefined {
  // Values such as 0.1 + 0.2 and 0.3 stand for the same step.
  const noise = 1e-9 * (values[values.length - 1] - values[0]);
  const gaps = values
    .subarray(1)
    .map((value, i) => value - values[i])
    .filter((gap) => gap > noise);
  if (gaps.length + 1 < MIN_VALUES) return undefined;
  let step = Math.min(...gaps);
  // Rounding makes the least gap a little wrong. Each value further from the first gives the step more exactly.
  const [origin] = values;
  for (const value of values) {
    const steps = Math.round((value - origin) / step);
    if (steps > 0) step = (value - origin) / steps;
  }
  const isOnStep = (value: number): boolean => {
    const steps = (value - origin) / step;
    return Math.abs(steps - Math.round(steps)) <= TOLERANCE;
  };
  // The origin nearest to 0, so that bins stay put as rows come and go.
  return values.every(isOnStep) ? { origin: origin - Math.round(origin / step) * step, step } : undefined;
}

/**
 * Bins that cover a range of a linear axis, with their edges half way between steps. None is smaller than a pixel, so
 * none is lost on screen. Undefined if the pixels will do as they are.
 */
export function fittedBins(
  range: Range,
  pixels: number,
  { origin, step }: Spacing,
): { range: Range; bins: number } | undefined {
  const [low, high] = ascending(range);
  const stepsPerBin = Math.ceil((high - low) / pixels / step - 1e-9);
  if (stepsPerBin > MAX_STEPS_PER_BIN) return undefined;
  const width = Math.max(stepsPerBin, 1) * step;
  const anchor = origin - step / 2;
  const first = Math.floor((low - anchor) / width + 1e-9);
  const end = Math.max(Math.ceil((high - anchor) / width - 1e-9), first + 1);
  const fitted: Range = [anchor + first * width, anchor + end * width];
  return { range: range[0] > range[1] ? [fitted[1], fitted[0]] : fitted, bins: end - first };
}
