// Times and durations as people read them, down to their last digit.
import { UTC, zoneNamed, type TimeZone } from '../options/time-zone.js';
import type { Meaning } from '../table/column.js';
import { MISSING } from './numbers.js';

const MILLISECOND = 1_000_000n;
const SECOND = 1000n * MILLISECOND;
const DAY = 86_400n * SECOND;

/** The zone that a column's times are shown in, given the one that the user has set. A date is the same everywhere. */
export function zoneFor({ unit, zone }: Meaning = {}, set?: TimeZone): TimeZone {
  if (unit === 'date') return UTC;
  return set ?? (zone === undefined ? undefined : zoneNamed(zone)) ?? UTC;
}

/** Only the digits that the float can hold: for today's times, those down to a microsecond. */
export function nanosecondsOf(milliseconds: number): bigint {
  const whole = Math.floor(milliseconds);
  const step = Math.abs(milliseconds) < 2 ** 32 ? 1 : 1000;
  return BigInt(whole) * MILLISECOND + BigInt(Math.round(((milliseconds - whole) * 1e6) / step) * step);
}

const remainder = (value: bigint, divisor: bigint): bigint => ((value % divisor) + divisor) % divisor;
const padded = (value: bigint, digits = 2): string => String(value).padStart(digits, '0');

/** 10:00, 10:00:05 or 10:00:05.250. The fraction has three, six or nine digits. */
export function formatClock(nanoseconds: bigint, withSeconds = false): string {
  const time = remainder(nanoseconds, DAY);
  const seconds = time / SECOND;
  const fraction = padded(time % SECOND, 9).replace(/(000)+$/, '');
  const minute = `${padded(seconds / 3600n)}:${padded((seconds / 60n) % 60n)}`;
  if (fraction) return `${minute}:${padded(seconds % 60n)}.${fraction}`;
  return withSeconds || seconds % 60n > 0 ? `${minute}:${padded(seconds % 60n)}` : minute;
}

/** In ISO order, and at midnight only the day. */
export function formatInstant(nanoseconds: bigint, zone: TimeZone): string {
  const fraction = remainder(nanoseconds, MILLISECOND);
  const wall = new Date(zone.toWall(Number((nanoseconds - fraction) / MILLISECOND)));
  if (Number.isNaN(wall.getTime())) return MISSING;
  const [day] = wall.toISOString().split('T');
  const time = remainder(BigInt(wall.getTime()) * MILLISECOND + fraction, DAY);
  return time === 0n ? day : `${day} ${formatClock(time)}`;
}

const UNITS: [name: string, size: bigint][] = [
  ['d', DAY],
  ['h', 3600n * SECOND],
  ['min', 60n * SECOND],
  ['s', SECOND],
  ['ms', MILLISECOND],
  ['µs', 1000n],
  ['ns', 1n],
];

/** 1 d 2 h 30 min, 1 min 5.25 s or 250 µs. */
export function formatDuration(nanoseconds: bigint): string {
  if (nanoseconds < 0n) return `−${formatDuration(-nanoseconds)}`;
  const parts: string[] = [];
  let rest = nanoseconds;
  for (const [name, size] of UNITS) {
    if (rest < size) continue;
    if (size > SECOND) {
      parts.push(`${rest / size} ${name}`);
      rest %= size;
      continue;
    }
    const fraction = padded(rest % size, String(size).length - 1).replace(/0+$/, '');
    parts.push(`${rest / size}${fraction && '.'}${fraction} ${name}`);
    break;
  }
  return parts.join(' ') || '0 s';
}
