import { isRecord } from '../data/util.js';
import { PixelfoldError, quote, suggest } from '../errors.js';
import { glyphSchemas } from './glyph-steps.js';
import { imageSchemas } from './image-steps.js';
import { checkOptions, Place, type Checked, type Given } from './options.js';
import type { Count, Reduction } from './reductions.js';

export const schemas = { ...glyphSchemas, ...imageSchemas };

export type Op = keyof typeof schemas;
export type GlyphOp = keyof typeof glyphSchemas;
export type StepOptions<O extends Op> = Given<(typeof schemas)[O]>;

/** One step of a pipeline: plain JSON. */
export type Step<O extends Op = Op> = { [K in O]: { op: K } & StepOptions<K> }[O];
export type CheckedStep<O extends Op = Op> = { [K in O]: { op: K } & Checked<(typeof schemas)[K]> }[O];

export function checkSteps(steps: unknown): CheckedStep[] {
  if (!Array.isArray(steps) || steps.length === 0) {
    throw new PixelfoldError(
      'invalid-step',
      `A pipeline must be an array of one or more steps, not ${quote(steps)}.`,
    );
  }
  return steps.map((step: unknown, index) => {
    const place = new Place('invalid-step', `step ${index + 1}`);
    if (typeof step === 'function') return place.fail('is a function. Call it, as in shade().');
    if (!isRecord(step) || !('op' in step)) return place.expected('an object with an "op"', step);
    const { op, ...options } = step;
    if (typeof op !== 'string' || !Object.hasOwn(schemas, op)) {
      return place.fail(`no op ${quote(op)}. ${suggest(op, Object.keys(schemas))}`);
    }
    return { op, ...checkOptions(schemas[op as Op], options, new Place('invalid-step', op)) } as CheckedStep;
  });
}

export const isGlyphStep = (step: CheckedStep): step is CheckedStep<GlyphOp> =>
  Object.hasOwn(glyphSchemas, step.op);

type Builder<O extends Op> =
  object extends StepOptions<O>
    ? (options?: StepOptions<O>) => Step<O>
    : (options: StepOptions<O>) => Step<O>;

/** Keeps the reduction's type, from which the type of the result follows. */
type GlyphBuilder<O extends GlyphOp> = <R extends Reduction = Count>(
  options: Omit<StepOptions<O>, 'agg'> & { agg?: R },
) => { op: O; agg?: R } & Omit<StepOptions<O>, 'agg'>;

function builder<O extends Op>(op: O): O extends GlyphOp ? GlyphBuilder<O> : Builder<O> {
  return ((options: unknown = {}) =>
    isRecord(options)
      ? { op, ...options }
      : new Place('invalid-step', op, 'options').expected('an object', options)) as never;
}

/** Aggregates each row into the pixel that holds it. */
export const points = builder('points');
/** Turns a grid into an image. */
export const shade = builder('shade');
/** Grows each filled pixel of a grid or an image. */
export const spread = builder('spread');
/** Spreads as far as it can while most pixels stay apart. */
export const dynspread = builder('dynspread');
/** Composites a list of images, the first at the bottom. */
export const stack = builder('stack');
/** Puts a colour behind an image. */
export const background = builder('background');
