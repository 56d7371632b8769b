import { ticks as roundValues } from 'd3-array';
import type { Example, RampScale } from '../../steps/image/color-scale.js';
import { DAY } from '../../core/util.js';
import { positionOf, valueAtPosition } from '../shared/color-position.js';
import { formatNumber } from '../shared/format.js';
import type { Tick } from './ticks.js';

/** Under eq_hist, how far along the bar to look for a round value. */
const TOLERANCE = 0.015;

/** For a bar of milliseconds: writes a time or a duration, cut to a whole multiple of `step`. */
export type TimeLabels = (value: number, step: number) => string;

const TIME_STEPS = [DAY, 3_600_000, 60_000, 1000, 1];

/** Values to label along a colour bar `length` pixels long, each at the position of its own colour. */
export function colorbarTicks(scale: RampScale, length: number, times?: TimeLabels): Tick[] {
  if (scale.low === scale.high) return labelled([{ value: scale.high, position: 0.5 }], times);
  const count = Math.max(2, Math.floor(length / 56));
  const candidates = scale.how === 'eq_hist' ? rankedTicks(scale.examples, count) : curveTicks(scale, count);
  const kept = [
    { value: scale.high, position: 1 },
    { value: scale.low, position: scale.center === undefined ? (scale.examples[0]?.position ?? 0) : 0 },
  ];
  if (scale.center !== undefined) kept.push({ value: scale.center, position: 0.5 });
  for (const tick of candidates) {
    if (kept.every((other) => Math.abs(other.position - tick.position) * length >= 20)) kept.push(tick);
  }
  return labelled(
    kept.sort((a, b) => a.position - b.position),
    times,
  );
}

/** Enough digits to tell the labels apart. */
function labelled(ticks: Example[], times?: TimeLabels): Tick[] {
  if (times) {
    const gaps = ticks.slice(1).map(({ value }, i) => value - ticks[i].value);
    const step = TIME_STEPS.find((each) => gaps.length > 0 && gaps.every((gap) => gap >= 10 * each)) ?? 0;
    return ticks.map(({ value, position }) => ({ position, label: times(value, step) }));
  }
  for (let digits = 3; ; digits++) {
    const labels = ticks.map(({ value }) => formatNumber(value, digits));
    if (new Set(labels).size === labels.length || digits === 15)
      return ticks.map(({ position }, i) => ({ position, label: labels[i] }));
  }
}

/** The number with the fewest digits between two others. */
function roundest(low: number, high: number): number | undefined {
  if (low <= 0 && high >= 0) return 0;
  let step = 10 ** Math.ceil(Math.log10(Math.max(-low, high)));
  for (let digits = 0; digits < 16; digits++) {
    for (const unit of [step, step / 2]) {
      const value = Number((Math.ceil(low / unit) * unit).toPrecision(15));
      if (value >= low && value <= high) return value;
    }
    step /= 10;
  }
  return undefined;
}

function curveTicks(scale: RampScale, count: number): Example[] {
  const { how, low, high } = scale;
  const valueAt = (position: number): number => valueAtPosition(scale, position);
  const values =
    how === 'linear'
      ? roundValues(low, high, count)
      : Array.from({ length: count - 1 }, (_, i) =>
          roundest(valueAt((i + 0.7) / count), valueAt((i + 1.3) / count)),
        );
  return values
    .filter((value) => value !== undefined)
    .map((value) => ({ value, position: positionOf(scale, value) }));
}

/** Under eq_hist only some values' positions are known. A round value is used where those around it lie close together. */
function rankedTicks(examples: Example[], count: number): Example[] {
  if (examples.length === 0) return [];
  return Array.from({ length: count - 1 }, (_, i) => {
    const distance = ({ position }: Example): number => Math.abs(position - (i + 1) / count);
    const nearest = examples.reduce((best, each) => (distance(each) < distance(best) ? each : best));
    const around = examples.filter(({ position }) => Math.abs(position - nearest.position) <= TOLERANCE);
    const whole = around.every(({ value }) => Number.isInteger(value));
    const value = roundest(around[0].value, around[around.length - 1].value) ?? nearest.value;
    if (whole && !Number.isInteger(value)) return nearest;
    return { value, position: (around.findLast((each) => each.value <= value) ?? nearest).position };
  });
}
