import { isArrayLike, remember } from '../../core/util.js';
import { quote, suggest } from '../../core/errors.js';
import { optional, required, type OptionPath } from '../../core/options/schema.js';
import { keyOf, toJson } from '../same.js';
import { callback, nullable, setting } from '../settings.js';
import type { Description } from '../types.js';
import type { Rules } from './rules.js';

const indexes = new WeakMap<readonly unknown[], Map<string | undefined, number>>();

/** Where a value stands among choices, or -1. A column can give thousands of them. */
export function indexAmong(choices: readonly unknown[], value: unknown): number {
  const index = remember(indexes, choices, () => new Map(choices.map((each, i) => [keyOf(each), i])));
  return index.get(keyOf(value)) ?? -1;
}

function readChoice(value: unknown, path: OptionPath): unknown {
  const key = keyOf(value);
  const isLost = key === undefined || (key === 'null' && value !== null);
  return isLost ? path.expected('a value that JSON can hold', value) : value;
}

function readDistinct(value: unknown, path: OptionPath): readonly unknown[] {
  if (!isArrayLike(value)) return path.expected('an array', value);
  const items = Array.from(value, (each, i) => readChoice(each, path.at(i)));
  const repeated = items.findIndex((each, i) => indexAmong(items, each) !== i);
  return repeated < 0 ? Object.freeze(items) : path.fail(`holds ${quote(items[repeated])} twice.`);
}

function checkChoice(value: unknown, path: OptionPath, { choices = [] }: Description): void {
  if (indexAmong(choices, value) >= 0) return;
  const advice = choices.every((each) => typeof each === 'string')
    ? suggest(value, choices)
    : `Choose from ${choices.slice(0, 24).map(quote).join(', ')}${choices.length > 24 ? ', …' : '.'}`;
  path.fail(`cannot be ${quote(value)}. ${advice}`);
}

const settings = { choices: required(setting(readDistinct)), format: optional(callback) };

export const choiceRules: Rules = {
  settings: { ...nullable, ...settings },
  read: readChoice,
  check: checkChoice,
  fit(value, { choices = [], nullable }) {
    const index = indexAmong(choices, value);
    if (index >= 0) return choices[index];
    if (nullable) return null;
    return choices.length > 0 ? choices[0] : value;
  },
  jsonSchema: ({ choices = [] }) => (choices.length > 0 ? { enum: toJson(choices) } : { not: {} }),
};

export const multiChoiceRules: Rules<readonly unknown[]> = {
  settings,
  read: readDistinct,
  check: (values, path, settings) => values.forEach((each, i) => checkChoice(each, path.at(i), settings)),
  fit: (values, { choices = [] }) =>
    Object.freeze(
      values
        .map((each) => indexAmong(choices, each))
        .filter((index) => index >= 0)
        .map((index) => choices[index]),
    ),
  jsonSchema: (settings) => ({ type: 'array', items: choiceRules.jsonSchema(settings), uniqueItems: true }),
};
