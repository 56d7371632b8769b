// Options as users declare them, for their own steps and layers.
import { isRecord, mapValues } from '../core/util.js';
import { color, colormap, type Colormap, type Rgba } from '../core/color/color.js';
import {
  boolean,
  choice,
  column,
  fromJson,
  list,
  number,
  range,
  text,
  type Range,
} from '../core/options/types.js';
import {
  checkOptions,
  defaulted,
  optional,
  required,
  type OptionType,
  type Option,
  type OptionPath,
  type Schema,
} from '../core/options/schema.js';
import { reduction } from './reductions/schema.js';
import type { Reduction } from './reductions/reductions.js';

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
const anything: OptionType<unknown> = { check: (value) => value, fromText: fromJson };

function optionOf(declaration: unknown, path: OptionPath): Option {
  if (!isRecord(declaration)) return path.expected('an object such as { type: "number" }', declaration);
  const types = choice('number', 'integer', 'choice', ...(Object.keys(PLAIN) as (keyof typeof PLAIN)[]));
  const type = types.check(declaration.type, path.at('type'));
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
    path,
  );
  const kind: OptionType<unknown> = isNumber
    ? number({ ...given, integer: type === 'integer' })
    : type === 'choice'
      ? choice(...(given.choices as string[]))
      : PLAIN[type];
  if (given.default === undefined) return (given.optional ? optional : required)(kind);
  kind.check(given.default, path.at('default'));
  return defaulted(kind, given.default);
}

/** `taken` are names that mean something else to the owner. */
export function schemaOf(declarations: unknown, path: OptionPath, taken: (name: string) => boolean): Schema {
  if (!isRecord(declarations)) return path.expected('an object', declarations);
  return mapValues(declarations, (declaration, name) =>
    /^[a-z][A-Za-z\d]*$/.test(name) && !taken(name)
      ? optionOf(declaration, path.at(name))
      : path.at(name).fail(`needs another name: ${taken(name) ? 'this one is taken' : 'one in camel case'}.`),
  );
}
