// Builds the quadtree in one pass over the sorted rows. Only the tiles from the root down to the next row are open.
import { PixelfoldError } from '../../../core/errors.js';
import { countBelow } from '../../../core/util.js';
import { encodeEntries } from '../../../sources/pyramid/entries.js';
import { ROOT_LEVEL, TILE_BITS } from '../../../sources/pyramid/format.js';
import type { Block, Children, Part, TileNode } from '../../../sources/pyramid/format.js';
import { BlockWriter, type BlockEnds } from './blocks.js';
import { CellList, coarsen, entriesOf, looseAmong, type Cells } from './cells.js';
import { Cursor } from './cursor.js';
import type { Build } from './sort.js';

/** An aggregate that outgrows these is not stored in a tile, nor above it. Views then take the tiles below. */
const MAX_ENTRIES = 2 ** 20;
const MAX_LOOSE = 2 ** 15;
/** The first page of the tree reaches the level at which the data has this many cells, and each other page this far. */
const FIRST_PAGE_CELLS = 2 ** 22;
const PAGE_LEVELS = 4;
/** Up to this many cells, and half as many as there are rows, even sparse tiles are stored. They make the overview. */
const OVERVIEW_CELLS = 2 ** 24;

/** For each aggregate, unless it has outgrown the limits. */
type ByAggregate<T> = (T | undefined)[];

interface Tile {
  level: number;
  column: number;
  row: number;
  node: TileNode;
  /** Its children whose rows lie on one spot. They are written only when it is known to have other rows too. */
  spots: { node: TileNode; cells: ByAggregate<Cells> }[];
}

interface Checkpoint {
  position: number;
  open: Tile[];
  cells: ByAggregate<Cells>[];
  ends: BlockEnds;
}

function rangeOf(values: Float64Array, length: number): [number, number] {
  let [least, most] = [values[0], values[0]];
  for (let i = 1; i < length; i++) {
    if (values[i] < least) least = values[i];
    else if (values[i] > most) most = values[i];
  }
  return [least, most];
}

function include(parent: TileNode, child: TileNode): void {
  parent.rows[1] = child.rows[1];
  for (const axis of ['x', 'y'] as const)
    parent[axis] = [Math.min(parent[axis][0], child[axis][0]), Math.max(parent[axis][1], child[axis][1])];
}

const withinLimits = (cells: Cells): Cells | undefined =>
  cells.u.length <= MAX_LOOSE || (cells.u.length <= MAX_ENTRIES && looseAmong(cells).length <= MAX_LOOSE)
    ? cells
    : undefined;

class TreeBuilder {
  readonly #open: Tile[];
  /** For each open tile, its entries so far. Those of tiles that have ended stay, for the next of their level. */
  readonly #lists: ByAggregate<CellList>[];
  readonly #build: Build;
  readonly #blocks: BlockWriter;
  readonly #leafRows: number;
  readonly #overviewLevel: number;
  readonly #firstPageLevel: number;

  constructor(build: Build, blocks: BlockWriter, leafRows: number, saved?: Checkpoint) {
    this.#open = saved?.open ?? [];
    this.#lists = saved?.cells.map((all) => all.map((cells) => cells && new CellList(cells))) ?? [];
    this.#build = build;
    this.#blocks = blocks;
    this.#leafRows = leafRows;
    const levelWith = (cells: number): number =>
      Math.floor(Math.log2(cells / build.survey.curve.filled) / 2) - 2;
    this.#overviewLevel = levelWith(Math.min(build.numbered.rows / 2, OVERVIEW_CELLS));
    this.#firstPageLevel = levelWith(FIRST_PAGE_CELLS);
  }

  /** Ends a tile, opens one, or takes the rows of a leaf. */
  step(cursor: Cursor): void {
    const { curve, aggregates } = this.#build.survey;
    const { u, v, x, y } = cursor.place;
    const tileAt = (level: number): Pick<Tile, 'level' | 'column' | 'row'> => {
      const shift = curve.depth - level + TILE_BITS;
      return { level, column: u[0] >> shift, row: v[0] >> shift };
    };
    /** How many of the rows at hand lie in a tile, counting up to one more than a leaf may have. */
    const rowsIn = ({ level, column, row }: Pick<Tile, 'level' | 'column' | 'row'>): number => {
      const shift = curve.depth - level + TILE_BITS;
      const isBeyond = (i: number): number => Number(u[i] >> shift !== column || v[i] >> shift !== row);
      return countBelow(Math.min(u.length, this.#leafRows + 1), isBeyond, 1);
    };
    const parent = this.#open.at(-1);
    if (parent && (tileAt(parent.level).column !== parent.column || tileAt(parent.level).row !== parent.row))
      return this.#end();

    const isFinest = parent?.level === curve.depth;
    const tile = isFinest ? parent : tileAt(parent ? parent.level + 1 : ROOT_LEVEL);
    const length = rowsIn(tile);
    const isLeaf = parent && (isFinest || (length <= this.#leafRows && tile.level > this.#overviewLevel));
    const taken = isLeaf ? length : 1;
    const node: TileNode = {
      rows: [cursor.position, cursor.position + taken],
      x: rangeOf(x, taken),
      y: rangeOf(y, taken),
    };
    if (parent && !isFinest)
      (parent.node.children ??= [null, null, null, null])[(tile.column & 1) + 2 * (tile.row & 1)] = node;
    if (!isLeaf) return this.#begin({ ...tile, node, spots: [] });

    include(parent.node, node);
    const lists = this.#lists[this.#open.length - 1];
    const at = { curve, level: parent.level };
    for (const [i, { cells, present }] of cursor.take(length).entries()) {
      const list = lists[i];
      if (list) coarsen(cells, list, aggregates[i], at, present);
      if (!list || !isFinest) continue;
      // A tile of the finest level may have any number of rows, and a cell may go on from one lot of them to the next.
      const merged = new CellList();
      coarsen(list.cells, merged, aggregates[i], at);
      lists[i] = withinLimits(merged.cells) && merged;
    }
  }

  checkpointAt(position: number): Checkpoint {
    const cells = this.#open.map((_, depth) => this.#lists[depth].map((list) => list?.cells));
    return { position, open: this.#open, cells, ends: this.#blocks.ends };
  }

  /** Gives the page that holds the root. */
  finish(): Block {
    const root = this.#open[0]?.node ?? null;
    while (this.#open.length > 0) this.#end();
    return this.#blocks.json('tree', [root] satisfies Children);
  }

  #begin(tile: Tile): void {
    const depth = this.#open.push(tile) - 1;
    const lists = this.#build.survey.aggregates.map((_, i) => this.#lists[depth]?.[i] ?? new CellList());
    for (const list of lists) list.length = 0;
    this.#lists[depth] = lists;
  }

  #end(): void {
    const { curve, aggregates } = this.#build.survey;
    const { level, node, spots } = this.#open.pop() as Tile;
    const depth = this.#open.length;
    const cells = this.#lists[depth].map((list) => list && withinLimits(list.cells));
    // Rows on one spot fall in one pixel of any view, however many they are, so such a tile needs none below it.
    const isOneSpot = node.x[0] === node.x[1] && node.y[0] === node.y[1];
    if (isOneSpot) delete node.children;
    else for (const spot of spots) this.#write(spot.node, spot.cells, level + 1);
    const endsPage = level >= this.#firstPageLevel && (level - this.#firstPageLevel) % PAGE_LEVELS === 0;
    if (endsPage && node.children?.some((child) => child?.entries)) {
      node.page = this.#blocks.json(`tree-${level}`, node.children);
      delete node.children;
    }

    const parent = this.#open.at(-1);
    if (parent && isOneSpot)
      parent.spots.push({ node, cells: cells.map((own) => own && new CellList(own).cells) });
    else this.#write(node, cells, level);
    if (!parent) return;
    include(parent.node, node);
    const above = this.#lists[depth - 1];
    for (const [i, own] of cells.entries()) {
      if (own && above[i]) coarsen(own, above[i], aggregates[i], { curve, level: parent.level });
      else above[i] = undefined;
    }
  }

  /** Each aggregate and level has files of its own, so that the tiles of a view lie close together. */
  #write(node: TileNode, cells: ByAggregate<Cells>, level: number): void {
    const { curve, aggregates } = this.#build.survey;
    node.entries = cells.map((own, i) =>
      own
        ? this.#blocks.planes(
            `a${i}-l${level}`,
            encodeEntries(entriesOf(own, curve.depth - level), aggregates[i]),
          )
        : null,
    );
  }
}

export interface LevelOptions {
  /** A tile with more rows than this is stored. */
  leafRows: number;
  /** How many rows lie between two checkpoints. */
  interval: number;
  onRows(done: number): void;
}

export async function buildLevels(
  build: Build,
  parts: AsyncIterable<Part>,
  { leafRows, interval, onRows }: LevelOptions,
): Promise<{ tree: Block; parts: Part[] }> {
  const { duck, workspace, fileSize } = build;
  const saved = workspace.load<Checkpoint>('levels');
  const blocks = new BlockWriter(workspace, fileSize, saved?.ends);
  const builder = new TreeBuilder(build, blocks, leafRows, saved);
  const connection = await duck.connect();
  const cursor = new Cursor(build, connection, parts, saved?.position ?? 0, leafRows);
  let due = cursor.position + interval;
  for (await cursor.fill(); cursor.length > 0; await cursor.fill()) {
    builder.step(cursor);
    const { position } = cursor;
    onRows(position);
    if (position < due) continue;
    workspace.save('levels', builder.checkpointAt(position));
    due = position + interval;
  }
  connection.closeSync();
  if (cursor.position !== build.survey.placed)
    throw new PixelfoldError('load-failed', 'the input has changed during the build.');
  return { tree: builder.finish(), parts: cursor.parts };
}
