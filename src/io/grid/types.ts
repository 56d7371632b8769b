// What each format's reader gives to a `GridFile`.
import type { About, Quantity } from '../../core/about.js';
import type { TaskOptions } from '../../core/task.js';
import type { GridInput, ImageInput } from '../../core/values.js';
import type { FileOptions } from '../file-options.js';

/** A time in a model's calendar, such as 30 February, is text. */
export type Coordinate = number | string | Date;

/** A dimension that is not drawn, such as time, depth or band. */
export interface GridDimension extends Quantity {
  name: string;
  values: Coordinate[];
}

export interface GridVariable extends Quantity {
  name: string;
  /** The step that draws it. */
  step: 'regrid' | 'quadmesh' | 'trimesh';
  /** Its cells each way. A mesh has none. */
  width?: number;
  height?: number;
  dimensions: GridDimension[];
}

export type Columns = Record<string, Float32Array | Float64Array | Int32Array>;

export type Slice = { about: About } & (
  | GridInput
  | ImageInput
  | { kind: 'grids'; grids: Record<string, GridInput> }
  | { kind?: undefined; vertices: Columns; triangles: Columns }
);

export interface SliceRequest {
  variables: GridVariable[];
  /** An index for each of their dimensions. */
  indexes: Record<string, number>;
  /** The one level to read, if the view is not to choose. */
  overview?: number;
}

export type SliceOptions = Pick<FileOptions, 'variable' | 'select'>;

/** What controls and archives ask of a `GridFile`. */
export interface OpenedGrids {
  readonly variables: readonly GridVariable[];
  readonly reader: GridReader;
  /** What its errors begin with. */
  readonly context: string;
  /** It throws if the options name something that the file lacks. */
  resolve(options: SliceOptions): SliceRequest;
}

export interface GridReader {
  /** The default comes first. */
  readonly variables: GridVariable[];
  /** For a store that cannot be listed: looks for these variables, and adds those that are there. */
  discover?(names: string[], signal?: AbortSignal): Promise<void>;
  read(request: SliceRequest, task: TaskOptions): Promise<Slice>;
}

/** Those of a file that an archive holds. They stand for the file. */
export interface SavedSlices {
  kind: 'slices';
  variables: GridVariable[];
  slices: Record<string, Slice>;
}

export interface VegaGrid {
  width: number;
  height: number;
  values: unknown[];
  scale?: unknown;
  translate?: unknown;
}

export type Cells =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** Some cells along one axis, in the file's order. The end is exclusive. */
export type Span = [start: number, end: number];

export type Box = Record<'x' | 'y', Span>;

export const AXES = ['x', 'y'] as const;

export const lengthOf = ([start, end]: Span): number => end - start;

/** Each once. Undefined if there is none. */
export const joinNotes = (...notes: (string | undefined)[]): string | undefined =>
  [...new Set(notes)].filter(Boolean).join('. ') || undefined;
