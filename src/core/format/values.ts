// A value as its column means it.
import type { TimeZone } from '../options/time-zone.js';
import type { Meaning } from '../table/column.js';
import { formatStored, MISSING } from './numbers.js';
import { formatClock, formatDuration, formatInstant, nanosecondsOf, zoneFor } from './times.js';

export const MAX_TEXT = 200;

/** A value without the row that it came from: a category, an aggregate or a place on an axis. `zone` outranks the column's. */
export function formatValue(value: unknown, meaning: Meaning = {}, zone?: TimeZone): string {
  if (value === null || value === undefined) return MISSING;
  if (value instanceof Date) {
    const time = value.getTime();
    return Number.isNaN(time) ? MISSING : formatInstant(nanosecondsOf(time), zoneFor(meaning, zone));
  }
  if (typeof value !== 'number') return String(value).slice(0, MAX_TEXT);
  if (Number.isFinite(value) && meaning.unit === 'clock') return formatClock(nanosecondsOf(value));
  if (Number.isFinite(value) && meaning.unit === 'duration') return formatDuration(nanosecondsOf(value));
  return formatStored(value);
}

/** Like `formatValue`, for a time in milliseconds, whose fraction a Date would lose. */
export const formatTime = (time: number, meaning?: Meaning, zone?: TimeZone): string =>
  Number.isFinite(time) ? formatInstant(nanosecondsOf(time), zoneFor(meaning, zone)) : MISSING;
