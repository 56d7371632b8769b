// The Web Mercator square in pixels. As in a grid, y counts from the south; only a tile's address counts from the north.
import { Binning } from '../core/binning.js';
import { fromFraction, HALF_WORLD, MERCATOR_LIMIT, type FullView } from '../core/view.js';

export const TILE = 256;
/** At this level, pixel coordinates still fit in 32 bits. */
export const MAX_ZOOM = 22;

export type Units = 'degrees' | 'meters';

/** `right` and `top` are exclusive. */
export interface Box {
  left: number;
  bottom: number;
  right: number;
  top: number;
}

export type Tile = [column: number, row: number];

export const worldOf = (units: Units, side: number): FullView =>
  units === 'degrees'
    ? {
        width: side,
        height: side,
        xRange: [-180, 180],
        yRange: [-MERCATOR_LIMIT, MERCATOR_LIMIT],
        xScale: 'linear',
        yScale: 'mercator',
      }
    : {
        width: side,
        height: side,
        xRange: [-HALF_WORLD, HALF_WORLD],
        yRange: [-HALF_WORLD, HALF_WORLD],
        xScale: 'linear',
        yScale: 'linear',
      };

/** Sides are powers of two, so a value's bin on a smaller one is exactly its bin on a larger one, shifted. */
export function axesOf(units: Units, side: number): [x: Binning, y: Binning] {
  const { xRange, yRange, yScale } = worldOf(units, side);
  return [new Binning(side, xRange, 'linear'), new Binning(side, yRange, yScale)];
}

/** A box of a world that has `side` pixels each way, in data units. */
export function viewOf(units: Units, side: number, { left, bottom, right, top }: Box): FullView {
  const world = worldOf(units, side);
  const range = (axis: 'x' | 'y', ends: number[]): [number, number] =>
    ends.map((end) =>
      end % side === 0
        ? world[`${axis}Range`][end / side]
        : fromFraction(end / side, world[`${axis}Range`], world[`${axis}Scale`]),
    ) as [number, number];
  return {
    ...world,
    width: right - left,
    height: top - bottom,
    xRange: range('x', [left, right]),
    yRange: range('y', [bottom, top]),
  };
}

/** The box itself as a view, one unit a pixel. */
export const pixelView = ({ left, bottom, right, top }: Box): FullView => ({
  width: right - left,
  height: top - bottom,
  xScale: 'linear',
  yScale: 'linear',
  xRange: [left, right],
  yRange: [bottom, top],
});

export const squareAt = ([column, row]: Tile, size: number): Box => ({
  left: column * size,
  bottom: row * size,
  right: (column + 1) * size,
  top: (row + 1) * size,
});

export const grown = ({ left, bottom, right, top }: Box, by: number): Box => ({
  left: left - by,
  bottom: bottom - by,
  right: right + by,
  top: top + by,
});

const combine =
  (low: typeof Math.min, high: typeof Math.min) =>
  (a: Box, b: Box): Box => ({
    left: low(a.left, b.left),
    bottom: low(a.bottom, b.bottom),
    right: high(a.right, b.right),
    top: high(a.top, b.top),
  });

export const overlap = combine(Math.max, Math.min);
export const around = combine(Math.min, Math.max);

/** The squares of a size that a box touches, row by row. */
export function* squaresIn({ left, bottom, right, top }: Box, size: number): Generator<Tile> {
  for (let row = Math.floor(bottom / size); row * size < top; row++)
    for (let column = Math.floor(left / size); column * size < right; column++) yield [column, row];
}

/** Some tiles of one zoom level. */
export class TileSet {
  readonly zoom: number;
  readonly #ids = new Set<number>();
  /** A cache of recent ids. Most tiles are added many times, and this is much quicker to ask than the set. */
  readonly #recent = new Float64Array(2 ** 16).fill(-1);

  constructor(zoom: number) {
    this.zoom = zoom;
  }

  /** One outside the world is ignored. */
  add(column: number, row: number): void {
    const id = row * 2 ** MAX_ZOOM + column;
    const slot = ((row & 255) << 8) | (column & 255);
    if (this.#recent[slot] === id || !(Math.min(column, row) >= 0 && Math.max(column, row) < 2 ** this.zoom))
      return;
    this.#recent[slot] = id;
    this.#ids.add(id);
  }

  /** Row by row. */
  get tiles(): Tile[] {
    return Array.from(Float64Array.from(this.#ids).sort(), (id) => [
      id % 2 ** MAX_ZOOM,
      Math.floor(id / 2 ** MAX_ZOOM),
    ]);
  }

  /** The tiles of a lower zoom level that contain these. */
  above(zoom: number): TileSet {
    const parents = new TileSet(zoom);
    const shift = this.zoom - zoom;
    for (const [column, row] of this.tiles) parents.add(column >> shift, row >> shift);
    return parents;
  }
}
