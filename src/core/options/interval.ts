// A length of time, such as "15min", "1d" or "3 months".
import { DAY } from '../util.js';
import { number } from './types.js';
import type { OptionType } from './schema.js';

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

export const interval: OptionType<string | number, Interval> = {
  check(value, path) {
    if (typeof value === 'number' && value > 0) return { unit: 'number', count: number().check(value, path) };
    const [, digits, word = ''] =
      /^\s*(\d*)\s*([a-z]+)\s*$/i.exec(typeof value === 'string' ? value : '') ?? [];
    if (word === 'M' || word === 'MS')
      path.fail(`has "${word}", which is months to some and not to others. Write "mo", "min" or "ms".`);
    const name = word.toLowerCase().replace(/(?<=...)s$/, '');
    const [, unit, size = 0] = UNITS.find(([pattern]) => pattern.test(name)) ?? [];
    const count = size * Number(digits || 1);
    return unit && count > 0 && Number.isSafeInteger(count)
      ? { unit, count }
      : path.expected('a whole number of ms, s, min, h, d, w, mo, q or y, such as "15min"', value);
  },
  fromText: number().fromText,
};
