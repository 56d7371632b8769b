import * as param from '../../params/param.js';
import type { AnyParam } from '../../params/types.js';
import { choice } from '../../core/options/types.js';
import type { OptionPath } from '../../core/options/schema.js';
import { within } from '../shared/located.js';

export const PARAMETER_TYPES = [
  'number',
  'integer',
  'range',
  'boolean',
  'string',
  'color',
  'date',
  'dateRange',
  'choice',
  'multiChoice',
] as const;

/** A choice starts at its first, unless it has a value. */
export function parameterOf(
  { type, value, ...settings }: Record<string, unknown>,
  path: OptionPath,
): AnyParam {
  const build = param[choice(...PARAMETER_TYPES).check(type, path.at('type'))] as (
    ...given: unknown[]
  ) => AnyParam;
  const first =
    value === undefined && type === 'choice' && Array.isArray(settings.choices) ? settings.choices[0] : value;
  if (first === undefined) path.at('value').fail('is required.');
  return within(path, () => build(first, settings));
}
