// What the host tells a workshop to work on. It is all plain data, so that it can cross to a worker.
import type { Counting, Selecting, Smoothing, Summing } from '../steps/reductions/plan.js';
import type { Range } from '../core/options/types.js';
import type { PixelsShape } from '../core/stored.js';
import type { Scale } from '../core/view.js';

/**
 * How `count` items are cut into chunks. Chunk k has the positions from k × `size` on, and item 0 is at position
 * `origin`. So the rows of a live table stay in their chunks as its window moves.
 */
export interface Cut {
  count: number;
  origin: number;
  size: number;
  /** How many of its neighbours' items a chunk also holds, on each side. */
  margin: number;
}

/** The items that a chunk holds, with its margins. */
export function itemsHeld({ count, origin, size, margin }: Cut, chunk: number): Range {
  return [Math.max(chunk * size - origin - margin, 0), Math.min((chunk + 1) * size - origin + margin, count)];
}

/** A resident column, with `stride` values for each item. */
export interface ColumnName {
  key: string;
  stride: number;
}

/** The items from `from` up to `to`, all in one chunk. */
export interface Stretch {
  chunk: number;
  from: number;
  to: number;
}

/** One workshop's part of some columns. */
export interface Shard<Name extends string = string> {
  cut: Cut;
  columns: Partial<Record<Name, ColumnName>>;
  stretches: Stretch[];
}

export interface AxisOrder {
  bins: number;
  range: Range;
  scale: Scale;
}

/** A kind of primitives, without its coordinates. */
export type Figure =
  | { kind: 'points'; sorted: boolean; unlessCovered: boolean }
  | { kind: 'bins'; edges?: Float64Array }
  /** `starts` is given only where a line must reach a pixel once. */
  | { kind: 'lines'; width: number; starts?: Uint32Array }
  | { kind: 'areas'; includesBase: boolean }
  | { kind: 'triangles'; of: 'mesh' | 'shapes' }
  | { kind: 'rectangles'; keepsThin: boolean };

export type SampleColumn = 'x' | 'y' | 'values' | 'corners' | 'codes' | 'rows';

export interface PartOrder {
  figure: Figure;
  x: AxisOrder;
  y: AxisOrder;
  shard: Shard<SampleColumn>;
  /** How many primitives to draw between two chances to pause. */
  step: number;
  /** As in `Visible`. */
  spans: number[];
}

export type CountOrder = Counting & { cells: number };
export type SelectOrder = Omit<Selecting, 'gives'> & { cells: number; givesRows: boolean };
export type SumsOrder = Summing & {
  cells: number;
  /** A sum has this many digits, of so many bits each. */
  digits: number;
  digitBits: number;
  /** Every value is below 2^top. Without it, each cell follows its own largest value. */
  top?: number;
  hasSupplements: boolean;
};
export type ReductionOrder = CountOrder | SelectOrder | SumsOrder;

export interface DrawOrder {
  parts: PartOrder[];
  reduction: ReductionOrder;
  layers: number;
  /** As in `Scene`. */
  rows: number;
  share: number;
  smoothing?: Smoothing;
  /** The number of a store. */
  mask?: number;
}

export type Shape = Pick<PixelsShape, 'width' | 'height' | 'depth' | 'format'>;

/** Work that can pause wherever it yields. A number tells how many items it has just dealt with. */
export type Work<T = void> = Generator<number | void, T>;
