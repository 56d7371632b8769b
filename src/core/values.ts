// What pipelines take and give.
import type { Table as ArrowTable, Vector } from 'apache-arrow';
import type { Category } from './table/categories.js';
import type { LiveTable } from './table/live/live-table.js';
import type { DataSource } from './data-source.js';
import type { DefinedStep } from '../steps/defined-steps.js';
import type { DeviceFields } from './device-fields.js';
import type { Range } from './options/types.js';
import type { By, Summary } from '../steps/reductions/reductions.js';
import type { AnalysisOp, AnyStep, GlyphOp, GraphOp, Op, Step } from '../steps/registry.js';

/** Numbers by pixel: `data[(row * width + column) * depth + layer]`, with row 0 at `yRange[0]`. */
export interface Grid {
  kind: 'grid';
  width: number;
  height: number;
  depth: number;
  xRange: Range;
  yRange: Range;
  categories?: Category[];
  /** From `pivot`: what each column and each row stands for. */
  xCategories?: Category[];
  yCategories?: Category[];
  /** Those of the input, after steps that only calculate its cells. */
  x?: ArrayLike<number | Date>;
  y?: ArrayLike<number | Date>;
  /** Counts are a Uint32Array, where 0 is empty. Row indexes are an Int32Array. All else is a Float64Array. */
  data: Uint32Array | Int32Array | Float64Array;
  /** A value that means "empty", as NaN does. It is -1 for row indexes. */
  noData?: number;
}

export interface Grids<Name extends string = string> {
  kind: 'grids';
  grids: Record<Name, Grid>;
}

/** RGBA bytes, not premultiplied, top row first, as ImageData takes them. */
export interface Image {
  kind: 'image';
  width: number;
  height: number;
  xRange: Range;
  yRange: Range;
  data: Uint8ClampedArray<ArrayBuffer>;
}

export type Result = Grid | Grids | Image;

type Loose<T extends Grid | Image> = Pick<T, 'kind' | 'width' | 'height'> &
  Partial<Omit<T, 'data' | 'xRange' | 'yRange'>> & {
    data: ArrayLike<number | null>;
    xRange?: readonly (number | Date)[];
    yRange?: readonly (number | Date)[];
  };

/** For `quadmesh`, `x` and `y` give the cells' centres or edges along each axis, or the centres or corners of every cell. */
export type GridInput = Loose<Grid>;
export type ImageInput = Loose<Image>;
export type TableInput = ArrowTable | Record<string, ArrayLike<unknown> | Vector> | readonly object[];
type PixelInput = GridInput | ImageInput | { kind: 'grids'; grids: Record<string, GridInput> };
type ListItem = PixelInput | ArrowTable;
type MeshInput = { vertices: TableInput; triangles: TableInput };
export type GraphInput = { nodes?: TableInput } & ({ edges: TableInput } | { links: TableInput });
/** A FeatureCollection, a Feature or a geometry. */
type GeoJsonInput = { type: string } & (
  | { features: readonly unknown[] }
  | { geometry: unknown }
  | { geometries: unknown }
  | { coordinates: unknown }
);
export type Input =
  TableInput | LiveTable | DataSource | DeviceFields | PixelInput | MeshInput | GraphInput | GeoJsonInput;

type Aggregated<R> =
  R extends Summary<infer Name> ? Grids<Name> : R extends By<Summary<infer Name>> ? Grids<Name> : Grid;
type Unchanged<I> = I extends { kind: 'grid' }
  ? Grid
  : I extends { kind: 'image' }
    ? Image
    : I extends { kind: 'grids' }
      ? Grids
      : Result;

type Has<S extends Step, O extends Op> = [Extract<S, { op: O }>] extends [never] ? false : true;
type FromGrid = 'contours' | 'slice' | 'sample' | 'histogram' | 'kde' | 'groupBy';
type OnRows = 'filter' | 'contours' | GraphOp | Exclude<AnalysisOp, 'collapse' | 'kde2d' | 'pivot'>;

/** The steps' order is not in their type. So where it would decide, the result is either. */
type Single<I, S extends Step> =
  Has<S, 'shade' | 'stack' | 'background' | 'rgb'> extends true
    ? Image
    : Has<S, GlyphOp | 'pivot' | 'kde2d'> extends true
      ? Pixels<S> | (Has<S, FromGrid> extends true ? ArrowTable : never)
      : Has<S, OnRows> extends true
        ? ArrowTable
        : Has<S, 'arithmetic' | 'collapse'> extends true
          ? I extends { kind: string }
            ? Grid
            : ArrowTable
          : Unchanged<I>;

type Pixels<S extends Step> =
  Has<S, 'arithmetic' | 'kde2d'> extends true
    ? Grid
    : | Aggregated<NonNullable<Extract<S, { op: GlyphOp | 'pivot' }>['agg']>>
      | (Has<S, 'collapse'> extends true ? Grid : never);

type OfBuiltIn<I, S extends Step> = Step['op'] extends S['op']
  ? Result
  : Has<S, 'when'> extends true
    ? Result | ArrowTable
    : I extends readonly ListItem[]
      ? Has<S, 'stack' | 'rgb' | 'arithmetic' | 'collapse'> extends true
        ? Single<I[number], S>
        : Single<I[number], S>[]
      : Single<I, S>;

/** What `run` gives for an input and a set of steps. A list gives a list, unless a step joins it. */
export type ResultOf<I, S extends AnyStep> = [S] extends [Step]
  ? OfBuiltIn<I, Extract<S, Step>>
  : OfBuiltIn<Handed<S extends DefinedStep<infer Gives> ? Gives : never>, Extract<S, Step>> extends infer R
    ? [Extract<S, Step>] extends [never]
      ? Handed<S extends DefinedStep<infer Gives> ? Gives : never>
      : R
    : never;

/** What a user's step returns, as `run` hands it out. */
type Handed<T> = T extends { kind: string } ? Unchanged<T> : ArrowTable;
