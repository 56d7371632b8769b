import type { Table as ArrowTable } from 'apache-arrow';
import { isRecord } from '../core/util.js';
import { quote } from '../core/errors.js';
import { builder } from './builders.js';
import { schemaOf, type CheckedFor, type Declarations, type GivenFor } from './declarations.js';
import {
  CELL_SIGNATURE,
  definitions,
  wgslTypeOf,
  type DefinedStep,
  type StepContext,
} from './defined-steps.js';
import { boolean, fromJson, text } from '../core/options/types.js';
import {
  checkOptions,
  defaulted,
  optional,
  OptionPath,
  required,
  type OptionType,
} from '../core/options/schema.js';
import { schemas } from './registry.js';
import type { Grid, Input } from '../core/values.js';

export interface StepDefinition<D extends Declarations, Takes, Gives> {
  /** Its name in pipelines. Defining a name again replaces the earlier step. */
  op: string;
  options?: D;
  /** Declares `fn cell(value: f32, at: vec2i) -> f32`, which gives each cell of a grid its new value. */
  wgsl?: string;
  /** Whether `cell` is also called for empty cells, which otherwise stay empty. */
  visitsEmpty?: boolean;
  /** Runs on the host. If there is `wgsl` too, only the CPU backend calls it. */
  run?(input: Takes, options: CheckedFor<D>, context: StepContext): Gives | Promise<Gives>;
  /** Whether `run` gets the view, and so runs again for each. */
  followsView?: boolean;
}

const ofType = (type: 'object' | 'function'): OptionType<unknown> => ({
  check: (value, path) => (typeof value === type ? value : path.expected(`of type ${type}`, value)),
  fromText: fromJson,
});

const definitionSchema = {
  op: required(text),
  options: defaulted(ofType('object'), {}),
  wgsl: optional(text),
  visitsEmpty: defaulted(boolean, false),
  run: optional(ofType('function')),
  followsView: defaulted(boolean, false),
};

let versions = 0;

/** Makes a step known to every engine, and returns its builder. */
export function defineStep<
  const D extends Declarations = Record<never, never>,
  Takes = ArrowTable,
  Gives extends Input = Grid,
>(
  definition: StepDefinition<D, Takes, Gives>,
): (...options: object extends GivenFor<D> ? [GivenFor<D>?] : [GivenFor<D>]) => DefinedStep<Gives> {
  const path = new OptionPath('invalid-option', 'defineStep');
  const { op: name, options, ...rest } = checkOptions(definitionSchema, definition, path);
  if (!/^[A-Za-z][\w-]*$/.test(name)) path.at('op').expected('a word such as "gamma"', name);
  if (Object.hasOwn(schemas, name)) path.at('op').fail(`cannot be ${quote(name)}, which is a built-in step.`);
  if (rest.wgsl === undefined && !rest.run) path.fail('needs wgsl or run.');
  if (rest.wgsl !== undefined && !/\bfn\s+cell\b/.test(rest.wgsl))
    path.at('wgsl').fail(`must declare ${CELL_SIGNATURE}.`);
  const schema = schemaOf(options, path.at('options'), (option) => option === 'op');
  for (const [option, declared] of rest.wgsl === undefined ? [] : Object.entries(schema)) {
    if (wgslTypeOf(declared) && declared.presence !== 'optional') continue;
    const type = isRecord(options) && (options[option] as { type: string }).type;
    const what = wgslTypeOf(declared) ? 'optional' : `a ${type}`;
    path.at('options').at(option).fail(`cannot be ${what}, which WGSL has no value for.`);
  }
  definitions.set(name, { name, version: ++versions, schema, ...rest } as never);
  return builder(name as never);
}
