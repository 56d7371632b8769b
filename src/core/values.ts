// What pipelines take and give.
import type { Table as ArrowTable, Vector } from 'apache-arrow';
import type { Category } from './table/categories.js';
import type { LiveTable } from './table/live/live-table.js';
import type { DataSource } from './data-source.js';
import type { DeviceFields } from './device-fields.js';
import type { Range } from './options/types.js';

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
/** A grid's rows, from row 0. */
type Matrix = readonly ArrayLike<number | null>[];
type MatrixInput = Matrix | (Omit<GridInput, 'width' | 'height' | 'data'> & { data: Matrix });
export type ImageInput = Loose<Image>;
export type TableInput = ArrowTable | Record<string, ArrayLike<unknown> | Vector> | readonly object[];
type PixelInput =
  GridInput | MatrixInput | ImageInput | { kind: 'grids'; grids: Record<string, GridInput | MatrixInput> };
export type ListItem = PixelInput | ArrowTable;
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
