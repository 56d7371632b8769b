import { isRecord } from '../data/util.js';
import { PixelfoldError, quote, suggest } from '../errors.js';
import { contoursSchema } from './field-steps.js';
import { glyphSchemas, regridSchema } from './glyph-steps.js';
import { graphSchemas } from './graph-steps.js';
import { imageSchemas } from './image-steps.js';
import { checkOptions, Place, type Checked, type Given } from './options.js';
import { selectionSchema } from './selection.js';
import type { Count, Reduction } from './reductions.js';

export const schemas = {
  filter: selectionSchema,
  ...glyphSchemas,
  regrid: regridSchema,
  contours: contoursSchema,
  ...imageSchemas,
  ...graphSchemas,
};

export type Op = keyof typeof schemas;
export type GlyphOp = keyof typeof glyphSchemas;
export type GraphOp = keyof typeof graphSchemas;
/** The steps that can start a pipeline with a view. */
export type SourceOp = GlyphOp | 'regrid';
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
    (filters.length > 0 && rest.length > 0 && !isGlyphStep(rest[0]))
  ) {
    throw new PixelfoldError(
      'invalid-step',
      'filter: works on rows, so it must come first, alone or before a step such as points().',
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

type Builder<O extends Op> =
  object extends StepOptions<O>
    ? (options?: StepOptions<O>) => Step<O>
    : (options: StepOptions<O>) => Step<O>;

type GlyphOptions<O extends GlyphOp, R> = Omit<StepOptions<O>, 'agg'> & { agg?: R };

/** Keeps the reduction's type, from which the type of the result follows. */
type GlyphBuilder<O extends GlyphOp> = <R extends Reduction = Count>(
  ...options: object extends StepOptions<O> ? [GlyphOptions<O, R>?] : [GlyphOptions<O, R>]
) => { op: O } & GlyphOptions<O, R>;

function builder<O extends Op>(op: O): O extends GlyphOp ? GlyphBuilder<O> : Builder<O> {
  return ((options: unknown = {}) =>
    isRecord(options)
      ? { op, ...options }
      : new Place('invalid-step', op, 'options').expected('an object', options)) as never;
}

/** Keeps the rows of a selection. Alone it gives them as a table; before a glyph, only they are drawn. */
export const filter = builder('filter');
/** Aggregates each row into the pixel that holds it. */
export const points = builder('points');
/** Aggregates lines, plain or antialiased, from columns, lists or geometries. */
export const lines = builder('lines');
/** Fills from a curve to zero, to another curve, or a band around it. */
export const area = builder('area');
/** One straight line for each row. */
export const segments = builder('segments');
export const rectangles = builder('rectangles');
/** One vertical line for each row. */
export const spikes = builder('spikes');
/** Aggregates the triangles of `{ vertices, triangles }`. */
export const trimesh = builder('trimesh');
export const polygons = builder('polygons');
/** Aggregates the cells of a regular, rectilinear or curvilinear grid. */
export const quadmesh = builder('quadmesh');
/** Resamples a regular grid or an image to the view. */
export const regrid = builder('regrid');
/** Traces a grid's contours, and gives them as a table of geometries. */
export const contours = builder('contours');
/** Places a graph's nodes at random. */
export const randomLayout = builder('randomLayout');
export const circularLayout = builder('circularLayout');
/** Places a graph's nodes by ForceAtlas2. */
export const forceLayout = builder('forceLayout');
/** Gives a graph's edges as straight paths. */
export const connect = builder('connect');
/** Gives a graph's edges as paths that are drawn together where they are dense. */
export const bundle = builder('bundle');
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
