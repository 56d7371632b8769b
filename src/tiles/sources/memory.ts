// Tiles of an input that is in memory.
import type { Points, Glyph } from '../../steps/glyphs/glyph.js';
import { asGiven, definitionOf, withOptions } from '../../steps/definition.js';
import { planGlyph } from '../../steps/glyphs/plan-glyph.js';
import { PlainColumn, subset, withColumns } from '../../core/table/computed.js';
import { inSlices, paced } from '../../core/pace.js';
import { RowMap } from '../../core/table/row-map.js';
import type { Table } from '../../core/table/table.js';
import { stringsIn } from '../../core/util.js';
import { cellValues } from '../../core/cell-values.js';
import { aboutOf, isWindowed } from '../../core/about.js';
import { checkGridUnits } from '../../core/grid-units.js';
import { checkInput, type CheckedInput } from '../../core/input.js';
import { columnsOfSelection, flattenSelection } from '../../core/selection.js';
import { points } from '../../steps/glyphs/points.js';
import { isGlyph, isStep } from '../../steps/traits.js';
import type { Grid, Result } from '../../core/values.js';
import type { View } from '../../core/view.js';
import type { Plan } from '../../engine/plan.js';
import { checksum } from '../checksum.js';
import { addGlyph, addRanges } from '../footprint.js';
import { withAllLongitudes } from './longitudes.js';
import type { TileSource, TileSetup } from './tile-source.js';
import { axesOf, TILE, TileSet, viewOf, type Box } from '../world.js';

/** Fewer points than this are drawn quickly enough without an index. */
const MIN_INDEXED = 200_000;
const LINEAR = { xScale: 'linear', yScale: 'linear' } as const;
/** No file gives columns these names. */
const X = '\0x';
const Y = '\0y';

/** The values that some steps read of an input, where they are plain ones. */
function contentsOf(input: CheckedInput, setup: TileSetup): (string | ArrayBufferView)[] {
  if (input.kind === 'grid' || input.kind === 'image') return [cellValues(input).numbers.values];
  if (input.kind === 'grids') return Object.values(input.grids).flatMap((grid) => contentsOf(grid, setup));
  const tables =
    input.kind === 'table' ? [input] : input.kind === 'mesh' ? [input.vertices, input.triangles] : [];
  const names = [
    // A resumed run must find the same columns, so the defaults of options do not count.
    ...stringsIn([...setup.filters, setup.step].map(asGiven)),
    ...setup.filters.flatMap(columnsOfSelection),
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
  const drawn = glyph && (isNested || glyph.geometries) ? glyph.primitives(LINEAR) : [];
  return drawn.flatMap(({ x, y }) => [x.values, y.values]);
}

/**
 * Each point gets its pixel at the highest level once. Boxes are then ranges of whole numbers, which no rounding can put on
 * both sides of a border.
 */
async function projected(
  table: Table,
  { x, y, rows }: Points,
  { units, maxZoom, signal }: TileSetup,
): Promise<{ table: Table; tiles: TileSet }> {
  const side = TILE * 2 ** maxZoom;
  const tiles = new TileSet(maxZoom);
  const [across, up] = axesOf(units, side);
  const [columns, lines] = [0, 1].map(() => new (side <= 2 ** 24 ? Float32Array : Float64Array)(x.length));
  const xs = x.values;
  const ys = y.values;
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

export async function memoryTileSource(input: unknown, setup: TileSetup): Promise<TileSource> {
  const { engine, filters, step, units, maxZoom, signal } = setup;
  const plan = await engine.compile(input, [...filters, step], { signal });
  const checked = plan.checkedInput as CheckedInput;
  const glyph = isGlyph(step) ? await planGlyph(checked, step) : undefined;
  glyph?.geometries?.checkUnits(units, `a map in ${units}`);
  const about = aboutOf(input);
  checkGridUnits(about, units, step.op, `a map in ${units}`);
  const tileSource = (
    tiles: TileSet,
    drawn: Plan,
    viewFor: (zoom: number, box: Box) => View,
  ): TileSource => ({
    tiles: async (zoom) => tiles.above(zoom),
    async *draw(zoom, boxes) {
      for (const box of boxes) yield (await drawn.run(viewFor(zoom, box), { signal })) as Result;
    },
    async identify() {
      // A windowed grid is known by the cells of its coarsest overview.
      const cells = isWindowed(input)
        ? (checkInput(await input.inView({ width: 1, height: 1 }, { signal })) as CheckedInput)
        : checked;
      return checksum([...contentsOf(cells, setup), ...outlinesOf(checked, glyph)]);
    },
    release: () => drawn.release(),
  });

  if (glyph && isStep(step, points)) {
    const own = glyph.primitives(LINEAR)[0] as Points;
    // Projecting a geometry's points gives each a row of its own, which a filter by row numbers would misread.
    const goesByRow = filters.flatMap(flattenSelection).some(({ rows }) => rows);
    if (!own.rows || !goesByRow) {
      const { table, tiles } = await projected(glyph.table, own, setup);
      const inPixels = withOptions(step, { x: X, y: Y, geometry: undefined });
      const drawn = await engine.compile(table, [...filters, inPixels], { signal });
      await drawn.index(LINEAR, MIN_INDEXED, { signal });
      return tileSource(tiles, drawn, (zoom, { left, bottom, right, top }) => {
        const [x0, x1, y0, y1] = [left, right, bottom, top].map((end) => end * 2 ** (maxZoom - zoom) - 0.5);
        return { width: right - left, height: top - bottom, xRange: [x0, x1], yRange: [y0, y1] };
      });
    }
  }

  const tiles = new TileSet(maxZoom);
  if (glyph) {
    // A filtered line joins other rows, and so may cross other tiles.
    const kept =
      glyph.forRows && filters.length > 0 && (await engine.select(glyph.table, filters, { signal }));
    const drawn = (kept && glyph.forRows?.(new RowMap(kept.slice()))) || glyph;
    await paced(addGlyph(tiles, units, drawn), signal);
  } else {
    const definition = definitionOf(step);
    const { xRange, yRange } =
      definition.kind === 'raster'
        ? definition.check(step, checked)
        : ((await plan.run({ width: 1, height: 1 }, { signal })) as Grid);
    addRanges(tiles, units, xRange, yRange);
  }
  const source = tileSource(tiles, plan, (zoom, box) => viewOf(units, TILE * 2 ** zoom, box));
  return about?.crs?.units === 'degrees' ? withAllLongitudes(source, plan, setup) : source;
}
