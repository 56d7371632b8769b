// What a view needs of some primitives' blocks, for any backend.
import type { Binning } from '../../../core/binning.js';
import { isShapes, primitiveCount, type Blocks, type Primitives } from '../glyph.js';
import { blockSize, blocksOf } from './blocks.js';

export interface Visible {
  /** The blocks to draw, ascending. */
  blocks: number[];
  /** For each, about how many samples one of its primitives may give. */
  costs: number[];
  /** The number of all blocks. */
  total: number;
  /** Whether most are stretches of a plain line that stay within a few columns. */
  dense: boolean;
  /** Column, lowest row and highest row of each span that stands for whole blocks, from the axes' low ends. */
  spans: number[];
  /** The number of blocks that those spans stand for. */
  folded: number;
}

/** With `onlyReach`, it matters which pixels are reached and not how often, so a line within one column is one span. */
export function visibleBlocks(primitives: Primitives, x: Binning, y: Binning, onlyReach: boolean): Visible {
  const total = Math.ceil(primitiveCount(primitives) / blockSize(primitives));
  const boxes = blocksOf(primitives);
  const visible: Visible = { blocks: [], costs: [], total, dense: false, spans: [], folded: 0 };
  const isPlainLine = primitives.kind === 'lines' && primitives.width === 0;
  // How far beyond its vertices a primitive can draw.
  let pixels = 2;
  if (primitives.kind === 'points' || isPlainLine) pixels = 0;
  else if (primitives.kind === 'lines') pixels += primitives.width;
  // Shapes are never skipped, since their parts outside the view decide whether their centres are drawn.
  const margin = isShapes(primitives) ? Infinity : pixels;
  const [left, right, bottom, top] = [x, y].flatMap(({ low, high, factor }) => [
    low - margin / factor,
    high + margin / factor,
  ]);

  let narrow = 0;
  for (let block = 0; block < total; block++) {
    if (boxes) {
      const meetsView =
        boxes.x.high[block] >= left &&
        boxes.x.low[block] <= right &&
        boxes.y.high[block] >= bottom &&
        boxes.y.low[block] <= top;
      if (!meetsView) continue;
      if (isPlainLine && x.positionOf(boxes.x.high[block]) - x.positionOf(boxes.x.low[block]) < 32) narrow++;
      if (isPlainLine && onlyReach && addSpan(visible.spans, boxes, block, x, y)) {
        visible.folded++;
        continue;
      }
    }
    visible.blocks.push(block);
    visible.costs.push(boxes && primitives.kind !== 'points' ? costOf(primitives, boxes, block, x, y) : 0);
  }
  visible.dense = 2 * narrow > visible.blocks.length + visible.folded;
  return visible;
}

function addSpan(spans: number[], boxes: Blocks, block: number, x: Binning, y: Binning): boolean {
  const column = x.binOf(boxes.x.low[block]);
  if (boxes.broken[block] || column < 0 || column !== x.binOf(boxes.x.high[block])) return false;
  const low = y.binOf(boxes.y.low[block]);
  const high = y.binOf(boxes.y.high[block]);
  if (low < 0 || high < 0) return false;
  const last = spans.length - 3;
  if (spans[last] === column && low <= spans[last + 2] && high >= spans[last + 1]) {
    spans[last + 1] = Math.min(spans[last + 1], low);
    spans[last + 2] = Math.max(spans[last + 2], high);
  } else {
    spans.push(column, low, high);
  }
  return true;
}

function costOf(primitives: Primitives, boxes: Blocks, block: number, x: Binning, y: Binning): number {
  const extent = (axis: Binning, longest: number): number =>
    1 + (axis.scale === 'linear' ? Math.min(longest * axis.factor, axis.bins) : axis.bins);
  const width = extent(x, boxes.x.longest[block]);
  const height = extent(y, boxes.y.longest[block]);
  return primitives.kind === 'lines' ? Math.max(width, height) * (1 + primitives.width) : width * height;
}
