// The settings that all parameters have, and how given settings become current ones.
import { mapValues } from '../core/util.js';
import { boolean, text } from '../core/options/types.js';
import {
  checkOptions,
  defaulted,
  optional,
  type OptionType,
  type OptionPath,
  type Schema,
} from '../core/options/schema.js';
import { current, isSignal } from './live.js';
import type { Description, ParamType } from './types.js';

/** An option type for settings, which are never read from text. */
export const setting = <T>(check: (value: unknown, path: OptionPath) => T): OptionType<T> => ({
  check,
  fromText: (given) => given,
});

export const callback = setting((value, path) =>
  typeof value === 'function' ? value : path.expected('a function', value),
);

export const commonSettings = {
  label: optional(text),
  docs: optional(text),
  constant: defaulted(boolean, false),
  hidden: defaulted(boolean, false),
};

export const nullable = { nullable: defaulted(boolean, false) };

const ORDERED = [
  ['min', 'max'],
  ['softMin', 'softMax'],
  ['minLength', 'maxLength'],
] as const;

export function resolveSettings(
  type: ParamType,
  schema: Schema,
  given: Record<string, unknown>,
  path: OptionPath,
): Description {
  // A list's item is a parameter that stands for its rules, not for its value.
  const values = mapValues(given, (value, name) => (name === 'item' ? value : current(value)));
  const settings = { type, ...checkOptions(schema, values, path) } as Description;
  for (const [low, high] of ORDERED) {
    if ((settings[low] ?? -Infinity) <= (settings[high] ?? Infinity)) continue;
    // Bounds that follow signals may cross in ordinary use: with no frames, min is 0 and max is -1.
    if (isSignal(given[low]) || isSignal(given[high])) settings[high] = settings[low];
    else path.at(high).expected(`at least ${low}`, given[high]);
  }
  return Object.freeze(settings);
}
