// Tiles of an input that is in memory.
import type { Points, Glyph } from '../../steps/glyphs/glyph.js';
import { asGiven } from '../../steps/definition.js';
import { planGlyph } from '../../steps/glyphs/plan-glyph.js';
import { PlainColumn, subset, withColumns } from '../../core/table/computed.js';
import { inSlices, paced } from '../../core/pace.js';
import type { Table } from '../../core/table/table.js';
import { stringsIn } from '../../core/util.js';
import { definitionOf } from '../../steps/definition.js';
import { cellValues } from '../../core/cell-values.js';
import { checkInput, type CheckedInput } from '../../core/input.js';
import { columnsOfSelection, flattenSelection } from '../../core/selection.js';
import { isGlyphStep, splitSteps, type Step } from '../../steps/registry.js';
import type { Grid, Result } from '../../core/values.js';
import { checksum } from '../checksum.js';
import { addGlyph, addRanges } from '../footprint.js';
import type { TileSource, Setting } from './tile-source.js';
import { axesOf, TILE, TileSet, viewOf, type Box } from '../world.js';

/** Fewer points than this are drawn quickly enough without an index. */
const MIN_INDEXED = 200_000;
/** No file gives columns these names. */
const [X, Y] = ['\0x', '\0y'];

/** The values that some steps read of an input, where they are plain ones. */
function contentsOf(input: CheckedInput, steps: Step[]): (string | ArrayBufferView)[] {
  if (input.kind === 'grid' || input.kind === 'image') return [cellValues(input).numbers.values];
  if (input.kind === 'grids') return Object.values(input.grids).flatMap((grid) => contentsOf(grid, steps));
  const tables =
    input.kind === 'table' ? [input] : input.kind === 'mesh' ? [input.vertices, input.triangles] : [];
  const names = [
    // A resumed run must find the same columns, so the defaults of options do not count.
    ...stringsIn(steps.map(asGiven)),
    ...splitSteps(steps).filters.flatMap(columnsOfSelection),
    'x',
    'y',
    'z',
  ];
  return tables.flatMap((table) =>
    table.names
      .filter((name) => names.some((each) => table.resolve(each) === name))
      .map((name) => table.column(name, 'renderTiles'))
      .flatMap((column) =>
        column.type === 'other'
          ? []
          : column.type === 'text'
            ? [JSON.stringify(column.categories.labels), column.categories.codes.values]
            : [column.numbers.values],
      ),
  );
}

/** Geometries and lists have no plain values, so what is drawn of them stands in. */
function outlinesOf(input: CheckedInput, glyph: Glyph | undefined): ArrayBufferView[] {
  const isNested =
    input.kind === 'table' && input.names.some((name) => input.column(name, 'renderTiles').type === 'other');
  const drawn = glyph && isNested ? glyph.primitives({ xScale: 'linear', yScale: 'linear' }) : [];
  return drawn.flatMap(({ x, y }) => [x.values, y.values]);
}

/**
 * Each point gets its pixel at the highest level once. Boxes are then ranges of whole numbers, which no rounding can put on
 * both sides of a border.
 */
async function projected(
  table: Table,
  { x, y, rows }: Points,
  { units, maxZoom, signal }: Setting,
): Promise<{ table: Table; tiles: TileSet }> {
  const [side, tiles] = [TILE * 2 ** maxZoom, new TileSet(maxZoom)];
  const [across, up] = axesOf(units, side);
  const [columns, lines] = [0, 1].map(() => new (side <= 2 ** 24 ? Float32Array : Float64Array)(x.length));
  const [xs, ys] = [x.values, y.values];
  const project = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const column = across.binOf(xs[i]);
      const row = up.binOf(ys[i]);
      const isInside = column >= 0 && row >= 0;
      columns[i] = isInside ? column : NaN;
      lines[i] = isInside ? row : NaN;
      if (isInside) tiles.add(column >> 8, row >> 8);
    }
  };
  await paced(inSlices(0, x.length, project), signal);
  const own = rows ? subset(table, rows.values) : table;
  return {
    table: withColumns(own, { [X]: new PlainColumn(columns), [Y]: new PlainColumn(lines) }),
    tiles,
  };
}

export async function groundInMemory(input: unknown, setting: Setting): Promise<TileSource> {
  const { engine, steps, units, maxZoom, signal } = setting;
  const [
    checked,
    {
      filters,
      rest: [first],
    },
  ] = [checkInput(input) as CheckedInput, splitSteps(steps)];
  const glyph = isGlyphStep(first) ? await planGlyph(checked, first) : undefined;
  const ground = (
    tiles: TileSet,
    drawn: unknown,
    drawOne: (zoom: number, box: Box) => Promise<unknown>,
  ): TileSource => ({
    tiles: async (zoom) => tiles.above(zoom),
    async *draw(zoom, boxes) {
      for (const box of boxes) yield (await drawOne(zoom, box)) as Result;
    },
    identify: async () => checksum([...contentsOf(checked, steps), ...outlinesOf(checked, glyph)]),
    release: () => engine.release(drawn as never),
  });

  const points =
    first.op === 'points' && (glyph?.primitives({ xScale: 'linear', yScale: 'linear' })[0] as Points);
  const goesByRow = filters.flatMap(flattenSelection).some(({ rows }) => rows);
  if (glyph && points && !(points.rows && goesByRow)) {
    const { table, tiles } = await projected(glyph.table, points, setting);
    const own = [...steps.slice(0, -1), { ...steps.at(-1), x: X, y: Y, geometry: undefined }] as Step[];
    if (table.length >= MIN_INDEXED) await engine.index(table as never, { x: X, y: Y }, { signal });
    return ground(tiles, table, (zoom, { left, bottom, right, top }) => {
      const [x0, x1, y0, y1] = [left, right, bottom, top].map((end) => end * 2 ** (maxZoom - zoom) - 0.5);
      return engine.run(
        table as never,
        own,
        { width: right - left, height: top - bottom, xRange: [x0, x1], yRange: [y0, y1] },
        { signal },
      );
    });
  }

  const tiles = new TileSet(maxZoom);
  if (glyph) await paced(addGlyph(tiles, units, glyph), signal);
  else {
    const definition = definitionOf(first);
    const { xRange, yRange } =
      definition.kind === 'raster'
        ? definition.check(first, checked)
        : ((await engine.run(input as never, steps, { width: 1, height: 1 }, { signal })) as Grid);
    addRanges(tiles, units, xRange, yRange);
  }
  return ground(tiles, input, (zoom, box) =>
    engine.run(input as never, steps, viewOf(units, TILE * 2 ** zoom, box), { signal }),
  );
}
