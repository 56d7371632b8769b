// Which tiles of a basemap a view shows, and where.
import { clamp } from '../../../core/util.js';
import { HALF_WORLD, TRANSFORMS, type FullView } from '../../../core/view.js';
import { percent } from '../../shared/format.js';
import type { TileSet } from './tile-json.js';

const TILE = 256;
/** A stretched view could ask for any number. */
export const MAX_TILES = 100;

export interface TileAddress {
  z: number;
  /** It goes on past the date line. */
  x: number;
  y: number;
  url: string;
}

/** A view's ranges, with the world from 0 to 1 each way and y from the north. */
function inWorld({ xRange, yRange, yScale }: FullView): number[][] {
  const [halfWidth, halfHeight] = yScale === 'mercator' ? [180, Math.PI] : [HALF_WORLD, HALF_WORLD];
  return [
    xRange.map((x) => (1 + x / halfWidth) / 2),
    yRange.map((y) => (1 - TRANSFORMS[yScale].forward(y) / halfHeight) / 2),
  ];
}

export function tilesIn(
  view: FullView,
  pixelRatio: number,
  { url: pattern, minZoom, maxZoom }: TileSet,
): TileAddress[] {
  const [[west, east], [north, south]] = inWorld(view).map((ends) => ends.toSorted((a, b) => a - b));
  const worldPixels = Math.sqrt((view.width * view.height) / ((east - west) * (south - north))) / pixelRatio;
  const z = clamp(Math.round(Math.log2(worldPixels / TILE)), minZoom, maxZoom);
  const side = 2 ** z;
  const left = Math.floor(west * side);
  const top = Math.max(Math.floor(north * side), 0);
  const columns = Math.ceil(east * side) - left;
  const rows = Math.min(Math.ceil(south * side), side) - top;
  if (!(rows > 0 && columns * rows <= MAX_TILES * Math.max(1, (view.width * view.height) / 2e6))) return [];
  return Array.from({ length: columns * rows }, (_, i) => {
    const x = left + (i % columns);
    const y = top + Math.floor(i / columns);
    const fields: Record<string, unknown> = {
      z,
      x: ((x % side) + side) % side,
      y,
      '-y': side - 1 - y,
      s: 'abc'[Math.abs(x + y) % 3],
    };
    return {
      z,
      x,
      y,
      url: pattern.replace(/\{(z|x|-?y|s)\}/gi, (_, name: string) => String(fields[name.toLowerCase()])),
    };
  });
}

/** The CSS that puts a tile's image in its place. */
export function tileStyle({ z, x, y }: TileAddress, view: FullView): string {
  const [[x0, x1], [y0, y1]] = inWorld(view).map((ends) => ends.map((end) => end * 2 ** z));
  const width = 1 / (x1 - x0);
  const height = 1 / (y0 - y1);
  // Half a pixel more, so that no seam shows.
  const size = (part: number): string => `calc(${percent(Math.abs(part))} + 0.5px)`;
  return (
    `left: ${percent((x - x0) / (x1 - x0))}; top: ${percent((y - y1) / (y0 - y1))}; width: ${size(width)}; height: ${size(height)};` +
    `transform-origin: 0 0; scale: ${Math.sign(width)} ${Math.sign(height)}`
  );
}
