// Tiles from files that are streamed, or from a database.
import { planGlyph } from '../../steps/glyphs/plan-glyph.js';
import { paced } from '../../core/pace.js';
import type { TaskOptions } from '../../core/task.js';
import { onlyCounts } from '../../steps/reductions/properties.js';
import { count, givesOneValue, type Reduction } from '../../steps/reductions/reductions.js';
import { points } from '../../steps/glyphs/points.js';
import { isGlyph, isStep } from '../../steps/traits.js';
import type { Grid, Result } from '../../core/values.js';
import { drawingOf, reduceCanvases, type Canvas } from '../../sources/grids.js';
import { axisKey } from '../../sources/keys.js';
import { onlyPoints, type RowSource } from '../../sources/source.js';
import { columnsOfSelection } from '../../core/selection.js';
import { columnsOfGlyph, runsDownColumns } from '../../sources/stream/glyphs.js';
import { Joiner } from '../../sources/stream/joiner.js';
import { StreamedFiles } from '../../sources/stream/stream.js';
import { checksum } from '../checksum.js';
import { addGlyph } from '../footprint.js';
import type { TileSource, TileSetup } from './tile-source.js';
import { axesOf, pixelView, squareAt, TILE, TileSet, viewOf, worldOf, type Box } from '../world.js';

/** For points, files are read once for as many boxes as have this many cells between them. */
const CELLS_AT_ONCE = 2 ** 24;
/** The search for tiles with rows goes down this many levels with its first question, and with each later one. */
const FIRST_DESCENT = 10;
const DESCENT = 6;

/** As many of the first boxes as have at most this many pixels between them, but at least one. */
function leadingBoxes(boxes: Box[], most: number): Box[] {
  let pixels = 0;
  for (const [i, { left, bottom, right, top }] of boxes.entries()) {
    pixels += (right - left) * (top - bottom);
    if (pixels > most) return boxes.slice(0, Math.max(i, 1));
  }
  return boxes;
}

function layersIn(result: Result): number {
  const grids = result.kind === 'grids' ? Object.values(result.grids) : [result as Grid];
  return grids.reduce((sum, { depth }) => sum + depth, 0);
}

export async function dataTileSource(
  source: RowSource,
  { engine, filters, step, units, maxZoom, signal, onProgress }: TileSetup,
): Promise<TileSource> {
  const plan = await engine.compile(source, [...filters, step], { signal });
  const agg = (isGlyph(step) && step.agg) || count();
  const task = source.checked(await engine.taskFor(step.op, filters, { signal }));
  const isPoints = !drawingOf(source, step, worldOf(units, 1)).drawing;

  async function* reduce(
    side: number,
    boxes: Box[],
    reduction: Reduction,
    options?: TaskOptions,
  ): AsyncGenerator<Result> {
    const [across, up] = axesOf(units, side);
    const canvasOf = (box: Box): Canvas => {
      const frame = pixelView(box);
      const { x = '', y = '' } = isStep(step, points) ? step : {};
      return {
        frame,
        keys: [axisKey(y, up, box.bottom, frame.height), axisKey(x, across, box.left, frame.width)],
      };
    };
    const weightOfOne = onlyCounts(reduction.type) ? 1 : 4;
    // The first box tells how many layers a pixel has, unless it plainly has one.
    let weight = givesOneValue(reduction) ? weightOfOne : Infinity;
    for (let done = 0; done < boxes.length;) {
      const batch = leadingBoxes(boxes.slice(done), CELLS_AT_ONCE / weight);
      const drawn = isPoints
        ? await reduceCanvases(source, batch.map(canvasOf), reduction, { ...task, ...options })
        : ([await plan.run(viewOf(units, side, batch[0]), { signal })] as Result[]);
      done += drawn.length;
      if (weight === Infinity) weight = 4 * layersIn(drawn[0]);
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
    const names = [
      ...columnsOfGlyph(step, source.table),
      ...(joiner ? filters.flatMap(columnsOfSelection) : []),
    ];
    for await (const group of source.files.parts(names, () => true, { signal, onProgress })) {
      const { table } = (await joiner?.join(group, task)) ?? group;
      await paced(addGlyph(found, units, await planGlyph(table, step)), signal);
    }
    return found;
  }

  const tiles = await (isPoints ? withPoints() : withShapes());
  return {
    tiles: async (zoom) => tiles.above(zoom),
    draw: (zoom, boxes) => reduce(TILE * 2 ** zoom, boxes, agg),
    identify: async () => checksum([await source.identify(signal)]),
    release: () => engine.release(source),
  };
}
