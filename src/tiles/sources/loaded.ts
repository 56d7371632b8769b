// Tiles of data that a user's function loads, a supertile at a time.
import { PixelfoldError, wrapError } from '../../core/errors.js';
import { checkInput } from '../../core/input.js';
import type { Range } from '../../core/options/types.js';
import type { Input } from '../../core/values.js';
import { addRanges } from '../footprint.js';
import type { TileSource, TileSetup } from './tile-source.js';
import { memoryTileSource } from './memory.js';
import { grown, overlap, squareAt, TILE, TileSet, viewOf, type Box } from '../world.js';

/** The ranges are in the data's units, and include the margin that spreading needs. More rows than asked for do no harm. */
export type Loader = (area: {
  zoom: number;
  xRange: Range;
  yRange: Range;
  signal?: AbortSignal;
}) => Input | null | undefined | Promise<Input | null | undefined>;

export interface Extent {
  minZoom: number;
  /** The tiles along a supertile's side, as a power of two. */
  depth: number;
  xRange: Range;
  yRange: Range;
}

export function loadedTileSource(
  load: Loader,
  setup: TileSetup,
  { minZoom, depth, xRange, yRange }: Extent,
): TileSource {
  const { units, signal } = setup;
  const found = new Map<number, TileSet>();

  async function using<T>(
    zoom: number,
    box: Box,
    use: (tileSource: TileSource) => Promise<T>,
  ): Promise<T | undefined> {
    // A pixel more, since the ranges are rounded and the loader may leave out their ends.
    const view = viewOf(units, TILE * 2 ** zoom, grown(box, 1));
    const input = await (async () =>
      load({ zoom, xRange: view.xRange, yRange: view.yRange, signal }))().catch((error) => {
      throw wrapError(error, 'load-failed', 'renderTiles: load failed');
    });
    if (input === null || input === undefined) return undefined;
    if (Array.isArray(checkInput(input)))
      throw new PixelfoldError('invalid-input', 'renderTiles: load must give one input, not a list.');
    const tileSource = await memoryTileSource(input, { ...setup, maxZoom: zoom });
    return use(tileSource).finally(tileSource.release);
  }

  /** Where the level above had nothing, nothing is asked for. */
  async function search(zoom: number): Promise<TileSet> {
    const [tiles, coarse] = [new TileSet(zoom), Math.max(zoom - depth, 0)];
    const supertiles =
      zoom > minZoom ? (await tilesOf(zoom - 1)).above(Math.min(coarse, zoom - 1)) : new TileSet(coarse);
    if (zoom === minZoom) addRanges(supertiles, units, xRange, yRange);
    const size = TILE * 2 ** (zoom - supertiles.zoom);
    for (const supertile of supertiles.tiles) {
      const box = squareAt(supertile, size);
      for (const tile of (await using(
        zoom,
        box,
        async (tileSource) => (await tileSource.tiles(zoom)).tiles,
      )) ?? []) {
        const shared = overlap(squareAt(tile, TILE), box);
        if (shared.left < shared.right && shared.bottom < shared.top) tiles.add(...tile);
      }
    }
    return tiles;
  }

  async function tilesOf(zoom: number): Promise<TileSet> {
    if (!found.has(zoom)) found.set(zoom, await search(zoom));
    return found.get(zoom) as TileSet;
  }

  return {
    tiles: tilesOf,
    async *draw(zoom, boxes) {
      for (const box of boxes)
        yield await using(
          zoom,
          box,
          async (tileSource) => (await tileSource.draw(zoom, [box])[Symbol.asyncIterator]().next()).value,
        );
    },
    identify: async () => '',
    release: async () => {},
  };
}
