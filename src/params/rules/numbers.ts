import { clamp } from '../../data/util.js';
import { number } from '../../pipeline/kinds.js';
import { optional, type Option } from '../../pipeline/options.js';
import { callback, nullable, setting } from '../settings.js';
import type { Rules } from './rules.js';

/** Continues "must be a number". */
function describeBounds(min: number | undefined, max: number | undefined): string {
  if (min === undefined) return max === undefined ? '' : ` of at most ${max}`;
  return max === undefined ? ` of at least ${min}` : ` from ${min} to ${max}`;
}

export function numberRules(integer: boolean): Rules<number> {
  const noun = integer ? 'a whole number' : 'a number';
  const bound = (open: number, inward: (value: number) => number): Option =>
    optional(
      setting((value, place) => {
        if (value === open) return undefined;
        const checked = number().check(value, place);
        return integer ? inward(checked) : checked;
      }),
    );
  const [lower, upper] = [bound(-Infinity, Math.ceil), bound(Infinity, Math.floor)];
  const step = setting((value, place) =>
    number({ integer }).check(value, place) > 0 ? value : place.expected('above 0', value),
  );
  return {
    settings: {
      ...nullable,
      min: lower,
      max: upper,
      softMin: lower,
      softMax: upper,
      step: optional(step),
      format: optional(callback),
    },
    read: (value, place, { min, max }) =>
      (integer ? Number.isSafeInteger : Number.isFinite)(value)
        ? (value as number)
        : place.expected(noun + describeBounds(min, max), value),
    check(value, place, { min, max }) {
      if (value < (min ?? value) || value > (max ?? value))
        place.expected(noun + describeBounds(min, max), value);
    },
    // Adding 0 turns -0, which JSON cannot hold, into 0.
    fit: (value, { min = -Infinity, max = Infinity }) => clamp(value, min, max) + 0,
    jsonSchema: ({ min, max }) => ({ type: integer ? 'integer' : 'number', minimum: min, maximum: max }),
  };
}
