// Walks the quadtree for one question. It takes the coarsest tiles whose cells each lie in one bin, and else the rows.
import type { Binning } from '../../core/binning.js';
import { binOfCell, cellOf, OUTSIDE, STRADDLES } from '../../core/lattice.js';
import type { Range } from '../../core/options/types.js';
import type { CheckedSelection } from '../../core/selection.js';
import { clamp, remember } from '../../core/util.js';
import { TRANSFORMS } from '../../core/view.js';
import { sizeOfKey, type BinKey } from '../keys.js';
import { mayHold } from '../stream/pruning.js';
import type { Entries } from './entries.js';
import { ROOT_LEVEL, TILE, type Block, type Children, type Manifest } from './format.js';
import type { PyramidAxis, Span, TileNode } from './format.js';
import { jsonItem, type Store } from './store.js';

/** Added to any cell of a grid, or to itself, it gives a negative number of 32 bits. */
const NOWHERE = -(2 ** 30);

/** By a cell's place on a tile's Z curve: its column. Its row is the column of half that place. */
const COLUMN_OF = new Uint8Array(TILE * TILE).map((_, place) => {
  let column = 0;
  for (let bit = 0; place >> (2 * bit); bit++) column |= ((place >> (2 * bit)) & 1) << bit;
  return column;
});

/** One axis of a request's grid, in which neighbouring bins are `stride` cells apart. */
export class GridAxis {
  readonly #axis: PyramidAxis;
  readonly #binning: Binning;
  readonly #first: number;
  readonly #size: number;
  readonly #stride: number;
  readonly #strips = new Map<string, { bins: Int32Array; offsets: Int32Array }>();

  constructor(axis: PyramidAxis, key: Required<BinKey>, stride: number) {
    this.#axis = axis;
    this.#binning = key.axis.binning;
    this.#first = key.axis.first;
    this.#size = sizeOfKey(key);
    this.#stride = stride;
  }

  offsetOf(value: number): number {
    return this.#offsetOfBin(this.#binning.binOf(value));
  }

  /** For each of a tile's columns or rows, its offset in the grid. Undefined if one that may have rows straddles an edge. */
  offsetsIn(level: number, tile: number, [least, most]: Range): Int32Array | undefined {
    const axis = this.#axis;
    const bin = this.#binning.binOf(least);
    if (bin !== OUTSIDE && bin === this.#binning.binOf(most))
      return new Int32Array(TILE).fill(this.#offsetOfBin(bin));
    const { bins, offsets } = remember(this.#strips, `${level} ${tile}`, () => {
      const bins = new Int32Array(TILE).map((_, i) => binOfCell(axis, level, tile * TILE + i, this.#binning));
      return { bins, offsets: bins.map((each) => this.#offsetOfBin(each)) };
    });
    const { forward, domain } = TRANSFORMS[axis.scale];
    const placeOf = (value: number): number =>
      clamp(cellOf(axis, level, forward(clamp(value, ...domain))) - tile * TILE, 0, TILE - 1);
    return bins.subarray(placeOf(least), placeOf(most) + 1).includes(STRADDLES) ? undefined : offsets;
  }

  #offsetOfBin(bin: number): number {
    const own = bin - this.#first;
    return bin >= 0 && own >= 0 && own < this.#size ? own * this.#stride : NOWHERE;
  }
}

/** A grid that a stored aggregate can fill. `aggregate` is its index in the manifest. */
export interface Target {
  aggregate: number;
  x: GridAxis;
  y: GridAxis;
}

export interface PlacedTile {
  block: Block;
  xOffsets: Int32Array;
  yOffsets: Int32Array;
}

/** The grid's cell for each entry, or a negative number. */
export function cellsOfEntries(
  entries: Entries,
  { xOffsets, yOffsets }: PlacedTile,
  grid: Target,
): Int32Array {
  const { cell, loose, x, y } = entries;
  const cells = new Int32Array(cell.length);
  for (let i = 0; i < cells.length; i++)
    cells[i] = xOffsets[COLUMN_OF[cell[i]]] + yOffsets[COLUMN_OF[cell[i] >> 1]];
  for (let k = 0; k < loose.length; k++) {
    const place = cell[loose[k]];
    const across = Number.isNaN(x[k]) ? xOffsets[COLUMN_OF[place]] : grid.x.offsetOf(x[k]);
    const up = Number.isNaN(y[k]) ? yOffsets[COLUMN_OF[place >> 1]] : grid.y.offsetOf(y[k]);
    cells[loose[k]] = across + up;
  }
  return cells;
}

/** Between them, these hold each row that the question may be about, once. */
export interface Cover {
  tiles: PlacedTile[];
  spans: Span[];
  /** How many rows the spans have. */
  rows: number;
}

/** Sorted, with neighbours joined. */
export function joinSpans(spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const [start, end] of spans.toSorted((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last?.[1] === start) last[1] = end;
    else if (start < end) joined.push([start, end]);
  }
  return joined;
}

interface Visit {
  node: TileNode;
  level: number;
  column: number;
  row: number;
}

const quadrantsOf = ({ level, column, row }: Visit, children: Children): Visit[] =>
  children.flatMap((node, i) =>
    node ? { node, level: level + 1, column: 2 * column + (i & 1), row: 2 * row + (i >> 1) } : [],
  );

/** `resolve` spells a column's name as the manifest does. Without a `target`, there are only spans. */
export async function coverOf(
  manifest: Manifest,
  store: Store,
  selections: CheckedSelection[],
  resolve: (name: string) => string,
  target: Target | undefined,
  signal?: AbortSignal,
): Promise<Cover> {
  const mayHave = (bounds: (axis: 'x' | 'y') => Range): boolean => {
    const rangeOf = (name: string): Range | undefined => {
      if (resolve(name) === manifest.x.column) return bounds('x');
      return resolve(name) === manifest.y.column ? bounds('y') : undefined;
    };
    return selections.every((each) => mayHold({ start: 0, length: manifest.rows, rangeOf }, each));
  };
  // If all its corners may be wanted, its parts would hardly be fewer rows. To read too many is safe.
  const isWithin = (node: TileNode): boolean =>
    [0, 1].every((end) => mayHave((axis) => [node[axis][end], node[axis][end]]));

  const tiles: PlacedTile[] = [];
  const spans: Span[] = [];
  let waiting: Visit[] = [];
  const visit = (place: Visit): void => {
    const { node, level, column, row } = place;
    if (!mayHave((axis) => node[axis])) return;
    const block = target && node.entries?.[target.aggregate];
    const xOffsets = block && target.x.offsetsIn(level, column, node.x);
    const yOffsets = xOffsets && target.y.offsetsIn(level, row, node.y);
    if (yOffsets) tiles.push({ block, xOffsets, yOffsets });
    else if (node.children) quadrantsOf(place, node.children).forEach(visit);
    else if (node.page && (target || !isWithin(node))) waiting.push(place);
    else spans.push(node.rows);
  };

  const [[root]] = await store.read([jsonItem<Children>(manifest.tree)], signal);
  if (root) visit({ node: root, level: ROOT_LEVEL, column: 0, row: 0 });
  while (waiting.length > 0) {
    const parents = waiting;
    waiting = [];
    const pages = await store.read(
      parents.map(({ node }) => jsonItem<Children>(node.page as Block)),
      signal,
    );
    parents.forEach((parent, i) => quadrantsOf(parent, pages[i]).forEach(visit));
  }
  // The rows that lack a coordinate come last, in no tile.
  const needs = ({ column }: PyramidAxis): boolean =>
    selections
      .flatMap(({ ranges = {} }) => Object.entries(ranges))
      .some(([name, ends]) => resolve(name) === column && ends.every(Number.isFinite));
  if (!needs(manifest.x) || !needs(manifest.y)) spans.push([root?.rows[1] ?? 0, manifest.rows]);
  return { tiles, spans: joinSpans(spans), rows: spans.reduce((sum, [start, end]) => sum + end - start, 0) };
}
