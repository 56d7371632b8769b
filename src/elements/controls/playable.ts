import { quote } from '../../core/errors.js';
import { readDate } from '../../params/rules/dates.js';
import { fromJson, list, number } from '../../core/options/types.js';
import { checkOptions, optional, type OptionPath } from '../../core/options/schema.js';
import type { Field } from './field.js';
import { trackOf, type Track } from './track.js';

export interface Playable {
  field: Field;
  track: Track;
}

/** What a player's attributes say of its stops. */
interface Stops {
  values?: unknown;
  min?: unknown;
  max?: unknown;
  step?: unknown;
}

const boundsSchema = { min: optional(number()), max: optional(number()), step: optional(number()) };

/** Undefined while the columns to play through have not come. */
export function playable(given: Field, { values, ...bounds }: Stops, path: OptionPath): Playable | undefined {
  if (given.type === 'broken') return path.fail(given.text ?? '');
  const { min, max, step } = checkOptions(boundsSchema, bounds, path);
  if (step !== undefined && step <= 0) path.at('step').expected('above 0', step);
  const field: Field =
    values === undefined || values === null
      ? { ...given, softMin: min ?? given.softMin, softMax: max ?? given.softMax, step: step ?? given.step }
      : { ...given, type: 'choice', choices: readValues(given, values, path.at('values')) };
  if (field.awaitsTable && field.type === 'text') return undefined;
  // An option that takes words or numbers, as `spread` does, is a number once it is given two ends.
  const isCounted = field.type === 'text' && min !== undefined && max !== undefined;
  const track = trackOf(isCounted ? { ...field, type: 'number', step: step ?? 1 } : field);
  if (track && field.type !== 'range' && field.type !== 'dateRange') return { field, track };
  return path.fail(
    `cannot play through ${quote(field.label)}. Give it a choice, a number or a date with a min and a max above it, or values.`,
  );
}

function readValues({ fromText, type }: Field, values: unknown, path: OptionPath): unknown[] {
  const kind = list({
    check: type === 'date' ? readDate : (value): unknown => value,
    fromText: fromText ?? (type === 'string' || type === 'color' ? String : fromJson),
  });
  return kind.check(typeof values === 'string' ? kind.fromText(values) : values, path);
}
