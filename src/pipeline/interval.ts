// A length of time, such as "15min", "1d" or "3 months".
import { DAY } from '../data/util.js';
import { number } from './kinds.js';
import type { Kind } from './options.js';

/** A `fixed` interval is so many milliseconds, and a `number` so many units of a column. The others follow the calendar. */
export interface Interval {
  unit: 'number' | 'fixed' | 'day' | 'week' | 'month' | 'quarter' | 'year';
  count: number;
}

const UNITS: [RegExp, Interval['unit'], number][] = [
  [/^(ms|millisecond)$/, 'fixed', 1],
  [/^(s|sec|second)$/, 'fixed', 1000],
  [/^(m|min|minute)$/, 'fixed', 60_000],
  [/^(h|hour)$/, 'fixed', DAY / 24],
  [/^(d|day)$/, 'day', 1],
  [/^(w|week)$/, 'week', 1],
  [/^(mo|month)$/, 'month', 1],
  [/^(q|quarter)$/, 'quarter', 1],
  [/^(y|year)$/, 'year', 1],
];

export const interval: Kind<string | number, Interval> = {
  check(value, place) {
    if (typeof value === 'number' && value > 0)
      return { unit: 'number', count: number().check(value, place) };
    const [, digits, word = ''] =
      /^\s*(\d*)\s*([a-z]+)\s*$/i.exec(typeof value === 'string' ? value : '') ?? [];
    if (word === 'M' || word === 'MS')
      place.fail(`has "${word}", which is months to some and not to others. Write "mo", "min" or "ms".`);
    const name = word.toLowerCase().replace(/(?<=...)s$/, '');
    const [, unit, size = 0] = UNITS.find(([pattern]) => pattern.test(name)) ?? [];
    const count = size * Number(digits || 1);
    return unit && count > 0 && Number.isSafeInteger(count)
      ? { unit, count }
      : place.expected('a whole number of ms, s, min, h, d, w, mo, q or y, such as "15min"', value);
  },
  fromText: number().fromText,
};
