// A patch holds the states of some points, in the lattice's cells over their bounding box.
//
// It also knows the lowest and the highest value in each of its columns and rows. A view takes it only if those fall in
// the same bins, so no rounding of an edge can move a point.
import type { Binning } from '../../../core/binning.js';
import { OUTSIDE } from '../../../core/lattice.js';
import type { CellStates, StateArray } from './cell-states.js';

/** The columns, or the rows, of a patch. */
export interface Side {
  level: number;
  /** The number of its first cell on the lattice. */
  first: number;
  cells: number;
  /** The lowest and the highest value in each cell. An empty one has Infinity and -Infinity. */
  ends: Float64Array;
}

export interface Patch {
  x: Side;
  y: Side;
  /** Row by row. */
  states: StateArray;
}

export const lowestOf = ({ ends }: Side): number => ends[0];
export const highestOf = ({ ends }: Side): number => ends[ends.length - 1];

export function emptySide(level: number, first: number, cells: number): Side {
  const ends = new Float64Array(2 * cells).fill(Infinity);
  for (let cell = 0; cell < cells; cell++) ends[2 * cell + 1] = -Infinity;
  return { level, first, cells, ends };
}

export const isInView = (side: Side, { low, high }: Binning): boolean =>
  highestOf(side) >= low && lowestOf(side) <= high;

/**
 * Each cell's column or row in a view's grid, or OUTSIDE. An empty cell goes with the one before it. Undefined if a cell
 * lies across an edge.
 */
export function placesInView({ cells, ends }: Side, binning: Binning): number[] | undefined {
  const places: number[] = [];
  let place = OUTSIDE;
  for (let cell = 0; cell < cells; cell++) {
    const low = ends[2 * cell];
    const high = ends[2 * cell + 1];
    if (low <= high) {
      place = OUTSIDE;
      if (high >= binning.low && low <= binning.high) {
        const bin = binning.binOf(low);
        if (bin < 0 || bin !== binning.binOf(high)) return undefined;
        place = binning.reversed ? binning.bins - 1 - bin : bin;
      }
    }
    places.push(place);
  }
  return places;
}

/** A patch, and the column and the row of a larger grid that each of its own goes to. */
export interface Placed {
  patch: Patch;
  columns: number[];
  rows: number[];
}

/** The columns that are not OUTSIDE must lie together. */
export function addPatch(
  { patch, columns, rows }: Placed,
  target: StateArray,
  width: number,
  { length, stride, merge }: CellStates,
): void {
  const first = columns.findIndex((column) => column !== OUTSIDE);
  const end = columns.findLastIndex((column) => column !== OUTSIDE) + 1;
  if (first < 0) return;
  const offsets = new Int32Array(((end - first) * length) / stride);
  for (let column = first, i = 0; column < end; column++)
    for (let within = 0; within < length; within += stride) offsets[i++] = columns[column] * length + within;
  for (let row = 0; row < rows.length; row++) {
    if (rows[row] !== OUTSIDE)
      merge(
        target,
        rows[row] * width * length,
        offsets,
        patch.states,
        (row * columns.length + first) * length,
      );
  }
}
