import { clamp } from '../../core/util.js';
import { number } from '../../core/options/types.js';
import { optional, type Option } from '../../core/options/schema.js';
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
      setting((value, path) => {
        if (value === open) return undefined;
        const checked = number().check(value, path);
        return integer ? inward(checked) : checked;
      }),
    );
  const lower = bound(-Infinity, Math.ceil);
  const upper = bound(Infinity, Math.floor);
  const step = setting((value, path) =>
    number({ integer }).check(value, path) > 0 ? value : path.expected('above 0', value),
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
    read: (value, path, { min, max }) =>
      (integer ? Number.isSafeInteger : Number.isFinite)(value)
        ? (value as number)
        : path.expected(noun + describeBounds(min, max), value),
    check(value, path, { min, max }) {
      if (value < (min ?? value) || value > (max ?? value))
        path.expected(noun + describeBounds(min, max), value);
    },
    // Adding 0 turns -0, which JSON cannot hold, into 0.
    fit: (value, { min = -Infinity, max = Infinity }) => clamp(value, min, max) + 0,
    jsonSchema: ({ min, max }) => ({ type: integer ? 'integer' : 'number', minimum: min, maximum: max }),
  };
}
