// Points in the order of an index. Boxes around blocks, branches and leaves spare reading most of them: those out of
// view are skipped, and those within one pixel are folded as one run.
import { LEAF } from '../spatial/blocks.js';
import type { Floats } from '../../../core/table/numbers.js';
import { remember } from '../../../core/util.js';
import type { Chunk, Drawer, Samples } from './samples.js';
import { drawPoints } from './points.js';
import type { Screen } from './screen.js';

/** A box holds 2^3 of the level below. Level 0 is the leaves, and the top level the blocks. */
const FAN_BITS = 3;
const TOP = 2;

/** By level: the left, right, bottom and top of each box. */
type Tree = Float64Array[];
const trees = new WeakMap<Floats, Tree>();

export function sortedPoints(screen: Screen, samples: Samples): Drawer {
  return {
    draw(chunk, from, to) {
      const tree = remember(trees, chunk.x, () => buildTree(chunk));
      const walk = { screen, samples, chunk, tree };
      visit(walk, TOP, ((from - chunk.first) / (LEAF << (FAN_BITS * TOP))) | 0, from, to);
    },
  };
}

function buildTree({ x, y, first, length }: Chunk): Tree {
  const tree = [0, 1, 2].map((level) => {
    const boxes = Math.ceil((length - first) / (LEAF << (FAN_BITS * level)));
    return new Float64Array(4 * boxes).map((_, side) => (side & 1 ? -Infinity : Infinity));
  });
  for (let leaf = 0, start = first; start < length; leaf++, start += LEAF) {
    // A leaf's first four points span its box.
    for (let i = start; i < Math.min(start + 4, length); i++) {
      for (let level = 0; level <= TOP; level++) {
        const boxes = tree[level];
        const at = 4 * (leaf >> (FAN_BITS * level));
        if (x[i] < boxes[at]) boxes[at] = x[i];
        if (x[i] > boxes[at + 1]) boxes[at + 1] = x[i];
        if (y[i] < boxes[at + 2]) boxes[at + 2] = y[i];
        if (y[i] > boxes[at + 3]) boxes[at + 3] = y[i];
      }
    }
  }
  return tree;
}

interface Walk {
  screen: Screen;
  samples: Samples;
  chunk: Chunk;
  tree: Tree;
}

function visit(walk: Walk, level: number, box: number, from: number, to: number): void {
  const { screen, samples, chunk } = walk;
  const { x, y } = screen;
  const boxes = walk.tree[level];
  const left = boxes[4 * box];
  const right = boxes[4 * box + 1];
  const bottom = boxes[4 * box + 2];
  const top = boxes[4 * box + 3];
  if (right < x.low || left > x.high || top < y.low || bottom > y.high) return;
  const { counts } = samples;
  const inside = left >= x.low && right <= x.high && bottom >= y.low && top <= y.high;
  const count = to - from;
  if (inside && counts !== undefined) {
    const column = x.binInside(left);
    const row = y.binInside(bottom);
    const columns = x.binInside(right) - column;
    const rows = y.binInside(top) - row;
    if ((columns | rows) === 0) {
      counts[screen.pixelAt(column, row)] += count;
      return;
    }
    if (level === 0 && (columns | rows) === 1) {
      const pixel = screen.pixelAt(column, row);
      if (columns === rows)
        return countQuarters(walk, counts, pixel, from, to, x.edgeAt(column + 1), y.edgeAt(row + 1));
      const beyond =
        rows === 0
          ? countBeyond(chunk.x, from, to, x.edgeAt(column + 1))
          : countBeyond(chunk.y, from, to, y.edgeAt(row + 1));
      counts[pixel] += count - beyond;
      counts[pixel + (rows === 0 ? screen.across : screen.up)] += beyond;
      return;
    }
    if (level === 0 && isClearOfBounds(screen, column + columns, row + rows))
      return countInside(screen, counts, chunk, from, to);
  }
  if (inside && counts === undefined) {
    const column = x.binInside(left);
    const row = y.binInside(bottom);
    const columns = x.binInside(right) - column;
    const rows = y.binInside(top) - row;
    if ((columns | rows) === 0) return samples.foldRun(screen.pixelAt(column, row), from, to);
    if (level === 0 && samples.foldsEach && isClearOfBounds(screen, column + columns, row + rows)) {
      binInside(screen, samples.cells, chunk, from, to);
      return samples.foldEach(from, to);
    }
  }
  if (level === 0) return drawPoints(screen, samples, chunk, from, to);
  const size = LEAF << (FAN_BITS * (level - 1));
  for (let child = box << FAN_BITS, start = from; start < to; child++, start += size)
    visit(walk, level - 1, child, start, Math.min(start + size, to));
}

/** The last column and row also take the view's upper bound, which the loops below do not allow for. */
const isClearOfBounds = ({ linear, x, y }: Screen, column: number, row: number): boolean =>
  linear && column + 1 < x.bins && row + 1 < y.bins;

function binInside(screen: Screen, cells: Int32Array, { x, y }: Chunk, from: number, to: number): void {
  const { corner, across, up } = screen;
  const { factor: perX, offset: fromX } = screen.x;
  const { factor: perY, offset: fromY } = screen.y;
  for (let i = from; i < to; i++)
    cells[i - from] =
      corner + Math.imul((x[i] * perX + fromX) | 0, across) + Math.imul((y[i] * perY + fromY) | 0, up);
}

function countInside(screen: Screen, counts: Uint32Array, { x, y }: Chunk, from: number, to: number): void {
  const { corner, across, up } = screen;
  const { factor: perX, offset: fromX } = screen.x;
  const { factor: perY, offset: fromY } = screen.y;
  for (let i = from; i < to; i++) {
    const column = (x[i] * perX + fromX) | 0;
    const row = (y[i] * perY + fromY) | 0;
    counts[(corner + Math.imul(column, across) + Math.imul(row, up)) | 0]++;
  }
}

/** For points in two bins along one axis: how many are in the second. The other coordinate is not even read. */
function countBeyond(values: Floats, from: number, to: number, edge: number): number {
  let count = 0;
  for (let i = from; i < to; i++) count = (count + +(values[i] >= edge)) | 0;
  return count;
}

/** For points in two columns and two rows. The four counts are the bytes of one integer, and are written once. */
function countQuarters(
  { screen: { across, up }, chunk: { x, y } }: Walk,
  counts: Uint32Array,
  pixel: number,
  from: number,
  to: number,
  xEdge: number,
  yEdge: number,
): void {
  let four = 0;
  for (let i = from; i < to; i++)
    four = (four + (1 << ((+(x[i] >= xEdge) << 3) | (+(y[i] >= yEdge) << 4)))) | 0;
  counts[pixel] += four & 255;
  counts[pixel + across] += (four >> 8) & 255;
  counts[pixel + up] += (four >> 16) & 255;
  counts[pixel + across + up] += four >> 24;
}
