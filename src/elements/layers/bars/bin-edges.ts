import { ticks as roundValues } from 'd3-array';
import { utcTicks } from 'd3-time';
import { equalEdges } from '../../../steps/table/edges.js';
import type { Range } from '../../../core/options/types.js';
import { spacingOf, type Spacing } from '../../../core/spacing.js';
import type { Numbers } from '../../../core/table/numbers.js';
import type { Scale } from '../../../core/view.js';
import type { TimeZone } from '../../../core/options/time-zone.js';

const DEFAULT_BINS = 40;
/** With more steps than this in a bin, one more or less does not show. */
const MAX_STEPS_PER_BIN = 64;
/** Bars of no more rows than this are uneven by chance anyway. */
const FEW_ROWS = 100;

/** Round edges that cover a range. Whole numbers get whole bins, and times those of the clock and the calendar. */
export function roundEdges([low, high]: Range, kind: 'number' | 'whole' | 'time', zone: TimeZone): number[] {
  const margin = (high - low) / 4;
  const count = 1.5 * DEFAULT_BINS;
  const step = kind === 'number' ? 0 : 1;
  const from = low - margin - step;
  const to = high + margin + step;
  const ticks =
    kind === 'time'
      ? utcTicks(new Date(zone.toWall(from)), new Date(zone.toWall(to)), count).map((wall) =>
          zone.fromWall(Number(wall)),
        )
      : roundValues(from, to, kind === 'whole' ? Math.min(count, to - from) : count);
  const ascending = [...new Set(ticks)].sort((a, b) => a - b);
  const edges = ascending.slice(
    Math.max(
      ascending.findLastIndex((edge) => edge <= low),
      0,
    ),
    ascending.findIndex((edge) => edge >= high) + 1,
  );
  return edges[0] <= low && edges.length > 1 ? edges : equalEdges([low, high], DEFAULT_BINS, 'linear');
}

export const logEdges = (range: Range, scale: Scale): number[] => equalEdges(range, DEFAULT_BINS, scale);

export interface ValueSteps extends Spacing {
  max: number;
  /** Unset for float32's fractions, which lie to either side of the round numbers that they stand for. */
  isExact: boolean;
}

/** Undefined unless the values are evenly spaced, and so many that most steps may have one. */
export function valueStepsOf(numbers: Numbers): ValueSteps | undefined {
  if (numbers.length <= FEW_ROWS) return undefined;
  const spacing = spacingOf(numbers);
  const { min, max, integers } = numbers.extent;
  if (!spacing || numbers.length < (max - min) / spacing.step) return undefined;
  return { ...spacing, max, isExact: integers || !(numbers.values instanceof Float32Array) };
}

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-6;

/** Bins about as wide as the round ones that each hold as many steps. Where the round ones do, they stay. */
export function fittedEdges(round: number[], [low, high]: Range, steps: ValueSteps): number[] {
  const { origin, step, max, isExact } = steps;
  const roundWidth = round[1] - round[0];
  const stepsPerBin = Math.max(Math.round(roundWidth / step), 1);
  if (stepsPerBin > MAX_STEPS_PER_BIN) return round;
  if (isExact && isWhole(roundWidth / step) && roundWidth > step / 2) {
    // The last bin also holds its upper edge, and so would have a step more than the others.
    const last = round[round.length - 1];
    if (last > max || !isWhole((last - origin) / step)) return round;
    const end = Number((last + roundWidth).toPrecision(15));
    return [...round, end > max ? end : end - step / 2];
  }
  const width = stepsPerBin * step;
  const anchor = origin - step / 2;
  const first = Math.floor((low - anchor) / width + 1e-6);
  const end = Math.max(Math.ceil((high - anchor) / width - 1e-6), first + 1);
  return Array.from({ length: end - first + 1 }, (_, i) => anchor + (first + i) * width);
}
