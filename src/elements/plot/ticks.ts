import { ticks as roundValues, tickStep } from 'd3-array';
import { format, precisionFixed } from 'd3-format';
import { utcTicks } from 'd3-time';
import { DAY } from '../../core/util.js';
import type { Range } from '../../core/options/types.js';
import { formatValue } from '../../core/format/values.js';
import type { Meaning } from '../../core/table/column.js';
import { toFraction, type Scale } from '../../core/view.js';
import { formatNumber } from '../shared/format.js';
import { UTC, type TimeZone } from '../../core/options/time-zone.js';

export interface Tick {
  /** From 0 to 1 along the axis. */
  position: number;
  label: string;
}

export interface Ticks {
  ticks: Tick[];
  /** What the labels leave out, such as the day when they show hours. */
  context?: string;
}

interface TickStyle {
  zone?: TimeZone;
  unit?: Meaning['unit'];
  formatter?: (value: number) => string;
}

const MAX_TIME = 8.64e15;
const MAX_NAME = 18;
/** Of each power of ten on a log axis, as room allows. */
const MULTIPLES = [
  [1, 2, 3, 5, 7],
  [1, 2, 5],
  [1, 3],
];

/** At the right end of an axis, a label ends at its tick instead of being centred on it. */
export const isAtEnd = ({ position }: Pick<Tick, 'position'>): boolean => position > 0.97;

/** Round values along an axis `length` pixels long, few enough that their labels keep apart. */
export function axisTicks(
  range: Range,
  scale: Scale,
  time: boolean,
  length: number,
  horizontal: boolean,
  { zone = UTC, unit, formatter }: TickStyle = {},
): Ticks {
  const isTime = time && scale === 'linear' && range.every((value) => Math.abs(value) < MAX_TIME);
  const low = Math.min(...range);
  const high = Math.max(...range);
  const valuesFor = (count: number): Values => {
    if (isTime) return timeValues(low, high, count, zone);
    const plain = (scale === 'log' ? logValues : linearValues)(low, high, count);
    if ((unit !== 'clock' && unit !== 'duration') || formatter) return plain;
    const values = scale === 'linear' ? spanValues(low, high, count) : plain.values;
    return { values, label: (value) => formatValue(value, { unit }) };
  };
  for (let count = Math.max(4, Math.floor(length / (horizontal ? 80 : 50))); ; count--) {
    const { values, label, context } = valuesFor(count);
    const ticks = values
      .map((value) => ({ position: toFraction(value, range, scale), label: label(value) }))
      .filter((tick) => tick.label);
    const own = formatter && values.filter(label).map(formatter);
    // The column's own format is used only if it tells the ticks apart.
    if (own && new Set(own).size === own.length) ticks.forEach((tick, i) => (tick.label = own[i]));
    const room = (a: Tick, b: Tick): number =>
      horizontal ? b.label.length * 6.5 * (isAtEnd(a) || isAtEnd(b) ? 1.5 : 1) + 12 : 16;
    const fits = ticks.every(
      (tick, i) =>
        i === 0 || Math.abs(tick.position - ticks[i - 1].position) * length >= room(ticks[i - 1], tick),
    );
    if (fits || count <= 1) return { ticks, context };
  }
}

/** As many of the names at 0, 1, 2, … as have room. */
export function categoryTicks(names: string[], range: Range, length: number, horizontal: boolean): Ticks {
  const labels = names.map((name) => (name.length > MAX_NAME ? `${name.slice(0, MAX_NAME - 1)}…` : name));
  const room = horizontal ? 7 * Math.max(...labels.map((label) => label.length)) + 6 : 12;
  const every = Math.ceil((room * Math.abs(range[1] - range[0])) / Math.max(length, 1));
  const ticks = labels.map((label, i) => ({ position: toFraction(i, range, 'linear'), label }));
  return { ticks: ticks.filter(({ position }, i) => i % every === 0 && position >= 0 && position <= 1) };
}

interface Values {
  values: number[];
  label(value: number): string;
  context?: string;
}

function linearValues(low: number, high: number, count: number): Values {
  const magnitude = Math.max(-low, high);
  const values = roundValues(low, high, count);
  if (high - low < magnitude / 1e6 && magnitude >= 1e15 && magnitude < 2 ** 53) {
    const ids = new Set(values.map(Math.round));
    return { values: [...ids], label: (value) => formatValue(value) };
  }
  if (magnitude >= 1e12 || magnitude < 1e-4) return { values, label: (value) => formatNumber(value, 15) };
  const coarse = magnitude >= 1e6 && high - low > magnitude / 100;
  const label = coarse
    ? (value: number) => format('~s')(value).replace('G', 'B')
    : format(`${magnitude >= 1e4 ? ',' : ''}.${precisionFixed(tickStep(low, high, count)) || 0}f`);
  return { values, label };
}

/** In seconds: the steps that are round on a clock. */
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

/** Round numbers of seconds, minutes, hours or days, in milliseconds. */
function spanValues(low: number, high: number, count: number): number[] {
  const wanted = (high - low) / count / 1000;
  if (wanted < 1) return roundValues(low, high, count);
  const seconds = CLOCK_STEPS.find((step) => step >= wanted / 1.4);
  const step = seconds ? 1000 * seconds : DAY * Math.max(1, tickStep(low / DAY, high / DAY, count));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function logValues(low: number, high: number, count: number): Values {
  if (high / low < 5) return linearValues(low, high, count);
  const from = Math.log10(low);
  const to = Math.log10(high);
  const every = Math.max(1, tickStep(from, to, count));
  const digits = MULTIPLES.find(({ length }) => length * (to - from) <= count) ?? [1];
  const values: number[] = [];
  for (let power = every * Math.floor(from / every); power <= to; power += every)
    values.push(...digits.map((digit) => Number(`${digit}e${power}`)));
  return {
    values: values.filter((value) => value >= low && value <= high),
    label: (value) => (value >= 1e7 ? format('~e')(value) : formatNumber(value)),
  };
}

/** The few fields that ticks need, which spare a plot the download of d3-time-format. */
function writeTime(pattern: string, time: number): string {
  const date = new Date(time);
  const [, day, month, year, hour, minute, second] = date.toUTCString().split(/[ :]/);
  const milli = date.toISOString().slice(-4, -1);
  const fields = { '-d': String(Number(day)), b: month, Y: year, H: hour, M: minute, S: second, L: milli };
  return pattern.replace(/%(-d|\w)/g, (_, field: keyof typeof fields) => fields[field]);
}

function timeValues(low: number, high: number, count: number, { name, toWall, fromWall }: TimeZone): Values {
  const write = (pattern: string, time: number): string => writeTime(pattern, toWall(time));
  const day = write('%-d %b %Y', low);
  if (high - low < count) {
    const second = Math.floor(low / 1000) * 1000;
    const { values, label } = linearValues(low - second, high - second, count);
    const context = `ms after ${write('%H:%M:%S', second)} on ${day} ${name}`;
    return {
      values: values.map((value) => value + second),
      label: (value) => label(value - second),
      context,
    };
  }
  const offset = toWall(low) - low;
  const walls = utcTicks(new Date(low + offset), new Date(high + offset), count).map(Number);
  const step = walls.length > 1 ? walls[1] - walls[0] : high - low;
  // Short steps go on evenly when the clocks change. Long ones stay on the clock's round hours.
  const values = walls
    .map((wall) => (step > DAY / 24 ? fromWall(wall) : wall - offset))
    .filter((value) => value >= low && value <= high);
  const pattern = (value: number): string => {
    const wall = toWall(value);
    if (step < 1000) return '%H:%M:%S.%L';
    if (wall % 60_000 !== 0 || step < 60_000) return '%H:%M:%S';
    if (wall % DAY !== 0) return '%H:%M';
    if (step < 28 * DAY) return '%-d %b';
    return new Date(wall).getUTCMonth() === 0 ? '%Y' : '%b';
  };
  const showsYear = values.some((value) => pattern(value) === '%Y');
  const year = showsYear ? undefined : write('%Y', low);
  return {
    values,
    label: (value) => write(pattern(value), value),
    context: step < DAY ? `${day} ${name}` : year,
  };
}
