// The settings that all parameters have, and how given settings become current ones.
import { mapValues } from '../data/util.js';
import { boolean, text } from '../pipeline/kinds.js';
import {
  checkOptions,
  defaulted,
  optional,
  type Kind,
  type Place,
  type Schema,
} from '../pipeline/options.js';
import { current, isSignal } from './live.js';
import type { Description, ParamType } from './types.js';

/** A kind for settings, which have no attributes. */
export const setting = <T>(check: (value: unknown, place: Place) => T): Kind<T> => ({
  check,
  fromText: (given) => given,
});

export const callback = setting((value, place) =>
  typeof value === 'function' ? value : place.expected('a function', value),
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
  place: Place,
): Description {
  // A list's item is a parameter that stands for its rules, not for its value.
  const values = mapValues(given, (value, name) => (name === 'item' ? value : current(value)));
  const settings = { type, ...checkOptions(schema, values, place) } as Description;
  for (const [low, high] of ORDERED) {
    if ((settings[low] ?? -Infinity) <= (settings[high] ?? Infinity)) continue;
    // Bounds that move cross in ordinary use: the last index of no frames is -1.
    if (isSignal(given[low]) || isSignal(given[high])) settings[high] = settings[low];
    else place.at(high).expected(`at least ${low}`, given[high]);
  }
  return Object.freeze(settings);
}
