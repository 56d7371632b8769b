// The type of what `engine.run` gives, worked out from the types of its input and its steps.
import type { Table as ArrowTable } from 'apache-arrow';
import type { Grid, Grids, Image, ListItem, Result } from '../core/values.js';
import type { DefinedStep } from './defined-steps.js';
import type { By, Summary } from './reductions/reductions.js';
import type { AnyStep, Op, OpsWhere, Step } from './registry.js';

type MakesImage = OpsWhere<{ gives: 'image' }>;
type ImageToGrid = OpsWhere<{ takes: 'image'; gives: 'grid' }>;
type RowsToGrid = OpsWhere<{ kind: 'glyph' | 'host'; gives: 'grid' }>;
type Reduces = Extract<RowsToGrid, OpsWhere<{ options: { agg: unknown } }>>;
type MakesTable = OpsWhere<{ gives: 'rows' | 'nodes' | 'table' }>;
type GridToTable = OpsWhere<{ takes: 'table' | 'grid'; gives: 'table' }>;
type Joins = OpsWhere<{ list: 'joins' }>;
type JoinsGrids = OpsWhere<{ list: 'joins'; gives: 'grid' }>;
/** It joins tables too, and so may come before the step that makes the grids. */
type JoinsEither = 'collapse';

type Has<S extends Step, O extends Op> = [Extract<S, { op: O }>] extends [never] ? false : true;

type Aggregated<R> =
  R extends Summary<infer Name> ? Grids<Name> : R extends By<Summary<infer Name>> ? Grids<Name> : Grid;

type Unchanged<I> = I extends { kind: 'grid' }
  ? Grid
  : I extends { kind: 'image' }
    ? Image
    : I extends { kind: 'grids' }
      ? Grids
      : Result;

/** The steps' order is not in their type. So where it would decide, the result is either. */
type Single<I, S extends Step> =
  Has<S, MakesImage> extends true
    ? Image | (Has<S, ImageToGrid> extends true ? Grid : never)
    : Has<S, RowsToGrid> extends true
      ? Pixels<S> | (Has<S, GridToTable> extends true ? ArrowTable : never)
      : Has<S, MakesTable> extends true
        ? ArrowTable
        : Has<S, JoinsGrids | ImageToGrid> extends true
          ? I extends { kind: string } | ImageData
            ? Grid
            : ArrowTable
          : Unchanged<I>;

type Pixels<S extends Step> =
  Has<S, Exclude<JoinsGrids | RowsToGrid, JoinsEither | Reduces>> extends true
    ? Grid
    : | Aggregated<NonNullable<Extract<S, { op: Reduces }>['agg']>>
      | (Has<S, JoinsEither> extends true ? Grid : never);

type OfBuiltIn<I, S extends Step> = Step['op'] extends S['op']
  ? Result
  : Has<S, OpsWhere<{ kind: 'branch' }>> extends true
    ? Result | ArrowTable
    : I extends readonly ListItem[]
      ? Has<S, Joins> extends true
        ? Single<I[number], S>
        : Single<I[number], S>[]
      : Single<I, S>;

/** What a user's step returns, in the form that `run` gives it. */
type FromUserStep<S> =
  S extends DefinedStep<infer Gives>
    ? Gives extends { kind: string }
      ? Unchanged<Gives>
      : ArrowTable
    : never;

/** What `run` gives for an input and a set of steps. A list gives a list, unless a step joins it. */
export type ResultOf<I, S extends AnyStep> = [S] extends [Step]
  ? OfBuiltIn<I, Extract<S, Step>>
  : [Extract<S, Step>] extends [never]
    ? FromUserStep<S>
    : OfBuiltIn<FromUserStep<S>, Extract<S, Step>>;
