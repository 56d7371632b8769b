// What a view needs of some primitives' blocks, for any backend.
import type { Binning } from '../../../core/binning.js';
import { isPointLike, isShapes, primitiveCount, type Blocks, type Primitives } from '../glyph.js';
import { allBlocks, blocksWithin, type Window } from './block-tree.js';
import { blockSize, blocksOf } from './blocks.js';

export interface Visible {
  /** The blocks to draw, ascending. The array must not be changed. */
  blocks: Uint32Array;
  /** For each, about how many samples one of its primitives may give. Empty if they are points. */
  costs: Float32Array;
  /** The number of all blocks. */
  total: number;
  /** Whether most are stretches of a plain line that stay within a few columns. */
  dense: boolean;
  /** Column, lowest row and highest row of each span that stands for whole blocks, from the axes' low ends. */
  spans: number[];
  /** The number of blocks that those spans stand for. */
  folded: number;
}

/**
 * With `onlyReach`, it matters which pixels are reached and not how often, so a line within one column is one span.
 * If `among` is given, no other blocks are drawn.
 */
export function visibleBlocks(
  primitives: Primitives,
  x: Binning,
  y: Binning,
  onlyReach: boolean,
  among?: Uint32Array,
): Visible {
  const total = Math.ceil(primitiveCount(primitives) / blockSize(primitives));
  const boxes = blocksOf(primitives);
  const isPlainLine = primitives.kind === 'lines' && primitives.width === 0;
  // How far beyond its vertices a primitive can draw.
  let pixels = 2;
  if (primitives.kind === 'points' || isPlainLine) pixels = 0;
  else if (primitives.kind === 'lines') pixels += primitives.width;
  // Shapes are never skipped, since their parts outside the view decide whether their centres are drawn.
  const margin = isShapes(primitives) ? Infinity : pixels;
  const window = [x, y].flatMap(({ low, high, factor }) => [
    low - margin / factor,
    high + margin / factor,
  ]) as Window;

  const inView = among ?? (boxes ? blocksWithin(boxes, window) : allBlocks(total));
  const visible: Visible = {
    blocks: inView,
    costs: new Float32Array(),
    total,
    dense: false,
    spans: [],
    folded: 0,
  };
  if (!boxes || isPointLike(primitives)) return visible;

  const blocks = new Uint32Array(inView.length);
  const costs = new Float32Array(inView.length);
  let drawn = 0;
  let narrow = 0;
  for (let i = 0; i < inView.length; i++) {
    const block = inView[i];
    if (isPlainLine && x.positionOf(boxes.x.high[block]) - x.positionOf(boxes.x.low[block]) < 32) narrow++;
    if (isPlainLine && onlyReach && addSpan(visible.spans, boxes, block, x, y)) continue;
    costs[drawn] = samplesIn(
      primitives,
      extentOf(x, boxes.x.longest[block]),
      extentOf(y, boxes.y.longest[block]),
    );
    blocks[drawn++] = block;
  }
  return {
    ...visible,
    blocks: blocks.subarray(0, drawn),
    costs: costs.subarray(0, drawn),
    dense: 2 * narrow > inView.length,
    folded: inView.length - drawn,
  };
}

/** The pixels that a block of a plain line reaches, if it has no gap, stays in view and keeps to one column. */
export function spanOf(
  boxes: Blocks,
  block: number,
  x: Binning,
  y: Binning,
): { column: number; low: number; high: number } | undefined {
  const column = x.binOf(boxes.x.low[block]);
  if (boxes.broken[block] || column < 0 || column !== x.binOf(boxes.x.high[block])) return undefined;
  const low = y.binOf(boxes.y.low[block]);
  const high = y.binOf(boxes.y.high[block]);
  return low < 0 || high < 0 ? undefined : { column, low, high };
}

function addSpan(spans: number[], boxes: Blocks, block: number, x: Binning, y: Binning): boolean {
  const span = spanOf(boxes, block, x, y);
  if (!span) return false;
  const { column, low, high } = span;
  const last = spans.length - 3;
  if (spans[last] === column && low <= spans[last + 2] && high >= spans[last + 1]) {
    spans[last + 1] = Math.min(spans[last + 1], low);
    spans[last + 2] = Math.max(spans[last + 2], high);
  } else {
    spans.push(column, low, high);
  }
  return true;
}

/** The most pixels that a length in the data can reach along an axis. */
export function extentOf(axis: Binning, length: number): number {
  return 1 + (axis.scale === 'linear' ? Math.min(length * axis.factor, axis.bins) : axis.bins);
}

/** About how many samples a primitive gives, if its vertices span so many pixels. */
export function samplesIn(primitives: Primitives, width: number, height: number): number {
  if (primitives.kind !== 'lines') return width * height;
  return (Math.max(width, height) + primitives.width) * (1 + primitives.width);
}
