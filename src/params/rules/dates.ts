import { parseIso } from '../../data/iso-time.js';
import { clamp } from '../../data/util.js';
import { choice, integer } from '../../pipeline/kinds.js';
import { defaulted, optional, type Place } from '../../pipeline/options.js';
import { callback, nullable, setting } from '../settings.js';
import type { Rules } from './rules.js';

export function readDate(value: unknown, place: Place): Date {
  const isTime = value instanceof Date || typeof value === 'number';
  const date = new Date(typeof value === 'string' ? parseIso(value) : isTime ? Number(value) : NaN);
  if (!Number.isNaN(date.getTime())) return date;
  if (value instanceof Date) return place.fail('must be a valid date, not Invalid Date.');
  return place.expected('a date such as "2001-02-03"', value);
}

const show = (time: number): string => new Date(time).toISOString().replace('T00:00:00.000Z', '');

const bound = optional(setting((value, place) => readDate(value, place).getTime()));
const unit = choice('second', 'minute', 'hour', 'day', 'week', 'month', 'year');
const step = setting((value, place) => (typeof value === 'number' ? integer(1) : unit).check(value, place));

export const dateRules: Rules<Date> = {
  settings: {
    ...nullable,
    min: bound,
    max: bound,
    softMin: bound,
    softMax: bound,
    step: defaulted(step, 'day'),
    format: optional(callback),
  },
  read: readDate,
  check(value, place, { min = -Infinity, max = Infinity }) {
    const time = value.getTime();
    if (time < min) place.expected(`${show(min)} or later`, show(time));
    if (time > max) place.expected(`${show(max)} or earlier`, show(time));
  },
  fit: (value, { min = -Infinity, max = Infinity }) => new Date(clamp(value.getTime(), min, max)),
  // JSON Schema has no keyword for the bounds of a date.
  jsonSchema: () => ({ type: 'string', format: 'date-time' }),
};
