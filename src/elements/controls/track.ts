// The stops of a slider or a player.
import { clamp, DAY } from '../../core/util.js';
import { indexAmong } from '../../params/rules/choices.js';
import type { TimeUnit } from '../../params/types.js';
import type { Field } from './field.js';

/** Values in order, numbered from 0 to `last`. */
export interface Track {
  last: number;
  valueAt(stop: number): unknown;
  /** A fraction for a value between stops. */
  stopOf(value: unknown): number;
}

const MILLISECONDS = { second: 1000, minute: 60_000, hour: 3_600_000, day: DAY, week: 7 * DAY };
const MONTHS = { month: 1, year: 12 };

/** Undefined for a field without two ends. */
export function trackOf(field: Field): Track | undefined {
  const { type, choices, step, min = -Infinity, max = Infinity } = field;
  if (choices && (type === 'choice' || type === 'colormap'))
    return {
      last: choices.length - 1,
      valueAt: (stop) => choices[stop],
      stopOf: (value) => indexAmong(choices, value),
    };
  const [from, to] = [field.softMin ?? min, field.softMax ?? max].map((end) => clamp(end, min, max));
  if (!Number.isFinite(to - from) || to < from) return undefined;
  if (type === 'date' || type === 'dateRange') return timeTrack(from, to, step ?? 'day');
  if (type !== 'number' && type !== 'integer' && type !== 'range') return undefined;
  return evenTrack(from, to, (step as number | undefined) ?? (type === 'integer' ? 1 : roundStep(to - from)));
}

/** The power of ten that gives from 100 to 1,000 steps. */
const roundStep = (span: number): number => (span > 0 ? Number(`1e${Math.floor(Math.log10(span)) - 2}`) : 1);

function decimalsOf(value: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return clamp((digits.split('.')[1] ?? '').length - Number(exponent), 0, 100);
}

/** The end is the last stop, even if it is less than a whole step after the one before. */
function stopFinder(end: number, last: number, stepsTo: (value: number) => number): Track['stopOf'] {
  return (value) => {
    if (value === null) return -1;
    return Number(value) === end ? last : stepsTo(Number(value));
  };
}

function evenTrack(from: number, to: number, step: number): Track {
  // Three steps of 0.1 must be 0.3, and must count as three.
  const decimals = Math.max(decimalsOf(from), decimalsOf(step));
  const valueAt = (stop: number): number => clamp(Number((from + stop * step).toFixed(decimals)), from, to);
  const stepsTo = (value: number): number => {
    const steps = (value - from) / step;
    const near = Math.round(steps) + 0;
    return Math.abs(steps - near) < 1e-3 && value === valueAt(near) ? near : steps;
  };
  const last = Math.ceil(stepsTo(to));
  return {
    last,
    valueAt: (stop) => (stop >= last ? to : valueAt(stop)),
    stopOf: stopFinder(to, last, stepsTo),
  };
}

function timeTrack(from: number, to: number, step: TimeUnit | number): Track {
  if (step === 'month' || step === 'year') return monthTrack(from, to, MONTHS[step]);
  const track = evenTrack(from, to, typeof step === 'number' ? step : MILLISECONDS[step]);
  return { ...track, valueAt: (stop) => new Date(track.valueAt(stop) as number) };
}

function monthTrack(from: number, to: number, months: number): Track {
  const monthOf = (time: number): number =>
    new Date(time).getUTCFullYear() * 12 + new Date(time).getUTCMonth();
  const timeAt = (stop: number): number => {
    const date = new Date(from);
    date.setUTCMonth(date.getUTCMonth() + stop * months);
    // The 31st has run over into the next month.
    if (date.getUTCDate() !== new Date(from).getUTCDate()) date.setUTCDate(0);
    return date.getTime();
  };
  const stepsTo = (time: number): number => {
    const near = Math.floor((monthOf(time) - monthOf(from)) / months);
    return near + Math.sign(time - timeAt(near)) / 2;
  };
  const last = Math.ceil(stepsTo(to));
  return {
    last,
    valueAt: (stop) => new Date(Math.min(timeAt(stop), to)),
    stopOf: stopFinder(to, last, stepsTo),
  };
}
