import type { Table as ArrowTable } from 'apache-arrow';
import { isRecord } from '../core/util.js';
import { outOfMemory, PixelfoldError, quote, unlessAborted, wrapError } from '../core/errors.js';
import { checkInput } from '../core/input.js';
import { builderOf } from './builder.js';
import type { AnyCheckedStep, Definition } from './definition.js';
import type { HostContext } from './host.js';
import { schemaOf, type CheckedFor, type Declarations, type GivenFor } from './declarations.js';
import {
  CELL_SIGNATURE,
  wgslTypeOf,
  type DefinedStep,
  type UserDefinition,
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
import { isBuiltIn, register } from './registry.js';
import type { Grid, Input } from '../core/values.js';
import { onDemand } from './pixels.js';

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
  if (isBuiltIn(name)) path.at('op').fail(`cannot be ${quote(name)}, which is a built-in step.`);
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
  const user = { name, schema, ...rest } as UserDefinition;
  const made = definitionFor(user);
  register(made);
  return builderOf(made);
}

/** With both `wgsl` and `run`, it is a step on cells that the CPU backend runs on the host. */
function definitionFor(user: UserDefinition): Definition {
  const common = { op: user.name, options: user.schema, margin: () => 0 };
  const onHost: Definition = {
    ...common,
    kind: 'host',
    takes: 'any',
    gives: 'any',
    keepsAxes: true,
    viewParts: () => (user.followsView ? 'all' : []),
    load: async () => ({ run: (step, context) => runOnHost(user, step, context) }),
  };
  if (user.wgsl === undefined) return onHost;
  return {
    ...common,
    kind: 'pixels',
    takes: 'grid',
    gives: 'grid',
    list: 'each',
    calculatesCells: true,
    ...onDemand(async () => ({ work: (await import('./grid/defined.work.js')).wgslWork(user) })),
    variant: (_, backend) => (backend === 'cpu' && user.run ? onHost : undefined),
  };
}

async function runOnHost(
  user: UserDefinition,
  { op, ...options }: AnyCheckedStep,
  host: HostContext,
): Promise<unknown> {
  const { signal, view } = host;
  const input = await host.publicInput();
  const context: StepContext = { signal, ...('width' in view && { view: view as StepContext['view'] }) };
  const running = (async (): Promise<unknown> => user.run?.(input, options, context))();
  const result = await unlessAborted(running, signal).catch((error) => {
    throw outOfMemory(error) ?? wrapError(error, 'invalid-step', op);
  });
  try {
    checkInput(result);
  } catch (error) {
    const problem = `${op}: run must return a table, a grid or an image. ${(error as Error).message}`;
    throw new PixelfoldError('invalid-step', problem, { cause: error });
  }
  return result;
}
