// Options are declared once. The declaration gives their types, their validation, their attributes and their controls.
import type { ColumnType } from '../table/column.js';
import { isRecord } from '../util.js';
import { PixelfoldError, quote, suggest, type ErrorCode } from '../errors.js';

/** Where a value stands, such as `shade: span`, and the code that a fault there gets. */
export class OptionPath {
  readonly #code: ErrorCode;
  readonly #owner: string;
  readonly #path: string;

  constructor(code: ErrorCode, owner: string, path = '') {
    this.#code = code;
    this.#owner = owner;
    this.#path = path;
  }

  at(key: string | number): OptionPath {
    const dot = this.#path ? '.' : '';
    const step = typeof key === 'number' ? `[${key}]` : dot + key;
    return new OptionPath(this.#code, this.#owner, this.#path + step);
  }

  toString(): string {
    return this.#path ? `${this.#owner}: ${this.#path}` : this.#owner;
  }

  /** `problem` continues the sentence that the path begins. */
  fail(problem: string): never {
    throw new PixelfoldError(this.#code, `${this.#owner}: ${this.#path} ${problem}`.replace(':  ', ': '));
  }

  expected(what: string, value: unknown): never {
    return this.fail(`must be ${what}, not ${quote(value)}.`);
  }
}

/** The input control that suits an option type. Soft bounds end a slider, but refuse nothing. */
export type Control =
  | { type: 'boolean' | 'color' | 'colormap' | 'range' }
  | { type: 'number' | 'integer'; min?: number; max?: number; softMax?: number; step?: number }
  | { type: 'choice'; choices: readonly unknown[] }
  | { type: 'column'; holding?: readonly ColumnType[] }
  /** `columnless` are those of `types` that need no column. */
  | { type: 'reduction'; types: readonly string[]; columnless: readonly string[] };

/** The type of an option's value. Users give a `T`; steps get a `Checked`. */
export interface OptionType<T, Checked = T> {
  check(value: unknown, optionPath: OptionPath): Checked;
  /** Reads an attribute. What it returns is checked like any other value. */
  fromText(text: string): unknown;
  /** Writes a checked value as an attribute, where plain text, a list with commas or JSON would read badly. */
  toText?(value: unknown): string | undefined;
  /** Without one, it is edited as text. */
  control?: Control;
  /** Never set: it carries the type. */
  readonly given?: T;
}

type Presence = 'required' | 'optional' | 'defaulted';

export interface Option<T = unknown, Checked = unknown, P extends Presence = Presence> extends OptionType<
  T,
  Checked
> {
  presence: P;
  fallback?: T;
}

export type Schema = Record<string, Option>;

type GivenType<O extends Option> = Exclude<O['given'], undefined>;
type Flatten<T> = { [K in keyof T]: T[K] } & {};

/** The options as a user writes them. */
export type Given<S extends Schema> = Flatten<
  { [K in keyof S as S[K]['presence'] extends 'required' ? K : never]: GivenType<S[K]> } & {
    [K in keyof S as S[K]['presence'] extends 'required' ? never : K]?: GivenType<S[K]>;
  }
>;

/** The options as a step gets them, with defaults filled in. */
export type Checked<S extends Schema> = {
  [K in keyof S]: ReturnType<S[K]['check']> | (S[K]['presence'] extends 'optional' ? undefined : never);
};

export const required = <T, C>(kind: OptionType<T, C>): Option<T, C, 'required'> => ({
  ...kind,
  presence: 'required',
});

export const optional = <T, C>(kind: OptionType<T, C>): Option<T, C, 'optional'> => ({
  ...kind,
  presence: 'optional',
});

export function defaulted<T, C>(kind: OptionType<T, C>, fallback: NoInfer<T>): Option<T, C, 'defaulted'> {
  return { ...kind, presence: 'defaulted', fallback };
}

export function checkOptions<S extends Schema>(
  schema: S,
  given: unknown,
  optionPath: OptionPath,
): Checked<S> {
  if (!isRecord(given)) return optionPath.expected('an object', given);
  for (const [name, value] of Object.entries(given)) {
    if (Object.hasOwn(schema, name) || value === undefined) continue;
    optionPath.fail(`has no option ${quote(name)}. ${suggest(name, Object.keys(schema))}`);
  }
  const checked: Record<string, unknown> = {};
  for (const [name, option] of Object.entries(schema)) {
    const value = given[name] ?? option.fallback;
    if (value !== undefined) checked[name] = option.check(value, optionPath.at(name));
    else if (option.presence === 'required') optionPath.at(name).fail('is required.');
  }
  return checked as Checked<S>;
}
