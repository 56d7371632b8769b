import { isRecord } from '../core/util.js';
import { PixelfoldError, quote, suggest } from '../core/errors.js';
import { analysisSchemas } from './table/options.js';
import { cellSchemas } from './grid/options.js';
import { definitions, type CheckedDefined, type DefinedStep } from './defined-steps.js';
import { contoursSchema } from './grid/field-options.js';
import { glyphSchemas, regridSchema } from './glyphs/options.js';
import { graphSchemas } from './graph/options.js';
import { imageSchemas } from './image/options.js';
import { fromJson, integer, numericColumn } from '../core/options/types.js';
import {
  checkOptions,
  defaulted,
  optional,
  OptionPath,
  required,
  type Checked,
  type Given,
  type OptionType,
} from '../core/options/schema.js';
import { selectionSchema } from '../core/selection.js';

const MAX_NESTING = 20;
let nesting = 0;

/** It stays as it was given, since whichever is picked is checked with the steps around it. */
const branch: OptionType<readonly { op: string }[], { op: string }[]> = {
  check(value, path) {
    if (!Array.isArray(value)) return path.expected('an array of steps', value);
    try {
      if (++nesting > MAX_NESTING) path.fail(`is nested more than ${MAX_NESTING} deep.`);
      if (value.length > 0) checkSteps(value);
      return value;
    } finally {
      nesting--;
    }
  },
  fromText: fromJson,
};

const whenSchema = {
  /** With at most this many rows in view, the steps of `few` run, and otherwise those of `many`. */
  maxRows: required(integer(0)),
  few: defaulted(branch, []),
  many: defaulted(branch, []),
  /** The columns along the view's axes. By default, those of the first glyph in `many` or `few`. */
  x: optional(numericColumn),
  y: optional(numericColumn),
};

export const schemas = {
  filter: selectionSchema,
  ...glyphSchemas,
  regrid: regridSchema,
  contours: contoursSchema,
  ...imageSchemas,
  ...graphSchemas,
  ...analysisSchemas,
  ...cellSchemas,
  when: whenSchema,
};

export type Op = keyof typeof schemas;
export type GlyphOp = keyof typeof glyphSchemas;
export type GraphOp = keyof typeof graphSchemas;
export type AnalysisOp = keyof typeof analysisSchemas;
/** The steps that can start a pipeline with a view. */
export type SourceOp = GlyphOp | 'regrid';
export type StepOptions<O extends Op> = Given<(typeof schemas)[O]>;

/** One step of a pipeline: plain JSON. */
export type Step<O extends Op = Op> = { [K in O]: { op: K } & StepOptions<K> }[O];
export type CheckedStep<O extends Op | 'defined' = Op | 'defined'> = {
  [K in O]: K extends Op ? { op: K } & Checked<(typeof schemas)[K]> : CheckedDefined;
}[O];
/** A built-in step, or one from `defineStep`. */
export type AnyStep = Step | DefinedStep;

export function checkSteps(steps: unknown): CheckedStep[] {
  if (!Array.isArray(steps) || steps.length === 0) {
    throw new PixelfoldError(
      'invalid-step',
      `A pipeline must be an array of one or more steps, not ${quote(steps)}.`,
    );
  }
  return steps.map((step: unknown, index) => {
    const path = new OptionPath('invalid-step', `step ${index + 1}`);
    if (typeof step === 'function') return path.fail('is a function. Call it, as in shade().');
    if (!isRecord(step) || !('op' in step)) return path.expected('an object with an "op"', step);
    const { op, ...options } = step;
    const definition = definitions.get(op as string);
    if (definition) {
      const own = new OptionPath('invalid-step', definition.name);
      return { op: 'defined', definition, options: checkOptions(definition.schema, options, own) };
    }
    if (typeof op !== 'string' || !Object.hasOwn(schemas, op)) {
      return path.fail(
        `no op ${quote(op)}. ${suggest(op, [...Object.keys(schemas), ...definitions.keys()])}`,
      );
    }
    return {
      op,
      ...checkOptions(schemas[op as Op], options, new OptionPath('invalid-step', op)),
    } as CheckedStep;
  });
}

/** The filters that lead a pipeline, and its other steps. */
export function splitSteps(steps: unknown): {
  filters: CheckedStep<'filter'>[];
  rest: Exclude<CheckedStep, { op: 'filter' }>[];
} {
  const checked = checkSteps(steps);
  const filters = checked.filter((step) => step.op === 'filter');
  const rest = checked.filter((step) => step.op !== 'filter');
  if (
    filters.some((step, i) => step !== checked[i]) ||
    (filters.length > 0 && rest.length > 0 && !isGlyphStep(rest[0]) && rest[0].op !== 'kde2d')
  ) {
    throw new PixelfoldError(
      'invalid-step',
      'filter: works on rows, so it must come first, or after a step that gives a table.',
    );
  }
  return { filters, rest };
}

export const isGlyphStep = (step: CheckedStep): step is CheckedStep<GlyphOp> =>
  Object.hasOwn(glyphSchemas, step.op);

export const isGraphStep = (step: CheckedStep): step is CheckedStep<GraphOp> =>
  Object.hasOwn(graphSchemas, step.op);

export const isSourceStep = (step: CheckedStep): step is CheckedStep<SourceOp> =>
  isGlyphStep(step) || step.op === 'regrid';

export const nameOfStep = (step: CheckedStep): string =>
  step.op === 'defined' ? step.definition.name : step.op;

export const calculatesCells = (op: string): boolean =>
  Object.hasOwn(cellSchemas, op) || definitions.get(op)?.wgsl !== undefined;

/** How many steps calculate on the input's own cells before a step such as regrid draws the result. They are a stage too. */
export function cellsBeforeSource(steps: CheckedStep[]): number {
  const end = steps.findIndex(
    (step) => !calculatesCells(nameOfStep(step)) && (step.op !== 'collapse' || isStage(step)),
  );
  return end > 0 && isSourceStep(steps[end]) ? end : 0;
}

export const hasStages = (steps: CheckedStep[], backend?: 'webgpu' | 'cpu'): boolean =>
  cellsBeforeSource(steps) > 0 || steps.some((step) => isStage(step, backend));

/** Whether a step ends on the host. A user's step that has WGSL does so only on the CPU. */
export function isStage(step: CheckedStep, backend?: 'webgpu' | 'cpu'): boolean {
  if (step.op === 'defined')
    return Boolean(step.definition.run) && (backend === 'cpu' || step.definition.wgsl === undefined);
  if (step.op === 'collapse') return step.x !== undefined || step.column !== undefined;
  return (
    Object.hasOwn(analysisSchemas, step.op) ||
    isGraphStep(step) ||
    step.op === 'contours' ||
    step.op === 'when'
  );
}
