// Each of these takes a step's definition, and gives the function with which users write that step.
import { OptionPath, type Given, type Schema } from '../core/options/schema.js';
import { isRecord } from '../core/util.js';
import type {
  BranchTraits,
  Declaration,
  Definition,
  Gives,
  GlyphInputs,
  GlyphTraits,
  HostTraits,
  ListRule,
  PixelTraits,
  RasterTraits,
  StepKind,
  StepWith,
  Takes,
} from './definition.js';
import type { Count, Reduction } from './reductions/reductions.js';

/** What the types of pipelines know of a step. */
export interface Signature<
  Kind extends StepKind = StepKind,
  Op extends string = string,
  Options extends Schema = Schema,
  In extends Takes = Takes,
  Out extends Gives = Gives,
  List extends ListRule = ListRule,
> {
  kind: Kind;
  op: Op;
  options: Options;
  takes: In;
  gives: Out;
  list: List;
}

declare const SIGNATURE: unique symbol;

type Arguments<Options> = object extends Options ? [options?: Options] : [options: Options];
type WithReduction<S extends Signature, R> = Omit<Given<S['options']>, 'agg'> & { agg?: R };

/** A step that reduces rows into a grid keeps its reduction's type, from which the type of the result follows. */
type Call<S extends Signature> = S extends {
  kind: 'glyph' | 'host';
  gives: 'grid';
  options: { agg: unknown };
}
  ? <R extends Reduction = Count>(
      ...options: Arguments<WithReduction<S, R>>
    ) => { op: S['op'] } & WithReduction<S, R>
  : (...options: Arguments<Given<S['options']>>) => { op: S['op'] } & Given<S['options']>;

export interface Defined<S extends Signature> {
  /** Never set: it carries the type. */
  readonly [SIGNATURE]?: S;
  /** @internal */
  readonly definition: Definition<S['kind'], StepWith<S['options']>> & { options: S['options'] };
}

/** It only makes plain data. The options are checked when a pipeline is compiled. */
export type Builder<S extends Signature> = Call<S> & Defined<S>;

export type SignatureOf<B extends { readonly [SIGNATURE]?: unknown }> = NonNullable<B[typeof SIGNATURE]>;

/**
 * The caller says what type the builder has, since that follows from more than the definition's own type.
 * @internal
 */
export function builderOf<Result>(definition: Declaration & { kind: StepKind }): Result {
  const { op } = definition;
  const build = (options: unknown = {}): unknown =>
    isRecord(options)
      ? { op, ...options }
      : new OptionPath('invalid-step', op, 'options').expected('an object', options);
  return Object.assign(build, { definition }) as Result;
}

interface Named<Op, Options> {
  op: Op;
  options: Options;
}

/** @internal */
export const filterStep = <const Op extends string, O extends Schema>(
  definition: Named<Op, O>,
): Builder<Signature<'filter', Op, O, 'table', 'rows', 'each'>> =>
  builderOf({ kind: 'filter', takes: 'table', gives: 'rows', ...definition });

/** @internal */
export const glyphStep = <const Op extends string, O extends Schema, const In extends keyof GlyphInputs>(
  definition: Named<Op, O> & { takes: In } & GlyphTraits<StepWith<O>, GlyphInputs[In]>,
): Builder<Signature<'glyph', Op, O, In, 'grid', 'each'>> =>
  builderOf({ kind: 'glyph', gives: 'grid', ...definition });

/** @internal */
export const rasterStep = <const Op extends string, O extends Schema>(
  definition: Named<Op, O> & RasterTraits<StepWith<O>>,
): Builder<Signature<'raster', Op, O, 'pixels', 'pixels', 'each'>> =>
  builderOf({ kind: 'raster', takes: 'pixels', gives: 'pixels', ...definition });

/** @internal */
export const pixelStep = <
  const Op extends string,
  O extends Schema,
  const In extends Takes,
  const Out extends Gives,
  const List extends ListRule = 'each',
>(
  definition: Named<Op, O> & { takes: In; gives: Out; list?: List } & PixelTraits<StepWith<O>>,
): Builder<Signature<'pixels', Op, O, In, Out, NoInfer<List>>> =>
  builderOf({ kind: 'pixels', list: 'each', ...definition });

/** @internal */
export const hostStep = <
  const Op extends string,
  O extends Schema,
  const In extends Takes,
  const Out extends Gives,
>(
  definition: Named<Op, O> & { takes: In; gives: Out } & HostTraits<StepWith<O>>,
): Builder<Signature<'host', Op, O, In, Out, 'each'>> => builderOf({ kind: 'host', ...definition });

/** @internal */
export const branchStep = <const Op extends string, O extends Schema>(
  definition: Named<Op, O> & BranchTraits<StepWith<O>>,
): Builder<Signature<'branch', Op, O, 'table', 'any', 'each'>> =>
  builderOf({ kind: 'branch', takes: 'table', gives: 'any', ...definition });
