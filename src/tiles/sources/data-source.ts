// Tiles from files that are streamed, or from a database.
import { planGlyph } from '../../steps/glyphs/plan-glyph.js';
import { paced } from '../../core/pace.js';
import type { TaskOptions } from '../../core/task.js';
import { onlyCounts } from '../../steps/reductions/properties.js';
import { givesOneValue, type Reduction } from '../../steps/reductions/reductions.js';
import { splitSteps, type CheckedStep, type GlyphOp } from '../../steps/registry.js';
import type { Grid, Result } from '../../core/values.js';
import { drawingOf, reduceCanvases, type Canvas } from '../../sources/grids.js';
import { axisKey } from '../../sources/keys.js';
import { onlyPoints, type RowSource } from '../../sources/source.js';
import { columnsOfGlyph, Joiner, runsDownColumns } from '../../sources/stream/glyphs.js';
import { StreamedFiles } from '../../sources/stream/stream.js';
import { checksum } from '../checksum.js';
import { addGlyph } from '../footprint.js';
import type { TileSource, Setting } from './tile-source.js';
import { axesOf, pixelView, squareAt, TILE, TileSet, viewOf, worldOf, type Box } from '../world.js';

/** For points, files are read once for as many boxes as have this many cells between them. */
const CELLS_AT_ONCE = 2 ** 24;
/** The search for tiles with rows goes down this many levels with its first question, and with each later one. */
const [FIRST_DESCENT, DESCENT] = [10, 6];

export async function sourceGround(
  source: RowSource,
  { engine, steps, units, maxZoom, signal, onProgress }: Setting,
): Promise<TileSource> {
  const { filters, rest } = splitSteps(steps);
  const step = rest[0] as CheckedStep<GlyphOp>;
  const task = source.checked(engine.taskFor(step.op, filters, { signal }));
  const isPoints = !drawingOf(source, step, worldOf(units, 1)).drawing;

  async function* reduce(
    side: number,
    boxes: Box[],
    agg: Reduction,
    options?: TaskOptions,
  ): AsyncGenerator<Result> {
    const [across, up] = axesOf(units, side);
    const canvasOf = (box: Box): Canvas => {
      const [frame, { x, y }] = [pixelView(box), step as CheckedStep<'points'>];
      return {
        frame,
        keys: [
          axisKey(y as string, up, box.bottom, frame.height),
          axisKey(x as string, across, box.left, frame.width),
        ],
      };
    };
    const weightOfOne = onlyCounts(agg.type) ? 1 : 4;
    // The first box tells how many layers a pixel has, unless it plainly has one.
    for (let done = 0, weight = givesOneValue(agg) ? weightOfOne : Infinity; done < boxes.length;) {
      let cells = 0;
      const end = boxes.findIndex(
        (box, i) =>
          i >= done &&
          (cells += weight * (box.right - box.left) * (box.top - box.bottom)) > CELLS_AT_ONCE &&
          i > done,
      );
      const batch = boxes.slice(done, end < 0 ? undefined : end);
      const drawn = isPoints
        ? await reduceCanvases(source, batch.map(canvasOf), agg, { ...task, ...options })
        : ([await engine.run(source, steps, viewOf(units, side, batch[0]), { signal })] as Result[]);
      done += drawn.length;
      if (weight === Infinity)
        weight =
          4 *
          (drawn[0].kind === 'grids' ? Object.values(drawn[0].grids) : [drawn[0] as Grid]).reduce(
            (sum, { depth }) => sum + depth,
            0,
          );
      yield* drawn;
    }
  }

  /** Each tile is a pixel of a grid here. */
  async function withPoints(): Promise<TileSet> {
    let found = new TileSet(0);
    found.add(0, 0);
    while (found.zoom < maxZoom) {
      const deeper = new TileSet(
        Math.min(found.zoom + (found.zoom === 0 ? FIRST_DESCENT : DESCENT), maxZoom),
      );
      const boxes = found.tiles.map((tile) => squareAt(tile, 2 ** (deeper.zoom - found.zoom)));
      for await (const grid of reduce(2 ** deeper.zoom, boxes, { type: 'any' }, { onProgress })) {
        const { data, width, xRange, yRange } = grid as Grid;
        data.forEach(
          (any, cell) => any && deeper.add(xRange[0] + (cell % width), yRange[0] + Math.floor(cell / width)),
        );
      }
      found = deeper;
    }
    return found;
  }

  async function withShapes(): Promise<TileSet> {
    const found = new TileSet(maxZoom);
    if (!(source instanceof StreamedFiles)) throw onlyPoints(step.op);
    const joiner = runsDownColumns(step, source.table) ? new Joiner() : undefined;
    for await (const part of source.files.parts(columnsOfGlyph(step, source.table), () => true, {
      signal,
      onProgress,
    }))
      await paced(
        addGlyph(found, units, await planGlyph((joiner?.join(part).part ?? part).table, step)),
        signal,
      );
    return found;
  }

  const tiles = await (isPoints ? withPoints() : withShapes());
  return {
    tiles: async (zoom) => tiles.above(zoom),
    draw: (zoom, boxes) => reduce(TILE * 2 ** zoom, boxes, step.agg ?? { type: 'count' }),
    identify: async () => checksum([await source.identify(signal)]),
    release: () => engine.release(source),
  };
}
