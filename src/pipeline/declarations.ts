// Options as users declare them, for their own steps and layers.
import { isRecord, mapValues } from '../data/util.js';
import { color, colormap, type Colormap, type Rgba } from './color.js';
import { boolean, choice, column, fromJson, list, number, range, text, type Range } from './kinds.js';
import {
  checkOptions,
  defaulted,
  optional,
  required,
  type Kind,
  type Option,
  type Place,
  type Schema,
} from './options.js';
import { reduction } from './reduction-schema.js';
import type { Reduction } from './reductions.js';

/** By type: what a user gives, and what their code gets. */
interface Types {
  number: [number, number];
  integer: [number, number];
  boolean: [boolean, boolean];
  string: [string, string];
  column: [string, string];
  choice: [string, string];
  range: [NonNullable<typeof range.given>, Range];
  color: [string, Rgba];
  colormap: [NonNullable<typeof colormap.given>, Colormap];
  reduction: [Reduction, Reduction];
}

/** An option is required, unless it has a `default` or is `optional`. */
export type OptionDeclaration = {
  [Type in keyof Types]: { type: Type; default?: Types[Type][0]; optional?: boolean } & (Type extends
    'number' | 'integer'
    ? { min?: number; max?: number; step?: number }
    : Type extends 'choice'
      ? { choices: readonly string[] }
      : unknown);
}[keyof Types];

export type Declarations = Record<string, OptionDeclaration>;

type TypeOf<D extends OptionDeclaration, Side extends 0 | 1> = D extends { choices: readonly (infer C)[] }
  ? C
  : Types[D['type']][Side];
type MayLack = { default: unknown } | { optional: true };

export type GivenFor<D extends Declarations> = {
  [K in keyof D as D[K] extends MayLack ? never : K]: TypeOf<D[K], 0>;
} & { [K in keyof D]?: TypeOf<D[K], 0> };

export type CheckedFor<D extends Declarations> = {
  [K in keyof D]: TypeOf<D[K], 1> | (D[K] extends { optional: true } ? undefined : never);
};

const PLAIN = { boolean, string: text, column, range, color, colormap, reduction };
const anything: Kind<unknown> = { check: (value) => value, fromText: fromJson };

function optionOf(declaration: unknown, place: Place): Option {
  if (!isRecord(declaration)) return place.expected('an object such as { type: "number" }', declaration);
  const types = choice('number', 'integer', 'choice', ...(Object.keys(PLAIN) as (keyof typeof PLAIN)[]));
  const type = types.check(declaration.type, place.at('type'));
  const isNumber = type === 'number' || type === 'integer';
  const limit = optional(number());
  const given = checkOptions(
    {
      type: required(types),
      default: optional(anything),
      optional: optional(boolean),
      ...(isNumber && { min: limit, max: limit, step: limit }),
      ...(type === 'choice' && { choices: required(list(text)) }),
    } as Schema,
    declaration,
    place,
  );
  const kind: Kind<unknown> = isNumber
    ? number({ ...given, integer: type === 'integer' })
    : type === 'choice'
      ? choice(...(given.choices as string[]))
      : PLAIN[type];
  if (given.default === undefined) return (given.optional ? optional : required)(kind);
  kind.check(given.default, place.at('default'));
  return defaulted(kind, given.default);
}

/** `taken` are names that mean something else to the owner. */
export function schemaOf(declarations: unknown, place: Place, taken: (name: string) => boolean): Schema {
  if (!isRecord(declarations)) return place.expected('an object', declarations);
  return mapValues(declarations, (declaration, name) =>
    /^[a-z][A-Za-z\d]*$/.test(name) && !taken(name)
      ? optionOf(declaration, place.at(name))
      : place
          .at(name)
          .fail(`needs another name: ${taken(name) ? 'this one is taken' : 'one in camel case'}.`),
  );
}
