// The cells that pyramids keep their states in. Their sizes are powers of two on an axis's scale, so each level nests
// in the next, and a view whose pixels are whole cells is drawn without reading their rows.
//
// A view bins with float64, so its edges miss the lattice's by a rounding error. A pyramid therefore keeps the few
// rows that are `isNearEdge` out of its cells, and bins them anew in each view. That makes it equal a full scan.
import type { Binning } from './binning.js';
import type { Range } from './options/types.js';
import { MAX_SIDE, rangeFault, TRANSFORMS, type FullView, type Scale } from './view.js';

/** Plain data, which pyramids in files save. A position is a value after its scale's transform. */
export interface LatticeAxis {
  scale: Scale;
  /** The position at which cell 0 of every level starts. Cells below it have negative numbers. */
  origin: number;
  /** The size of a cell at level 0: a power of two. Each further level halves it, and negative levels double it. */
  span: number;
}

export type Lattice = Record<'x' | 'y', LatticeAxis>;

/**
 * The Thue–Morse constant, whose binary digits never repeat three times. As a fraction of a cell, it keeps the edges
 * of every level away from round numbers, on which many rows may lie.
 */
const OFFSET = 0.4124540336401076;
/** Several times the relative error of a view's edges. */
const ROUNDING = 2 ** -47;
/** That error grows with the view, which may be this many spans wide, or more, before its edges miss by too much. */
const SPANS_IN_VIEW = 32;
/** Curved scales have an error of their own, even at position 0. */
const CURVE_ERROR = 8;

/** `bulk` is the range of most values, leaving out far outliers. It lies within cells 0 to 2 of level 0. */
export function latticeAxis(bulk: Range, scale: Scale): LatticeAxis {
  const [low, high] = bulk.map(TRANSFORMS[scale].forward);
  const length = high - low || Math.abs(low) || 1;
  const span = 2 ** Math.ceil(Math.log2(length));
  return { scale, origin: (Math.floor(low / span) - 1 + OFFSET) * span, span };
}

export const cellSize = ({ span }: LatticeAxis, level: number): number => span * 2 ** -level;

export const edgeOf = (axis: LatticeAxis, level: number, cell: number): number =>
  axis.origin + cell * cellSize(axis, level);

export const cellOf = (axis: LatticeAxis, level: number, position: number): number =>
  Math.floor((position - axis.origin) / cellSize(axis, level));

/** How near to an edge a position may be, and still fall on the same side of it in every view. */
export function marginAt({ scale, span }: LatticeAxis, position: number): number {
  const least = scale === 'linear' ? 0 : CURVE_ERROR;
  return ROUNDING * Math.max(Math.abs(position), SPANS_IN_VIEW * span, least);
}

/** `level` is the finest that holds the row, since its edges include those of all coarser ones. */
export function isNearEdge(axis: LatticeAxis, level: number, position: number): boolean {
  const size = cellSize(axis, level);
  const within = position - edgeOf(axis, level, cellOf(axis, level, position));
  // Twice the margin, so that the rounding of this test cannot let a row through.
  return !(Math.min(within, size - within) > 2 * marginAt(axis, position));
}

/** In place of a bin: the cell is out of view, as in `Binning.binOf`; or its rows may fall in different bins. */
export const OUTSIDE = -1;
export const STRADDLES = -2;

/** The bin of a view that takes all of a cell's rows, but for those near an edge. */
export function binOfCell(axis: LatticeAxis, level: number, cell: number, binning: Binning): number {
  const { inverse } = TRANSFORMS[axis.scale];
  const [from, to] = [edgeOf(axis, level, cell), edgeOf(axis, level, cell + 1)];
  const low = inverse(from + marginAt(axis, from));
  const high = inverse(to - marginAt(axis, to));
  if (high < binning.low || low > binning.high) return OUTSIDE;
  const bin = binning.binOf(low);
  return bin >= 0 && bin === binning.binOf(high) ? bin : STRADDLES;
}

/** The level whose cells are nearest in size to a range's pixels: from 0.71 to 1.41 of one. */
export function levelFor(axis: LatticeAxis, [from, to]: Range, pixels: number): number {
  const { forward } = TRANSFORMS[axis.scale];
  return Math.round(Math.log2((axis.span * pixels) / Math.abs(forward(to) - forward(from))));
}

/** Whole cells that cover a range, in its direction. There are none if the scale or float64 cannot hold them. */
function snapRange(
  axis: LatticeAxis,
  range: Range,
  pixels: number,
): { range: Range; cells: number } | undefined {
  const { forward, inverse } = TRANSFORMS[axis.scale];
  const level = levelFor(axis, range, pixels);
  const [low, high] = [Math.min(...range), Math.max(...range)];
  const valueAt = (cell: number): number => inverse(edgeOf(axis, level, cell));
  let first = cellOf(axis, level, forward(low));
  let end = cellOf(axis, level, forward(high)) + 1;
  // An end may lie on an edge, and rounding may have put it in the cell beside it.
  if (valueAt(first + 1) <= low) first++;
  else if (valueAt(first) > low) first--;
  if (valueAt(end - 1) >= high) end--;
  else if (valueAt(end) < high) end++;

  const snapped: Range = [valueAt(first), valueAt(end)];
  const cells = end - first;
  const covers = snapped[0] <= low && snapped[1] >= high;
  if (!covers || !(cells >= 1 && cells <= MAX_SIDE) || rangeFault(snapped, axis.scale)) return undefined;
  return { range: range[0] > range[1] ? [snapped[1], snapped[0]] : snapped, cells };
}

/** The view on the lattice that covers a view. An axis that cannot be snapped stays as it is. */
export function snapView(lattice: Lattice, view: FullView): FullView {
  const x = snapRange(lattice.x, view.xRange, view.width);
  const y = snapRange(lattice.y, view.yRange, view.height);
  return {
    ...view,
    ...(x && { xRange: x.range, width: x.cells }),
    ...(y && { yRange: y.range, height: y.cells }),
  };
}
