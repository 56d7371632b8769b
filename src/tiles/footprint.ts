// The tiles that a glyph or a raster may reach. No other tile is ever looked at.
import type { Glyph } from '../steps/glyphs/glyph.js';
import type { Range } from '../core/options/types.js';
import { TRANSFORMS } from '../core/view.js';
import { axesOf, worldOf, type TileSet, type Units } from './world.js';

/** From data units to tiles. A latitude at or beyond a pole goes far outside. */
function toTileCoordinates({ zoom }: TileSet, units: Units, scaled = false): ((value: number) => number)[] {
  return axesOf(units, 2 ** zoom).map(({ factor, offset, scale }) => {
    const { forward, domain } = TRANSFORMS[scaled ? 'linear' : scale];
    return (value) =>
      value <= domain[0] || value >= domain[1] ? Math.sign(value) * 1e12 : forward(value) * factor + offset;
  });
}

function addBox(tiles: TileSet, xs: number[], ys: number[]): void {
  const last = 2 ** tiles.zoom - 1;
  const [left, bottom] = [xs, ys].map((all) => Math.max(Math.ceil(Math.min(...all)) - 1, 0));
  const [right, top] = [xs, ys].map((all) => Math.min(Math.floor(Math.max(...all)), last));
  for (let row = bottom; row <= top; row++)
    for (let column = left; column <= right; column++) tiles.add(column, row);
}

/** Column by column, so that a long diagonal does not claim all of its bounding box. */
function addSegment(tiles: TileSet, x0: number, y0: number, x1: number, y1: number): void {
  const low = Math.min(x0, x1);
  const high = Math.max(x0, x1);
  if (!(high - low > 1)) return addBox(tiles, [x0, x1], [y0, y1]);
  const yAt = (x: number): number => y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
  for (let column = Math.max(Math.floor(low), 0); column <= Math.min(high, 2 ** tiles.zoom); column++) {
    const ends = [Math.max(column, low), Math.min(column + 1, high)];
    addBox(tiles, ends, ends.map(yAt));
  }
}

export function addRanges(tiles: TileSet, units: Units, xRange: Range, yRange: Range): void {
  const [across, up] = toTileCoordinates(tiles, units);
  addBox(tiles, xRange.map(across), yRange.map(up));
}

/** By kind of primitive: how many vertices one has, and how far the next one starts from it. */
const VERTICES = {
  triangles: { corners: 3, stride: 3 },
  rectangles: { corners: 2, stride: 2 },
  areas: { corners: 2, stride: 1 },
  lines: { corners: 2, stride: 1 },
  points: { corners: 1, stride: 1 },
  bins: { corners: 1, stride: 1 },
};

export function* addGlyph(tiles: TileSet, units: Units, glyph: Glyph): Generator<void> {
  for (const { kind, x, y, scaled } of glyph.primitives(worldOf(units, 1))) {
    const [across, up] = toTileCoordinates(tiles, units, scaled);
    const xs = x.values;
    const ys = y.values;
    const { stride, corners } = VERTICES[kind];
    // An area has two values of y for each x.
    const ysPerX = ys.length / xs.length;
    for (let i = 0; i + corners <= xs.length; i += stride) {
      const us = Array.from(xs.subarray(i, i + corners), across);
      const vs = Array.from(ys.subarray(ysPerX * i, ysPerX * (i + corners)), up);
      if (kind === 'lines') addSegment(tiles, us[0], vs[0], us[1], vs[1]);
      else addBox(tiles, us, vs);
      if (i % 4096 < stride) yield;
    }
  }
}
