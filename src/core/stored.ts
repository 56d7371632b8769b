// Values between steps. Their pixels stay in the backend's own storage, `S`, with row 0 first.
import type { Category } from './table/categories.js';
import { PixelfoldError } from './errors.js';
import type { Frame } from './input.js';

/** u32 counts, where 0 is empty; i32 row indexes, where -1 is; float64, where NaN is. */
export type GridFormat = 'counts' | 'rows' | 'floats';

export interface GridShape extends Frame {
  kind: 'grid';
  format: GridFormat;
  depth: number;
  categories?: Category[];
}

export interface StoredGrid<S> extends GridShape {
  store: S;
  /** What a step found out besides its pixels: shade's colour scale, or dynspread's radius. */
  findings?: S;
}

export interface StoredImage<S> extends Frame {
  kind: 'image';
  format: 'colors';
  depth: 1;
  store: S;
  findings?: S;
}

export interface StoredGrids<S> {
  kind: 'grids';
  grids: Record<string, StoredGrid<S>>;
}

export type StoredPixels<S> = StoredGrid<S> | StoredImage<S>;
export type Stored<S> = StoredPixels<S> | StoredGrids<S>;

/** A grid or an image, without its storage. */
export type PixelsShape = Omit<StoredPixels<unknown>, 'store'> & Pick<GridShape, 'categories'>;

/** The size and format of a block of cells. */
export type Shape = Pick<StoredPixels<unknown>, 'width' | 'height' | 'depth' | 'format'>;

export const shapeOf = ({ width, height, depth, format }: Shape): Shape => ({ width, height, depth, format });
export const cellCount = ({ width, height, depth }: Shape): number => width * height * depth;
export const byteCount = (shape: Shape): number => cellCount(shape) * (shape.format === 'floats' ? 8 : 4);

/** Refuses a grid that cannot be held, before anything is allocated for it. */
export function checkSize<T extends Shape>(op: string, shape: T, maxBytes: number): T {
  if (byteCount(shape) <= maxBytes) return shape;
  const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;
  throw new PixelfoldError(
    'too-large',
    `${op}: ${shape.width} × ${shape.height} pixels × ${shape.depth} layers need ${mebibytes(byteCount(shape))}, ` +
      `and the limit here is ${mebibytes(maxBytes)}. Use a smaller view or fewer categories.`,
  );
}

export function frameOf({ width, height, xRange, yRange }: Frame): Frame {
  return { width, height, xRange: [...xRange], yRange: [...yRange] };
}

export function storedImage<S>(frame: Frame, stores: { store: S; findings?: S }): StoredImage<S> {
  return { kind: 'image', format: 'colors', depth: 1, ...frameOf(frame), ...stores };
}

export function storesOf<S>(value: Stored<S>): S[] {
  if (value.kind === 'grids') return Object.values(value.grids).flatMap(storesOf);
  return value.findings ? [value.store, value.findings] : [value.store];
}
