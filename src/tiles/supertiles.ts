import {
  around,
  grown,
  overlap,
  squareAt,
  squaresIn,
  TILE,
  type Box,
  type Tile,
  type TileSet,
} from './world.js';

/** Tiles that are drawn as one picture. Its boxes cover only the part that may have anything in it. */
export interface Supertile {
  /** Its own pixels, which no other has. */
  core: Box;
  /** What is drawn: the core, and a margin for the pixels that can spread into it. */
  box: Box;
  /** Its tiles that may have data of their own. The others get only what spreads from their neighbours. */
  tiles: Tile[];
}

/** `size` is in tiles, and `margin` is how far a pixel can reach. */
export function supertilesOf(level: TileSet, size: number, margin: number): Supertile[] {
  const world = squareAt([0, 0], TILE * 2 ** level.zoom);
  const found = new Map<string, Omit<Supertile, 'box'>>();
  for (const tile of level.tiles) {
    const reached = overlap(grown(squareAt(tile, TILE), margin), world);
    for (const square of squaresIn(reached, size * TILE)) {
      const core = overlap(reached, squareAt(square, size * TILE));
      const supertile = found.get(String(square)) ?? { core, tiles: [] };
      supertile.core = around(supertile.core, core);
      if (square.every((at, axis) => at === Math.floor(tile[axis] / size))) supertile.tiles.push(tile);
      found.set(String(square), supertile);
    }
  }
  return [...found.values()].map((each) => ({ ...each, box: overlap(grown(each.core, margin), world) }));
}

/** A tile's part of a supertile's image, or undefined if all of it is transparent. Both have their top row first. */
export function cutTile(
  pixels: Uint8ClampedArray,
  { core, box }: Supertile,
  tile: Tile,
): Uint8ClampedArray<ArrayBuffer> | undefined {
  const own = squareAt(tile, TILE);
  const { left, bottom, right, top } = overlap(own, core);
  const words = new Uint32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);
  let cut: Uint32Array<ArrayBuffer> | undefined;
  for (let row = bottom; row < top; row++) {
    const from = (box.top - 1 - row) * (box.right - box.left) - box.left;
    const to = (own.top - 1 - row) * TILE - own.left;
    for (let column = left; column < right; column++) {
      const isTransparent = words[from + column] < 2 ** 24;
      if (isTransparent) continue;
      cut ??= new Uint32Array(TILE * TILE);
      cut[to + column] = words[from + column];
    }
  }
  return cut && new Uint8ClampedArray(cut.buffer);
}
