import { parseIso } from '../../core/iso-time.js';
import { clamp } from '../../core/util.js';
import { choice, integer } from '../../core/options/types.js';
import { defaulted, optional, type OptionPath } from '../../core/options/schema.js';
import { callback, nullable, setting } from '../settings.js';
import type { Rules } from './rules.js';

export function readDate(value: unknown, path: OptionPath): Date {
  let time = NaN;
  if (typeof value === 'string') time = parseIso(value);
  else if (value instanceof Date || typeof value === 'number') time = Number(value);
  const date = new Date(time);
  if (!Number.isNaN(date.getTime())) return date;
  if (value instanceof Date) return path.fail('must be a valid date, not Invalid Date.');
  return path.expected('a date such as "2001-02-03"', value);
}

const show = (time: number): string => new Date(time).toISOString().replace('T00:00:00.000Z', '');

const bound = optional(setting((value, path) => readDate(value, path).getTime()));
const unit = choice('second', 'minute', 'hour', 'day', 'week', 'month', 'year');
const step = setting((value, path) => (typeof value === 'number' ? integer(1) : unit).check(value, path));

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
  check(value, path, { min = -Infinity, max = Infinity }) {
    const time = value.getTime();
    if (time < min) path.expected(`${show(min)} or later`, show(time));
    if (time > max) path.expected(`${show(max)} or earlier`, show(time));
  },
  fit: (value, { min = -Infinity, max = Infinity }) => new Date(clamp(value.getTime(), min, max)),
  // JSON Schema has no keyword for the bounds of a date.
  jsonSchema: () => ({ type: 'string', format: 'date-time' }),
};
