// How many segments of a plain line reach each cell of the lattice along y, at every level, if they keep to one column.
//
// A segment leaves its first pixel to the one before it, unless that is its only pixel. So a cell's count is of the
// segments that enter it and those that stay inside it, and cannot be had by adding up the counts of finer cells.
import type { Binning } from '../../../core/binning.js';
import {
  binOfCell,
  cellOf,
  cellSize,
  levelFor,
  marginAt,
  OUTSIDE,
  type LatticeAxis,
} from '../../../core/lattice.js';
import type { Range } from '../../../core/options/types.js';
import type { Floats } from '../../../core/table/numbers.js';
import { TRANSFORMS } from '../../../core/view.js';
import { unitsOf } from './pyramid.js';

/** With all its coarser levels, a table of this many cells takes under 3 bytes for each of 4,096 segments. */
const MAX_CELLS = 1400;
/** A cell is at least this many margins high, so that few vertices are near an edge. */
const MIN_MARGINS = 2 ** 20;
/** Cells are numbered in 32-bit integers. */
const MAX_DEPTH = 30;

/** The cells from `first` to `last` of a level, and the coarser cells that hold them, up to a single one. */
interface Cells {
  level: number;
  first: number;
  last: number;
  /** The number of coarser levels. */
  depth: number;
}

/** `counts` has one level after another, from the finest. */
export type LineCounts = Cells & { counts: Uint32Array };

const coarser = (cell: number, levels: number): number => Math.floor(cell / 2 ** levels);
const lengthAt = ({ first, last }: Cells, depth: number): number =>
  coarser(last, depth) - coarser(first, depth) + 1;

/** The finest that fit a table, but no finer than `finest`. */
function cellsOver(range: Range, axis: LatticeAxis, finest = Infinity): Cells | undefined {
  const [low, high] = range.map(TRANSFORMS[axis.scale].forward);
  const margin = marginAt(axis, Math.max(-low, high));
  const leastSize = Math.max((high - low) / (MAX_CELLS - 2), MIN_MARGINS * margin);
  const level = Math.min(Math.floor(Math.log2(axis.span / leastSize)), finest);
  const cells = { level, first: cellOf(axis, level, low), last: cellOf(axis, level, high), depth: 0 };
  while (lengthAt(cells, cells.depth) !== 1) if (++cells.depth > MAX_DEPTH) return undefined;
  return cells;
}

function startOf(cells: Cells, depth: number): number {
  let start = 0;
  for (let finer = 0; finer < depth; finer++) start += lengthAt(cells, finer);
  return start;
}

const emptyCounts = (cells: Cells): LineCounts => ({
  ...cells,
  counts: new Uint32Array(startOf(cells, cells.depth + 1)),
});

/** The counts of a level that is no finer than the table's, and the cell of the first. */
export function countsAt(table: LineCounts, level: number): { first: number; counts: Uint32Array } {
  const depth = Math.min(table.level - level, table.depth);
  const start = startOf(table, depth);
  return {
    first: coarser(table.first, table.level - level),
    counts: table.counts.subarray(start, start + lengthAt(table, depth)),
  };
}

/** Of the segments between some vertices, which lie in `range`. Undefined if one is too near an edge to be sure of its cell. */
export function countSegments(ys: Floats, range: Range, axis: LatticeAxis): LineCounts | undefined {
  const cells = cellsOver(range, axis);
  const places = cells && placesOf(ys, range, axis, cells);
  if (!cells || !places) return undefined;
  const table = emptyCounts(cells);
  const { counts, depth } = table;
  const length = lengthAt(cells, 0);
  // Numbered from the start of the coarsest cell, so that a shift gives a coarser one.
  const first = cells.first - coarser(cells.first, depth) * 2 ** depth;
  const offsets = Int32Array.from({ length: depth + 1 }, (_, up) => startOf(cells, up) - (first >> up));

  // By edge, from the first cell's lower one: the segments that cross it going up, and then going down.
  const crossings = new Int32Array(2 * (length + 1));
  const down = length + 1;
  for (let i = 1; i < places.length; i++) {
    const from = places[i - 1];
    const to = places[i];
    const direction = ((to - from) >> 31) & down;
    crossings[direction + 1 + Math.min(from, to)]++;
    crossings[direction + 1 + Math.max(from, to)]--;
    const up = 32 - Math.clz32((first + from) ^ (first + to));
    counts[offsets[up] + ((first + from) >> up)]++;
  }
  for (let edge = 1; edge < crossings.length; edge++) crossings[edge] += crossings[edge - 1];

  // So far a segment is counted in the finest cell that holds it. It also stays inside all the coarser ones.
  for (let up = 0; up <= depth; up++) {
    for (let cell = first >> up; cell <= (first + length - 1) >> up; cell++) {
      if (up < depth) counts[offsets[up + 1] + (cell >> 1)] += counts[offsets[up] + cell];
      const below = Math.max((cell << up) - first, 0);
      const above = Math.min(((cell + 1) << up) - first, length);
      counts[offsets[up] + cell] += crossings[below] + crossings[down + above];
    }
  }
  return table;
}

/** Each vertex's cell, counted from the first. */
function placesOf(
  ys: Floats,
  range: Range,
  axis: LatticeAxis,
  { level, first }: Cells,
): Int32Array | undefined {
  const { forward } = TRANSFORMS[axis.scale];
  const isLinear = axis.scale === 'linear';
  const [origin, perUnit] = unitsOf(axis, level);
  // As `isNearEdge` has it, with more room for the rounding of this quicker test.
  const near = 4 * marginAt(axis, Math.max(-forward(range[0]), forward(range[1]))) * perUnit;
  const places = new Int32Array(ys.length);
  for (let i = 0; i < ys.length; i++) {
    const place = ((isLinear ? ys[i] : forward(ys[i])) - origin) * perUnit - first;
    places[i] = place;
    if (!(Math.abs(place - places[i] - 0.5) < 0.5 - near)) return undefined;
  }
  return places;
}

export function joinCounts(children: LineCounts[], range: Range, axis: LatticeAxis): LineCounts | undefined {
  const cells = cellsOver(range, axis, Math.min(...children.map(({ level }) => level)));
  if (!cells) return undefined;
  const table = emptyCounts(cells);
  for (let level = cells.level; level >= cells.level - cells.depth; level--) {
    const own = countsAt(table, level);
    for (const { first, counts } of children.map((child) => countsAt(child, level)))
      for (let i = 0; i < counts.length; i++) own.counts[first - own.first + i] += counts[i];
  }
  return table;
}

/** The level and the first of the cells that a view's bins are, if they are cells. */
export function cellsOfBins(
  axis: LatticeAxis,
  binning: Binning,
): { level: number; first: number } | undefined {
  const { low, high, bins } = binning;
  const level = levelFor(axis, [low, high], bins);
  const first = cellOf(axis, level, TRANSFORMS[axis.scale].forward(low) + cellSize(axis, level) / 2);
  for (let bin = -1; bin <= bins; bin++)
    if (binOfCell(axis, level, first + bin, binning) !== (bin < 0 || bin === bins ? OUTSIDE : bin))
      return undefined;
  return { level, first };
}
