// Round numbers for an axis, and their labels.
import { ticks as roundValues, tickStep } from 'd3-array';
import { format, precisionFixed } from 'd3-format';
import { formatValue } from '../../core/format/values.js';
import { formatNumber } from '../shared/format.js';

/** Of each power of ten on a log axis, as room allows. */
const MULTIPLES = [
  [1, 2, 3, 5, 7],
  [1, 2, 5],
  [1, 3],
];

export interface Values {
  values: number[];
  label(value: number): string;
  context?: string;
}

export function linearValues(low: number, high: number, count: number): Values {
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

export function logValues(low: number, high: number, count: number): Values {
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
