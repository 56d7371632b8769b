// Round times and durations for an axis, and their labels.
import { ticks as roundValues, tickStep } from 'd3-array';
import { utcTicks } from 'd3-time';
import type { TimeZone } from '../../core/options/time-zone.js';
import { DAY } from '../../core/util.js';
import { linearValues, type Values } from './number-ticks.js';

/** In seconds: the steps that are round on a clock. */
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

/** Round numbers of seconds, minutes, hours or days, in milliseconds. */
export function spanValues(low: number, high: number, count: number): number[] {
  const wanted = (high - low) / count / 1000;
  if (wanted < 1) return roundValues(low, high, count);
  const seconds = CLOCK_STEPS.find((step) => step >= wanted / 1.4);
  const step = seconds ? 1000 * seconds : DAY * Math.max(1, tickStep(low / DAY, high / DAY, count));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** The few fields that ticks need, which spare a plot the download of d3-time-format. */
function writeTime(pattern: string, time: number): string {
  const date = new Date(time);
  const [, day, month, year, hour, minute, second] = date.toUTCString().split(/[ :]/);
  const milli = date.toISOString().slice(-4, -1);
  const fields = { '-d': String(Number(day)), b: month, Y: year, H: hour, M: minute, S: second, L: milli };
  return pattern.replace(/%(-d|\w)/g, (_, field: keyof typeof fields) => fields[field]);
}

export function timeValues(
  low: number,
  high: number,
  count: number,
  { name, toWall, fromWall }: TimeZone,
): Values {
  const write = (pattern: string, time: number): string => writeTime(pattern, toWall(time));
  const dayOf = (time: number): string => write('%-d %b %Y', time);
  if (high - low < count) {
    const second = Math.floor(low / 1000) * 1000;
    const { values, label } = linearValues(low - second, high - second, count);
    const context = `ms after ${write('%H:%M:%S', second)} on ${dayOf(low)} ${name}`;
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
  // Of the ticks and not of the axis, whose padding may reach back into the day or the year before.
  const years = new Set((values.length > 0 ? values : [low]).map((value) => write('%Y', value)));
  const year = showsYear ? undefined : [...years].join('–');
  return {
    values,
    label: (value) => write(pattern(value), value),
    context: step < DAY ? `${dayOf(values[0] ?? low)} ${name}` : year,
  };
}
