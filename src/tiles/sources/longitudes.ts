// Model grids often run from 0 to 360°. What lies beyond the map's edge is drawn where it comes in at the other.
import type { Range } from '../../core/options/types.js';
import { mapValues } from '../../core/util.js';
import type { Grid, Image, Result } from '../../core/values.js';
import type { Plan } from '../../engine/plan.js';
import { addRanges } from '../footprint.js';
import { TILE, TileSet, viewOf } from '../world.js';
import type { TileSetup, TileSource } from './tile-source.js';

/** Fills the empty cells of one result from another. */
function fill(into: Result, from: Result): void {
  if (into.kind === 'grids') {
    for (const [name, grid] of Object.entries(into.grids)) fill(grid, (from as typeof into).grids[name]);
    return;
  }
  const { data } = from as Grid | Image;
  const isCount = data instanceof Uint32Array;
  const empty = into.kind === 'grid' && (isCount ? 0 : into.noData);
  for (let i = 0; i < data.length; i++) {
    // Alpha is the last of a pixel's four bytes, so it is still the old one when the others are looked at.
    const isEmpty =
      into.kind === 'image' ? into.data[i | 3] === 0 : into.data[i] === empty || Number.isNaN(into.data[i]);
    if (isEmpty) into.data[i] = data[i];
  }
}

/** `source` itself, if all of the plan's input lies on the map. */
export async function withAllLongitudes(
  source: TileSource,
  plan: Plan,
  { signal, maxZoom }: TileSetup,
): Promise<TileSource> {
  const [{ dimensions }] = (await plan.outline({ signal })).parts;
  const [[west, east], yRange] = await Promise.all(
    [dimensions.x, dimensions.y].map(async (dimension): Promise<Range> => {
      const bounds = await dimension.bounds('linear', signal);
      return [Math.min(...bounds.map(({ min }) => min)), Math.max(...bounds.map(({ max }) => max))];
    }),
  );
  if (west >= -180 && east <= 180) return source;
  const shifts = [0, 360, -360, 720].filter((shift) => east - shift > -180 && west - shift < 180);
  const tiles = new TileSet(maxZoom);
  for (const shift of shifts) addRanges(tiles, 'degrees', [west - shift, east - shift], yRange);
  return {
    ...source,
    tiles: async (zoom) => tiles.above(zoom),
    async *draw(zoom, boxes) {
      for (const box of boxes) {
        const view = viewOf('degrees', TILE * 2 ** zoom, box);
        const [left, right] = view.xRange;
        let result: Result | undefined;
        for (const shift of shifts.filter((each) => right + each > west && left + each < east)) {
          const part = (await plan.run(
            { ...view, xRange: [left + shift, right + shift] },
            { signal },
          )) as Result;
          if (result) fill(result, part);
          else result = movedTo(part, view.xRange);
        }
        yield result;
      }
    },
  };
}

const movedTo = (result: Result, xRange: Range): Result =>
  result.kind === 'grids'
    ? { ...result, grids: mapValues(result.grids, (grid) => ({ ...grid, xRange })) }
    : { ...result, xRange };
