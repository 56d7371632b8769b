// Which cells of which level a view needs.
import { shiftsInto } from '../../core/longitudes.js';
import { ascending, type Range } from '../../core/options/types.js';
import { clamp } from '../../core/util.js';
import { checkView, fromFraction, MAX_SIDE, type Scale, type View } from '../../core/view.js';
import { FileError } from '../file-error.js';
import type { Placement, Sizes } from './placement.js';
import type { Level } from './raster.js';
import { AXES, lengthOf, type Box, type Span } from './types.js';

/** The most cells that a view is given. Uneven cells take several times the memory when they are drawn. */
const MAX_REGULAR = 2 ** 24;
const MAX_UNEVEN = 2 ** 22;
/** The most cells that are kept where no overview may be taken, and the most that are read to make one. */
const MAX_EXACT = 2 ** 28;
const MAX_READ = 2 ** 30;
/** Cells beyond the view, for interpolation and for contours. */
const MARGIN = 2;
/** A window's ends are rounded out to its blocks, or to this, so that a small move needs no other. */
const MAX_SNAP = 256;

export interface Window {
  level: number;
  box: Box;
  /** How many of the level's cells are averaged into one, each way. */
  factor: Sizes;
}

export const cellsOf = (box: Box): number => lengthOf(box.x) * lengthOf(box.y);

const wholeOf = ({ size }: Placement): Box => ({ x: [0, size.x], y: [0, size.y] });

/** The narrowest pixel, which on a log or Mercator axis is at an end. */
function pixelSize(range: Range, pixels: number, scale: Scale): number {
  const at = (pixel: number): number => fromFraction(pixel / pixels, range, scale);
  const least = Math.min(Math.abs(at(1) - at(0)), Math.abs(at(pixels) - at(pixels - 1)));
  return least > 0 ? least : Math.abs(range[1] - range[0]) / pixels;
}

function snapped([start, end]: Span, block: number, length: number): Span {
  const by = Math.min(block, MAX_SNAP);
  const from = clamp(Math.floor((start - MARGIN) / by) * by, 0, length - 1);
  return [from, clamp(Math.ceil((end + MARGIN) / by) * by, from + 1, length)];
}

function tooLarge(box: Box, cure: string): FileError {
  const [width, height] = AXES.map((axis) => lengthOf(box[axis]).toLocaleString('en'));
  return new FileError('too-large', `${width} × ${height} cells are too many to read at once. ${cure}`);
}

/** Powers of two that bring a box within a number of cells. The axis with the most cells to a pixel gives way first. */
function factorFor(box: Box, perPixel: Sizes, most: number): Sizes {
  const factor = { x: 1, y: 1 };
  const side = (axis: 'x' | 'y'): number => Math.ceil(lengthOf(box[axis]) / factor[axis]);
  for (const axis of AXES) while (side(axis) > MAX_SIDE) factor[axis] *= 2;
  while (side('x') * side('y') > most) {
    const isAcross = side('y') === 1 || (side('x') > 1 && perPixel.x / factor.x >= perPixel.y / factor.y);
    factor[isAcross ? 'x' : 'y'] *= 2;
  }
  return factor;
}

function exact(level: number, box: Box): Window {
  if (cellsOf(box) > MAX_EXACT || AXES.some((axis) => lengthOf(box[axis]) > MAX_SIDE))
    throw tooLarge(
      box,
      `The limit is ${MAX_SIDE.toLocaleString('en')} a side, and 2²⁸ in all. Give a view, and let it choose an overview.`,
    );
  return { level, box, factor: { x: 1, y: 1 } };
}

/** With `overview`, only that level will do. */
export function windowFor(levels: Level[], given: View | null | undefined, overview?: number): Window {
  if (!given) return exact(overview ?? 0, wholeOf(levels[overview ?? 0].placement));
  const view = checkView(given);
  const { extent } = levels[0].placement;
  const ranges = { x: ascending(view.xRange ?? extent.x), y: ascending(view.yRange ?? extent.y) };
  const pixel = {
    x: pixelSize(ranges.x, view.width, view.xScale),
    y: pixelSize(ranges.y, view.height, view.yScale),
  };
  const shifts = view.wrap && view.xRange ? shiftsInto(ranges.x, ascending(extent.x)) : [];
  // A window is one box, so with several copies in view it takes the grid's whole width.
  if (shifts.length > 1) ranges.x = ascending(extent.x);
  else if (shifts.length === 1) ranges.x = [ranges.x[0] - shifts[0], ranges.x[1] - shifts[0]];
  // The slack is for a view that shows a level at just its own size.
  const isFineEnough = ({ placement }: Level): boolean =>
    AXES.every((axis) => placement.cellsIn(pixel)[axis] > 1 - 1e-6);
  const level = overview ?? Math.max(levels.findLastIndex(isFineEnough), 0);
  const { placement, block } = levels[level];
  const touched = placement.boxOf?.(ranges) ?? wholeOf(placement);
  const box = {
    x: snapped(touched.x, block.x, placement.size.x),
    y: snapped(touched.y, block.y, placement.size.y),
  };
  if (overview !== undefined) return exact(level, box);
  if (cellsOf(box) > MAX_READ)
    throw tooLarge(box, 'Set a smaller x and y range, or add overviews to the file.');
  const factor = factorFor(box, placement.cellsIn(pixel), placement.isRegular ? MAX_REGULAR : MAX_UNEVEN);
  // Means are taken over the same cells wherever the view is.
  for (const axis of AXES) box[axis][0] -= box[axis][0] % factor[axis];
  return { level, box, factor };
}

/** Whether cells that have been read serve another window, without being very many more. */
export const serves = (old: Window, wanted: Window): boolean =>
  old.level === wanted.level &&
  cellsOf(old.box) <= 8 * cellsOf(wanted.box) &&
  AXES.every(
    (axis) =>
      old.factor[axis] === wanted.factor[axis] &&
      old.box[axis][0] <= wanted.box[axis][0] &&
      old.box[axis][1] >= wanted.box[axis][1],
  );

export function overviewNote(levels: Level[], { level, factor }: Window): string | undefined {
  const [full, own] = [0, level].map((index) => levels[index].placement.size);
  const [across, up] = AXES.map((axis) => Number(((factor[axis] * full[axis]) / own[axis]).toPrecision(2)));
  return level === 0 && across * up === 1 ? undefined : `Overview: 1 cell for ${across} × ${up}`;
}
