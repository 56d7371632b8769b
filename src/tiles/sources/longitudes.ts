// Model grids often run from 0 to 360°. What lies beyond the map's edge is drawn where it comes in at the other.
import { shiftsInto } from '../../core/longitudes.js';
import type { Range } from '../../core/options/types.js';
import type { Result } from '../../core/values.js';
import type { Plan } from '../../engine/plan.js';
import { addRanges } from '../footprint.js';
import { TILE, TileSet, viewOf } from '../world.js';
import type { TileSetup, TileSource } from './tile-source.js';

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
  const tiles = new TileSet(maxZoom);
  for (const shift of shiftsInto([-180, 180], [west, east]))
    addRanges(tiles, 'degrees', [west + shift, east + shift], yRange);
  return {
    ...source,
    tiles: async (zoom) => tiles.above(zoom),
    async *draw(zoom, boxes) {
      for (const box of boxes)
        yield (await plan.run(
          { ...viewOf('degrees', TILE * 2 ** zoom, box), wrap: true },
          { signal },
        )) as Result;
    },
  };
}
