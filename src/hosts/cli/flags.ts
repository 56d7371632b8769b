import { parseArgs } from 'node:util';
import { kebabCase } from '../../core/util.js';
import { PixelfoldError, quote, suggest } from '../../core/errors.js';
import type { OptionType } from '../../core/options/schema.js';

export type Flags = Record<string, Pick<OptionType<unknown>, 'fromText' | 'control'>>;

export interface Arguments {
  /** The first of `files`. */
  file: string;
  files: string[];
  /** What the flags of a schema were given, by the options' own names. */
  read(flags: Flags): Record<string, unknown>;
  has(name: string): boolean;
  /** Each text that a flag was given. `read` takes the last. */
  all(name: string): string[];
}

export const usageError = (problem: string): PixelfoldError => new PixelfoldError('invalid-option', problem);

/** A boolean flag needs no value, and takes one only after "=". */
export function parseFlags(args: string[], flags: Flags, takesSeveral = false): Arguments {
  const names = new Map(Object.keys(flags).map((name) => [kebabCase(name), name]));
  const options = Object.fromEntries(
    [...names].map(([flag, name]) => [
      flag,
      { type: flags[name].control?.type === 'boolean' ? 'boolean' : 'string' } as const,
    ]),
  );
  const files: string[] = [];
  const given = new Map<string, string[]>();
  // Not strict, which would refuse a value that starts with a minus sign.
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'positional') files.push(token.value);
    if (token.kind !== 'option') continue;
    const name = names.get(token.name);
    if (!name)
      throw usageError(
        `no flag ${quote(token.rawName)}. ${suggest(
          token.rawName,
          [...names.keys()].map((flag) => `--${flag}`),
        )}`,
      );
    const lacksValue = token.value === undefined || (!token.inlineValue && token.value.startsWith('--'));
    if (lacksValue && options[token.name].type === 'string')
      throw usageError(`${token.rawName} needs a value.`);
    given.set(name, [...(given.get(name) ?? []), token.value ?? '']);
  }
  if (files.length === 0 || (files.length > 1 && !takesSeveral))
    throw usageError(
      files.length === 0
        ? 'name a file to read.'
        : `expected one file, not ${files.map(quote).join(' and ')}.`,
    );
  return {
    file: files[0],
    files,
    read: (wanted) =>
      Object.fromEntries(
        [...given]
          .filter(([name]) => name in wanted)
          .map(([name, texts]) => [name, wanted[name].fromText(texts[texts.length - 1])]),
      ),
    has: (name) => given.has(name),
    all: (name) => given.get(name) ?? [],
  };
}
