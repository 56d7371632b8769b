import { color } from '../../pipeline/color.js';
import { boolean, integer, text } from '../../pipeline/kinds.js';
import { optional } from '../../pipeline/options.js';
import { nullable, setting } from '../settings.js';
import type { Rules } from './rules.js';

export const booleanRules: Rules<boolean> = {
  settings: {},
  read: boolean.check,
  jsonSchema: () => ({ type: 'boolean' }),
};

const regExp = setting((value, place) =>
  value instanceof RegExp ? value : place.expected('a regular expression', value),
);

export const stringRules: Rules<string> = {
  settings: {
    ...nullable,
    pattern: optional(regExp),
    maxLength: optional(integer(0)),
    multiline: optional(boolean),
  },
  read: text.check,
  check(value, place, { pattern, maxLength = Infinity }) {
    if ([...value].length > maxLength) place.expected(`at most ${maxLength} characters long`, value);
    // Unlike `test`, `search` keeps no state between calls.
    if (pattern && value.search(pattern) < 0) place.expected(`text that matches ${pattern}`, value);
  },
  fit: (value, { maxLength }) => (maxLength === undefined ? value : [...value].slice(0, maxLength).join('')),
  jsonSchema: ({ pattern, maxLength }) => ({
    type: 'string',
    // JSON Schema has no flags, and without them the pattern would refuse valid text.
    pattern: pattern && !/[imsv]/.test(pattern.flags) ? pattern.source : undefined,
    maxLength,
  }),
};

export const colorRules: Rules<string> = {
  settings: nullable,
  read: (value, place) => (color.check(value, place), value as string),
  jsonSchema: () => ({ type: 'string' }),
};
