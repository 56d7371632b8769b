// One zoom level. Steps such as shade need statistics of the whole level, so it is measured first, and then drawn.
import { paced } from '../core/pace.js';
import { mapValues } from '../core/util.js';
import type { Engine } from '../engine/engine.js';
import { PixelfoldError, throwIfAborted, wrapError } from '../core/errors.js';
import { checkInput } from '../core/input.js';
import type { Step } from '../steps/registry.js';
import type { Image, Result } from '../core/values.js';
import type { TileSource } from './sources/tile-source.js';
import type { LevelStatistics, LevelSteps, Pixels } from './level-steps.js';
import type { Output } from './output.js';
import { encodePng } from '../io/png.js';
import { cutTile, type Supertile } from './supertiles.js';
import { pixelView, squareAt, squaresIn, TILE, type Box, type Tile } from './world.js';

/** The tile sources' results are cached from one pass over a level to the next, up to this size. */
const KEPT_BYTES = 2 ** 28;
const WRITES_AT_ONCE = 16;

/** Returns the image to write, or null to write none. If it returns nothing, it has changed the one that it got. */
export type PostProcess = (
  image: Image,
  tile: { z: number; x: number; y: number },
) => ImageLike | null | void | Promise<ImageLike | null | void>;
type ImageLike = Pick<Image, 'width' | 'height' | 'data'>;

/** What all levels share. */
export interface Pyramid {
  engine: Engine;
  /** One for each item of a list. */
  tileSources: TileSource[];
  isList: boolean;
  steps: LevelSteps;
  /** The steps from `background` on. They fill every pixel, so they run on each tile that has anything else. */
  finishing: Step[];
  postProcess?: PostProcess;
  output: Output;
  signal?: AbortSignal;
}

const bytesIn = (pixels: Result): number =>
  pixels.kind === 'grids'
    ? Object.values(pixels.grids).reduce((sum, grid) => sum + bytesIn(grid), 0)
    : pixels.data.byteLength;

/** With the box's pixels as its ranges, whatever units it was drawn in. */
function inPixels(pixels: Result, box: Box): Result {
  const { xRange, yRange } = pixelView(box);
  return pixels.kind === 'grids'
    ? { ...pixels, grids: mapValues(pixels.grids, (grid) => ({ ...grid, xRange, yRange })) }
    : { ...pixels, xRange, yRange };
}

export class Level {
  readonly zoom: number;
  readonly supertiles: Supertile[];
  readonly #pyramid: Pyramid;
  readonly #kept = new Map<Supertile, Pixels>();
  #keptBytes = 0;

  constructor(pyramid: Pyramid, zoom: number, supertiles: Supertile[]) {
    this.#pyramid = pyramid;
    this.zoom = zoom;
    this.supertiles = supertiles;
  }

  /** A supertile's tiles with data are written last, so if they exist, all of its tiles do. */
  isDone({ tiles }: Supertile): boolean {
    return tiles.length > 0 && tiles.every((tile) => this.#pyramid.output.existing.has(this.#pathOf(tile)));
  }

  async measure(onProgress: (done: number, total: number) => void): Promise<LevelStatistics> {
    const { steps, signal } = this.#pyramid;
    const statistics: LevelStatistics = {};
    const meters = await steps.meters();
    let done = 0;
    for (const [at, meter] of meters) {
      for await (const [{ box, core }, first] of this.#drawn(this.supertiles, true)) {
        const own = {
          left: core.left - box.left,
          right: core.right - box.left,
          bottom: core.bottom - box.bottom,
          top: core.top - box.bottom,
        };
        await paced(meter.add(await steps.run(first, box, statistics, at), own), signal);
        onProgress(++done, meters.length * this.supertiles.length);
      }
      statistics[at] = await paced(meter.finish(), signal);
    }
    return statistics;
  }

  /** Gives the number of tiles written for each supertile. One is being written while the next is drawn. */
  async *render(supertiles: Supertile[], statistics: LevelStatistics): AsyncGenerator<number> {
    let writing: Promise<number> | undefined;
    try {
      for await (const [supertile, first] of this.#drawn(supertiles, false)) {
        const image = await this.#pyramid.steps.run(first, supertile.box, statistics);
        if (Array.isArray(image) || image.kind !== 'image')
          throw new PixelfoldError(
            'invalid-step',
            'renderTiles: the steps must end in one image. Add shade(), or stack() for a list.',
          );
        if (writing) yield await writing;
        writing = this.#write(supertile, image);
        // A failure is thrown where it is awaited, and must not count as unhandled until then.
        writing.catch(() => {});
      }
      if (writing) yield await writing;
    } finally {
      // Nothing is written after the run has ended.
      await writing?.catch(() => {});
      this.#kept.clear();
    }
  }

  async *#drawn(supertiles: Supertile[], keeps: boolean): AsyncGenerator<[Supertile, Pixels]> {
    const { tileSources, isList, signal } = this.#pyramid;
    const missing = new Set(supertiles.filter((each) => !this.#kept.has(each)));
    const boxes = [...missing].map(({ box }) => box);
    const streams = tileSources.map((tileSource) =>
      tileSource.draw(this.zoom, boxes)[Symbol.asyncIterator](),
    );
    for (const supertile of supertiles) {
      throwIfAborted(signal);
      const drawn: (Result | undefined)[] = [];
      if (missing.has(supertile)) for (const stream of streams) drawn.push((await stream.next()).value);
      if (drawn.includes(undefined)) continue;
      const items = (drawn as Result[]).map((item) => inPixels(item, supertile.box));
      const pixels = this.#kept.get(supertile) ?? (isList ? items : items[0]);
      const bytes = items.reduce((sum, item) => sum + bytesIn(item), 0);
      if (keeps && this.#keptBytes + bytes <= KEPT_BYTES) {
        this.#kept.set(supertile, pixels);
        this.#keptBytes += bytes;
      }
      yield [supertile, pixels];
    }
  }

  async #write(supertile: Supertile, image: Image): Promise<number> {
    const own = new Set(supertile.tiles.map(String));
    const wanted = [...squaresIn(supertile.core, TILE)].filter(
      (tile) => !this.#pyramid.output.existing.has(this.#pathOf(tile)),
    );
    let written = 0;
    for (const hasData of [false, true]) {
      const waiting = wanted.filter((tile) => own.has(String(tile)) === hasData);
      while (waiting.length > 0) {
        const outcomes = await Promise.allSettled(
          waiting
            .splice(0, WRITES_AT_ONCE)
            .map((tile) => this.#writeTile(cutTile(image.data, supertile, tile), tile)),
        );
        for (const outcome of outcomes) {
          if (outcome.status === 'rejected') throw outcome.reason;
          written += Number(outcome.value);
        }
      }
    }
    return written;
  }

  async #writeTile(data: Image['data'] | undefined, tile: Tile): Promise<boolean> {
    if (!data) return false;
    const { engine, finishing, postProcess, output, signal } = this.#pyramid;
    const { xRange, yRange } = pixelView(squareAt(tile, TILE));
    let image: Image = { kind: 'image', width: TILE, height: TILE, xRange, yRange, data };
    if (finishing.length > 0) image = (await engine.run(image, finishing, null, { signal })) as Image;
    const processed = await (async () => postProcess?.(image, this.#addressOf(tile)))().catch((error) => {
      throw wrapError(error, 'invalid-option', `renderTiles: postProcess failed for ${this.#pathOf(tile)}`);
    });
    if (processed === null) return false;
    const { width, height, data: bytes } = processed ?? image;
    checkInput({ kind: 'image', width, height, data: bytes });
    await output.put(
      this.#pathOf(tile),
      await encodePng({
        width,
        height,
        data: ArrayBuffer.isView(bytes) ? bytes : new Uint8ClampedArray(bytes),
      }),
    );
    return true;
  }

  /** Rows count from the south, and addresses from the north. */
  #addressOf([column, row]: Tile): Parameters<PostProcess>[1] {
    return { z: this.zoom, x: column, y: 2 ** this.zoom - 1 - row };
  }

  #pathOf(tile: Tile): string {
    const { z, x, y } = this.#addressOf(tile);
    return `${z}/${x}/${y}.png`;
  }
}
