// The pyramid of a plain line: a tree of extents over stretches of its segments. A stretch within one column of a view
// reaches the pixels between its lowest and its highest vertex, which is all that `any` asks, in any view. For a count it
// also has line-counts.ts, which serves the views that are on the lattice along y.
import { binningsOf, type Binning } from '../../../core/binning.js';
import type { LatticeAxis } from '../../../core/lattice.js';
import type { Range } from '../../../core/options/types.js';
import { inSlices, paced } from '../../../core/pace.js';
import type { Series } from '../../../core/table/numbers.js';
import { clamp } from '../../../core/util.js';
import { reductionOrder } from '../../reductions/cpu/order-of.js';
import { layerCount, type ReductionPlan } from '../../reductions/plan.js';
import type { Blocks, Lines, Reach } from '../glyph.js';
import { sampleColumns, type Scene, type Sketch } from '../scene.js';
import { blockSize, blocksOf } from '../spatial/blocks.js';
import { visibleBlocks } from '../spatial/visible.js';
import { cellsOfBins, countSegments, countsAt, joinCounts, type LineCounts } from './line-counts.js';
import { repays, type Pyramid, type PyramidPlan } from './pyramid.js';
import { buildTree, bytesOfTree, descend, type Tree } from './tree.js';

const BLOCKS_PER_LEAF = 16;

/** Segments of one layer that follow another of that layer, without a gap. */
interface Stretch {
  x: Range;
  y: Range;
  layer: number;
  counts?: LineCounts;
}

/** A stretch that a view has taken. */
interface Placed {
  stretch: Stretch;
  column: number;
}

export const canMergeLines = ({ primitives, plan, mask }: PyramidPlan): boolean =>
  primitives.kind === 'lines' &&
  !(primitives.width > 0 || primitives.closed || primitives.scaled) &&
  plan.measure.kind === 'count' &&
  !(plan.value || mask);

const onlyReaches = ({ measure }: ReductionPlan): boolean => measure.kind === 'count' && measure.once;

export function* buildLinePyramid({ plan, lattice }: PyramidPlan, lines: Lines): Generator<void, Pyramid> {
  const boxes = blocksOf(lines) as Blocks;
  const size = BLOCKS_PER_LEAF * blockSize(lines);
  const { codes } = sampleColumns(lines, plan, false);
  const leafAt = (leaf: number): Stretch | undefined => {
    const [start, end] = [leaf * size, (leaf + 1) * size];
    const [from, to] = [leaf * BLOCKS_PER_LEAF, (leaf + 1) * BLOCKS_PER_LEAF];
    // A line's first segment has one more pixel, and its last vertex starts none.
    if (leaf === 0 || end >= lines.x.length || boxes.broken.subarray(from - 1, to).includes(1))
      return undefined;
    const layer = codes ? onlyLayer(codes, start - 1, end, layerCount(plan)) : 0;
    if (layer === undefined) return undefined;
    const [x, y] = [rangeOf(boxes.x, from, to), rangeOf(boxes.y, from, to)];
    const counts = onlyReaches(plan) ? undefined : countSegments(lines.y.slice(start, end + 1), y, lattice.y);
    return { x, y, layer, counts };
  };
  const tree = yield* buildTree(Math.ceil(lines.x.length / size), leafAt, (children) =>
    join(children, lattice.y),
  );
  return new LinePyramid(tree, lattice.y, onlyReaches(plan));
}

const rangeOf = ({ low, high }: Reach, from: number, to: number): Range => [
  Math.min(...low.subarray(from, to)),
  Math.max(...high.subarray(from, to)),
];

function onlyLayer(codes: Series, from: number, to: number, layers: number): number | undefined {
  const own = codes.slice(from, to);
  for (let i = 1; i < own.length; i++) if (!Object.is(own[i], own[0])) return undefined;
  return own[0] >= 0 ? own[0] : layers - 1;
}

/** Neighbours have the same layer, since each has that of the segment before it. */
function join(children: Stretch[], axis: LatticeAxis): Stretch {
  const [x, y] = (['x', 'y'] as const).map((name): Range => {
    const ends = children.flatMap((child) => child[name]);
    return [Math.min(...ends), Math.max(...ends)];
  });
  const tables = children.flatMap(({ counts }) => counts ?? []);
  const counts = tables.length === children.length ? joinCounts(tables, y, axis) : undefined;
  return { x, y, layer: children[0].layer, counts };
}

/** The column that holds a range, with room for the rounding of a segment that is cut at the view's top or bottom. */
function columnOf([left, right]: Range, x: Binning): number | undefined {
  const rounding = Math.max(-left, right) * 2 ** -50;
  const bin = x.binOf(left - rounding);
  if (bin < 0 || bin !== x.binOf(right + rounding)) return undefined;
  return x.reversed ? x.bins - 1 - bin : bin;
}

class LinePyramid implements Pyramid {
  readonly bytes: number;
  readonly latticeAxes: Pyramid['latticeAxes'];
  readonly #tree: Tree<Stretch>;
  readonly #axis: LatticeAxis;

  constructor(tree: Tree<Stretch>, axis: LatticeAxis, onlyReach: boolean) {
    this.bytes = bytesOfTree(tree, ({ counts }) => counts?.counts.byteLength ?? 0);
    this.latticeAxes = onlyReach ? [] : ['y'];
    this.#tree = tree;
    this.#axis = axis;
  }

  sceneOf({ primitives, view, plan, rows }: Sketch): Scene | undefined {
    const [x, y] = binningsOf(view);
    const cells = onlyReaches(plan) ? undefined : cellsOfBins(this.#axis, y);
    if (!cells && !onlyReaches(plan)) return undefined;
    const placed: Placed[] = [];
    let folded = 0;
    const left = descend(this.#tree, (stretch, leaves) => {
      if (stretch.x[1] < x.low || stretch.x[0] > x.high || stretch.y[1] < y.low || stretch.y[0] > y.high)
        return true;
      const column = columnOf(stretch.x, x);
      if (column === undefined || (cells && !(stretch.counts && stretch.counts.level >= cells.level)))
        return false;
      placed.push({ stretch, column });
      folded += leaves * BLOCKS_PER_LEAF;
      return true;
    });
    const order = reductionOrder([primitives], plan, rows, view.width * view.height);
    if (!repays(folded * blockSize(primitives), 4 * order.cells)) return undefined;

    const total = Math.ceil(primitives.x.length / blockSize(primitives));
    const blocks = new Uint32Array(left.length * BLOCKS_PER_LEAF)
      .map((_, i) => left[Math.floor(i / BLOCKS_PER_LEAF)] * BLOCKS_PER_LEAF + (i % BLOCKS_PER_LEAF))
      .filter((block) => block < total);
    const visible = visibleBlocks(primitives, x, y, !cells && !plan.groups, blocks);
    const grid = { y, layers: layerCount(plan), length: order.cells, cells };
    return {
      parts: [{ primitives, x, y, visible: { ...visible, folded: visible.folded + folded } }],
      ...{ view, plan, rows },
      seed: { order, states: (signal, asChanges) => paced(mergeStretches(placed, grid, asChanges), signal) },
    };
  }
}

interface Grid {
  y: Binning;
  layers: number;
  /** Pixels times layers. */
  length: number;
  /** Set for a count. */
  cells?: { level: number; first: number };
}

function* mergeStretches(
  placed: Placed[],
  { y, layers, length, cells }: Grid,
  asChanges = false,
): Generator<void, Uint32Array<ArrayBuffer>> {
  const states = new Uint32Array(length);
  const perRow = length / y.bins;
  const up = y.reversed ? -perRow : perRow;
  const add = ({ stretch, column }: Placed): void => {
    const lowest = (y.reversed ? length - perRow : 0) + column * layers + stretch.layer;
    if (cells && stretch.counts) {
      const { first, counts } = countsAt(stretch.counts, cells.level);
      const offset = first - cells.first;
      const end = Math.min(offset + counts.length, y.bins);
      for (let bin = Math.max(offset, 0); bin < end; bin++) states[lowest + bin * up] += counts[bin - offset];
    } else {
      const [low, high] = stretch.y.map((end) => y.binOf(clamp(end, y.low, y.high)));
      for (let bin = low; bin <= high; bin++) states[lowest + bin * up] = 1;
    }
  };
  yield* inSlices(0, placed.length, (from, to) => placed.slice(from, to).forEach(add), 256);
  for (let row = y.bins - 1; asChanges && row > 0; row--)
    yield subtractRowBelow(states, row * perRow, perRow);
  return states;
}

function subtractRowBelow(states: Uint32Array, start: number, perRow: number): void {
  for (let cell = start; cell < start + perRow; cell++) states[cell] -= states[cell - perRow];
}
