// The types of value that options take.
import { parseIso } from '../iso-time.js';
import { isArrayLike, isRecord, mapValues } from '../util.js';
import { quote, suggest } from '../errors.js';
import { checkOptions, required, type Checked, type Given, type OptionType, type Schema } from './schema.js';

export type Range = [number, number];

export const ascending = ([a, b]: Range): Range => (a <= b ? [a, b] : [b, a]);

/** Text that is no JSON stays text, so that the check can quote it. */
export function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export const looksLikeJson = (text: string): boolean => /^\s*[[{]/.test(text);

const toNumber = (text: string): unknown =>
  text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text);

export const column: OptionType<string> = {
  check: (value, path) => (typeof value === 'string' ? value : path.expected("a column's name", value)),
  fromText: (text) => text,
  control: { type: 'column' },
};

/** A column for an axis or a value. Only a table can tell whether it is one, so this checks no more. */
export const numericColumn: OptionType<string> = {
  ...column,
  control: { type: 'column', holding: ['number', 'time', 'boolean'] },
};

export const text: OptionType<string> = {
  check: (value, path) => (typeof value === 'string' ? value : path.expected('a string', value)),
  fromText: column.fromText,
};

export const boolean: OptionType<boolean> = {
  check: (value, path) => (typeof value === 'boolean' ? value : path.expected('true or false', value)),
  fromText: (text) => (/^(|on|off|none)$/.test(text) ? text === '' || text === 'on' : fromJson(text)),
  control: { type: 'boolean' },
};

interface NumberLimits {
  min?: number;
  max?: number;
  integer?: boolean;
  /** For its slider only. */
  softMax?: number;
  step?: number;
}

export function number(limits: NumberLimits = {}): OptionType<number> {
  const { min = -Infinity, max = Infinity, integer = false, softMax, step } = limits;
  let bounds = '';
  if (max < Infinity) bounds = ` from ${min} to ${max}`;
  else if (min > -Infinity) bounds = ` of at least ${min}`;
  const fits = (value: unknown): value is number =>
    typeof value === 'number' &&
    (integer ? Number.isSafeInteger : Number.isFinite)(value) &&
    value >= min &&
    value <= max;
  return {
    check: (value, path) =>
      fits(value) ? value : path.expected(`a ${integer ? 'whole ' : ''}number${bounds}`, value),
    fromText: toNumber,
    control: { type: integer ? 'integer' : 'number', min, max, softMax, step },
  };
}

export const integer = (min = -Infinity, max = Infinity): OptionType<number> =>
  number({ min, max, integer: true });

export function choice<const T extends string>(...choices: T[]): OptionType<T> {
  return {
    check: (value, path) =>
      choices.includes(value as T)
        ? (value as T)
        : path.fail(`cannot be ${quote(value)}. ${suggest(value, choices)}`),
    fromText: (text) => text.trim(),
    control: { type: 'choice', choices },
  };
}

export function list<T, C>(item: OptionType<T, C>, minLength = 1): OptionType<readonly T[], C[]> {
  return {
    check(value, path) {
      if (!isArrayLike(value) || value.length < minLength)
        return path.expected(`an array of ${minLength} or more`, value);
      return Array.from(value, (each, i) => item.check(each, path.at(i)));
    },
    // Commas inside brackets, as in rgb(0, 0, 0), do not separate.
    fromText: (text) =>
      looksLikeJson(text)
        ? fromJson(text)
        : text.split(/,(?![^(]*\))/).map((part) => item.fromText(part.trim())),
  };
}

/** One item stands for a list of one. */
export function oneOrMore<T extends string>(item: OptionType<T>): OptionType<T | readonly T[], T[]> {
  const { check, fromText } = list(item);
  return {
    check: (value, path) => (isArrayLike(value) ? check(value, path) : [item.check(value, path)]),
    fromText,
  };
}

/** `keys` says what its keys are. */
export function recordOf<T, C>(
  kind: OptionType<T, C>,
  keys: string,
): OptionType<Record<string, T>, Record<string, C>> {
  return {
    check: (value, path) =>
      isRecord(value)
        ? mapValues(value, (each, name) => kind.check(each, path.at(name)))
        : path.expected(`an object with a key for each ${keys}`, value),
    fromText: fromJson,
  };
}

/** A reduction that needs no column, as `{ type }` or by its name alone. */
export function named<const T extends string>(...types: T[]): OptionType<T | { type: T }, { type: T }> {
  return {
    check: (value, path) =>
      checkOptions({ type: required(choice(...types)) }, isRecord(value) ? value : { type: value }, path) as {
        type: T;
      },
    fromText: (text) => (looksLikeJson(text) ? fromJson(text) : text.replace('()', '').trim()),
    toText: (value) => (value as { type: T }).type,
    control: { type: 'choice', choices: types },
  };
}

export function group<S extends Schema>(schema: S): OptionType<Given<S>, Checked<S>> {
  return { check: (value, path) => checkOptions(schema, value, path), fromText: fromJson };
}

/** A number, or a time as a Date or as the ISO text that JSON makes of one. */
export type Bound = number | Date | string;

export function boundToNumber(bound: unknown): number {
  if (typeof bound === 'string') return parseIso(bound);
  return typeof bound === 'number' || typeof bound === 'bigint' || bound instanceof Date
    ? Number(bound)
    : NaN;
}

export const range: OptionType<readonly [Bound, Bound] | readonly Bound[], Range> = {
  check(value, path) {
    const [from, to] =
      isArrayLike(value) && value.length === 2 ? Array.from(value, boundToNumber) : [NaN, NaN];
    if (!Number.isFinite(to - from)) return path.expected('two finite numbers or times', value);
    return from === to ? path.expected('two different values', value) : [from, to];
  },
  fromText: (text) =>
    looksLikeJson(text)
      ? fromJson(text)
      : text
          .trim()
          .split(/[\s,]+/)
          .map(toNumber),
  control: { type: 'range' },
};
