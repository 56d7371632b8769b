// Every step by its name, and the check of a pipeline against their definitions.
import { PixelfoldError, quote, suggest } from '../core/errors.js';
import { checkOptions, OptionPath, type Checked, type Given } from '../core/options/schema.js';
import { isRecord } from '../core/util.js';
import type { SignatureOf } from './builder.js';
import * as builtIn from './built-in.js';
import type { DefinedStep } from './defined-steps.js';
import { isChecked, markChecked, type AnyCheckedStep, type Definition } from './definition.js';

export type Op = keyof typeof builtIn;
type SignatureFor<O extends Op> = SignatureOf<(typeof builtIn)[O]>;

/** The built-in steps whose signatures match. */
export type OpsWhere<Match> = { [O in Op]: SignatureFor<O> extends Match ? O : never }[Op];
export type GlyphOp = OpsWhere<{ kind: 'glyph' }>;
export type StepOptions<O extends Op> = Given<SignatureFor<O>['options']>;

/** One step of a pipeline: plain JSON. */
export type Step<O extends Op = Op> = { [K in O]: { op: K } & StepOptions<K> }[O];
/** A built-in step, or one from `defineStep`. */
export type AnyStep = Step | DefinedStep;
/** With its defaults filled in. A user's step passes for one of these: ask `definitionOf` or `isStep` what it is. */
export type CheckedStep<O extends Op = Op> = { [K in O]: { op: K } & Checked<SignatureFor<K>['options']> }[O];

const MAX_NESTING = 20;

const definitions = new Map<string, Definition>(
  Object.values(builtIn).map(({ definition }) => [definition.op, definition]),
);

export const isBuiltIn = (op: string): boolean => Object.hasOwn(builtIn, op);
export const definitionNamed = (op: string): Definition | undefined => definitions.get(op);
export const allDefinitions = (): Definition[] => [...definitions.values()];

/** Adds a user's step, or replaces an earlier one of its name. */
export function register(definition: Definition): void {
  definitions.set(definition.op, definition);
}

/** Steps that have been checked before pass as they are. */
export function checkSteps(steps: unknown): CheckedStep[] {
  if (!Array.isArray(steps) || steps.length === 0) {
    throw new PixelfoldError(
      'invalid-step',
      `A pipeline must be an array of one or more steps, not ${quote(steps)}.`,
    );
  }
  return steps.map((step, index) => checkStep(step, index, 0)) as CheckedStep[];
}

function checkStep(step: unknown, index: number, depth: number): AnyCheckedStep {
  const position = new OptionPath('invalid-step', `step ${index + 1}`);
  if (typeof step === 'function') return position.fail('is a function. Call it, as in shade().');
  if (!isRecord(step) || !('op' in step)) return position.expected('an object with an "op"', step);
  const { op, ...given } = step;
  if (isChecked(step)) return step;
  const definition = typeof op === 'string' ? definitions.get(op) : undefined;
  if (!definition) return position.fail(`no op ${quote(op)}. ${suggest(op, [...definitions.keys()])}`);

  const path = new OptionPath('invalid-step', definition.op);
  const options = checkOptions(definition.options, given, path);
  for (const name of definition.kind === 'branch' ? definition.pipelines : []) {
    if (depth >= MAX_NESTING) path.at(name).fail(`is nested more than ${MAX_NESTING} deep.`);
    options[name] = (options[name] as unknown[]).map((inner, i) => checkStep(inner, i, depth + 1));
  }
  return markChecked({ op: definition.op, ...options }, definition, step);
}
