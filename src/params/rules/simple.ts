import { color } from '../../core/color/color.js';
import { boolean, integer, text } from '../../core/options/types.js';
import { optional } from '../../core/options/schema.js';
import { nullable, setting } from '../settings.js';
import type { Rules } from './rules.js';

export const booleanRules: Rules<boolean> = {
  settings: {},
  read: boolean.check,
  jsonSchema: () => ({ type: 'boolean' }),
};

const regExp = setting((value, path) =>
  value instanceof RegExp ? value : path.expected('a regular expression', value),
);

export const stringRules: Rules<string> = {
  settings: {
    ...nullable,
    pattern: optional(regExp),
    maxLength: optional(integer(0)),
    multiline: optional(boolean),
  },
  read: text.check,
  check(value, path, { pattern, maxLength = Infinity }) {
    if ([...value].length > maxLength) path.expected(`at most ${maxLength} characters long`, value);
    // Unlike `test`, `search` keeps no state between calls.
    if (pattern && value.search(pattern) < 0) path.expected(`text that matches ${pattern}`, value);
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
  read(value, path) {
    color.check(value, path);
    return value as string;
  },
  jsonSchema: () => ({ type: 'string' }),
};
