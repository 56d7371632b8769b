// Makes the patch of each block of a spatial index, and of each group of patches. All have about the same size in
// bytes, so a patch's cells are as fine as its points are dense.
import { cellOf, type Lattice, type LatticeAxis } from '../../../core/lattice.js';
import type { Range } from '../../../core/options/types.js';
import { atOnce } from '../../../core/pace.js';
import type { Floats } from '../../../core/table/numbers.js';
import { clamp, countBelow } from '../../../core/util.js';
import { TRANSFORMS } from '../../../core/view.js';
import { Memory } from '../../../cpu/worker/memory.js';
import { reductionFor } from '../../reductions/cpu/index.js';
import type { ReductionOrder } from '../../reductions/cpu/orders.js';
import { layerCount, type ReductionPlan } from '../../reductions/plan.js';
import { Samples, type Chunk } from '../cpu/samples.js';
import type { Points } from '../glyph.js';
import { sampleColumns } from '../scene.js';
import { blockSize } from '../spatial/blocks.js';
import { bytesPerCell, emptyStates, type CellStates } from './cell-states.js';
import { unitsOf } from './pyramid.js';
import { addPatch, emptySide, highestOf, lowestOf, type Patch, type Side } from './patch.js';

/** Levels go this far either way, within which the numbers of cells are exact. */
const MAX_LEVEL = 40;
const BYTES_PER_ENDS = 16;

/** Of a block with no row that counts. */
export const NO_POINTS: Patch = { x: emptySide(0, 0, 1), y: emptySide(0, 0, 1), states: new Uint32Array() };

export interface PatchPlan {
  points: Points;
  plan: ReductionPlan;
  /** A bit for each row that counts. */
  mask?: Uint32Array;
  lattice: Lattice;
  /** A patch's level along y is this much above that along x, or one more. */
  skew: number;
  order: ReductionOrder;
  states: CellStates;
  /** For the arrays of one patch. */
  maxBytes: number;
}

export class PatchBuilder {
  readonly #given: PatchPlan;
  readonly #samples: Samples;

  constructor(given: PatchPlan) {
    const { plan, mask, order } = given;
    this.#given = given;
    const words = mask && new Int32Array(mask.buffer, mask.byteOffset, mask.length);
    this.#samples = new Samples(
      reductionFor({ ...order, cells: 0 }).start(new Memory()),
      layerCount(plan),
      words,
    );
  }

  ofBlock(block: number): Patch | undefined {
    const { lattice, order, plan, states } = this.#given;
    const samples = this.#samples;
    const { places, cells } = samples;
    const chunk = this.#chunkOf(block);
    samples.open(chunk);
    let count = samples.list(0, chunk.length);
    count = keepOnScale(chunk.x, places, count, lattice.x);
    count = keepOnScale(chunk.y, places, count, lattice.y);
    if (count === 0) return NO_POINTS;
    const sides = this.#sidesOver(rangeOf(chunk.x, places, count), rangeOf(chunk.y, places, count));
    if (!sides) return undefined;

    const [x, y] = sides;
    cells.fill(0, 0, count);
    addCells(chunk.x, samples, count, lattice.x, x, 1);
    addCells(chunk.y, samples, count, lattice.y, y, x.cells);
    const reducer = reductionFor({ ...order, cells: x.cells * y.cells * layerCount(plan) });
    samples.folder = reducer.start(new Memory());
    samples.foldListed(count);
    return { x, y, states: new states.type(atOnce(samples.folder.end())) };
  }

  join(children: Patch[]): Patch | undefined {
    const { states } = this.#given;
    const filled = children.filter((child) => child !== NO_POINTS);
    if (filled.length === 0) return NO_POINTS;
    const along = (axis: 'x' | 'y'): Range => [
      Math.min(...filled.map((child) => lowestOf(child[axis]))),
      Math.max(...filled.map((child) => highestOf(child[axis]))),
    ];
    const sides = this.#sidesOver(along('x'), along('y'));
    if (!sides) return undefined;
    const [x, y] = sides;
    const joined = { x, y, states: emptyStates(states, x.cells * y.cells) };
    for (const patch of filled) {
      const placed = { patch, columns: joinSide(patch.x, x), rows: joinSide(patch.y, y) };
      addPatch(placed, joined.states, x.cells, states);
    }
    return joined;
  }

  #chunkOf(block: number): Chunk {
    const { points, plan, mask } = this.#given;
    const start = block * blockSize(points);
    const end = Math.min(start + blockSize(points), points.x.length);
    const { values, codes, rows } = sampleColumns(points, plan, mask !== undefined);
    const [x, y, ownValues, ownCodes, ownRows] = [points.x, points.y, values, codes, rows].map((column) =>
      column?.slice(start, end),
    );
    const columns = { x, y, values: ownValues, codes: ownCodes, rows: ownRows };
    return { start, first: 0, length: end - start, ...columns } as Chunk;
  }

  /** The finest cells over a box that fit a patch. A step refines one axis, in the turns that a zoom takes. */
  #sidesOver(xRange: Range, yRange: Range): [Side, Side] | undefined {
    const { lattice, skew, states, maxBytes } = this.#given;
    const cellsAt = (step: number): Parameters<typeof emptySide>[] => [
      cellsOver(xRange, lattice.x, Math.floor(step / 2) - MAX_LEVEL),
      cellsOver(yRange, lattice.y, Math.ceil(step / 2) - MAX_LEVEL + skew),
    ];
    const bytesAt = (step: number): number => {
      const [[, , width], [, , height]] = cellsAt(step);
      return width * height * bytesPerCell(states) + (width + height) * BYTES_PER_ENDS;
    };
    const fitting = countBelow(4 * MAX_LEVEL, bytesAt, maxBytes);
    if (fitting === 0) return undefined;
    const [x, y] = cellsAt(fitting - 1);
    return [emptySide(...x), emptySide(...y)];
  }
}

function cellsOver([low, high]: Range, axis: LatticeAxis, level: number): Parameters<typeof emptySide> {
  const { forward } = TRANSFORMS[axis.scale];
  const first = cellOf(axis, level, forward(low));
  const last = cellOf(axis, level, forward(high));
  return [level, first, Number.isSafeInteger(first) ? Math.max(last - first + 1, 1) : Infinity];
}

/** Leaves out the points that no view on this scale can show, and returns how many are left. */
function keepOnScale(values: Floats, places: Int32Array, count: number, { scale }: LatticeAxis): number {
  if (scale === 'linear') return count;
  const [low, high] = TRANSFORMS[scale].domain;
  let kept = 0;
  for (let i = 0; i < count; i++)
    if (values[places[i]] > low && values[places[i]] < high) places[kept++] = places[i];
  return kept;
}

function rangeOf(values: Floats, places: Int32Array, count: number): Range {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < count; i++) {
    const value = values[places[i]];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** Adds each listed point's cell along one side, times `stride`, to its cell in the batch. */
function addCells(
  values: Floats,
  { places, cells }: Samples,
  count: number,
  axis: LatticeAxis,
  { level, first, cells: length, ends }: Side,
  stride: number,
): void {
  const { forward } = TRANSFORMS[axis.scale];
  const isLinear = axis.scale === 'linear';
  const [origin, perUnit] = unitsOf(axis, level);
  const last = length - 1;
  for (let i = 0; i < count; i++) {
    const value = values[places[i]];
    const position = isLinear ? value : forward(value);
    const cell = Math.min(Math.max(((position - origin) * perUnit - first) | 0, 0), last | 0);
    if (value < ends[2 * cell]) ends[2 * cell] = value;
    if (value > ends[2 * cell + 1]) ends[2 * cell + 1] = value;
    cells[i] += Math.imul(cell, stride);
  }
}

/** Widens a coarser side's ends to hold a finer one's, and returns the cell that takes each of the finer. */
function joinSide(finer: Side, { level, first, cells, ends }: Side): number[] {
  const places: number[] = [];
  const ratio = 2 ** (level - finer.level);
  for (let own = 0; own < finer.cells; own++) {
    const cell = clamp(Math.floor((finer.first + own) * ratio) - first, 0, cells - 1);
    ends[2 * cell] = Math.min(ends[2 * cell], finer.ends[2 * own]);
    ends[2 * cell + 1] = Math.max(ends[2 * cell + 1], finer.ends[2 * own + 1]);
    places.push(cell);
  }
  return places;
}
