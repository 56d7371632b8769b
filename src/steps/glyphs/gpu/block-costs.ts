// The work of drawing lines, areas, triangles and rectangles, in units of one point.
import type { Binning } from '../../../core/binning.js';
import { remember } from '../../../core/util.js';
import { WORK_BUDGET } from '../../../gpu/cost-model.js';
import { isSegments, primitiveCount, type Blocks } from '../glyph.js';
import type { PrimitiveSet } from '../scene.js';
import { blockSize, blocksOf } from '../spatial/blocks.js';
import { extentOf, samplesIn } from '../spatial/visible.js';
import type { BlockCosts, Stretch } from './block-batches.js';

/** What preparing a primitive costs, or finding the ends of one row of a triangle. */
const PREPARING = 8;

/** A block is costed as if all its primitives were its largest. If that is over the budget, each is looked at. */
export function blockCosts(part: PrimitiveSet): (foldsSpans: boolean) => BlockCosts {
  const { primitives, x, visible } = part;
  const size = blockSize(primitives);
  const { longest } = (blocksOf(primitives) as Blocks).x;
  const measured = new Map<number, Stretch[]>();
  return (foldsSpans) => (index) => {
    const block = visible.blocks[index];
    let each = PREPARING + visible.costs[index];
    // A segment that stays in its column is then folded in one step. The shorter they are, the more of them stay.
    if (foldsSpans && visible.dense) each = 2 + each * Math.min(extentOf(x, longest[block]) - 1, 1);
    if (size * each <= WORK_BUDGET) return size * each;
    const stretches = remember(measured, block, () => stretchesOf(part, block));
    return stretches.length > 1 ? stretches : stretches[0].work;
  };
}

function stretchesOf(part: PrimitiveSet, block: number): Stretch[] {
  const { primitives } = part;
  const size = blockSize(primitives);
  const count = primitiveCount(primitives);
  const end = Math.min((block + 1) * size, count);
  // glyphs/dense-pass.wgsl reads a plain line's vertices in aligned fours.
  const step = primitives.kind === 'lines' && primitives.width === 0 ? 4 : 1;
  const stretches: Stretch[] = [];
  for (let first = block * size; first < end; first += step) {
    const next = Math.min(first + step, end);
    let work = 0;
    for (let i = first; i < next; i++) work += PREPARING + samplesOf(part, i, count);
    const last = stretches.at(-1);
    if (last && last.work + work <= WORK_BUDGET) {
      last.end = next;
      last.work += work;
    } else {
      stretches.push({ first, end: next, work });
    }
  }
  return stretches;
}

function samplesOf({ primitives, x, y }: PrimitiveSet, i: number, count: number): number {
  const xs = primitives.x.values;
  const ys = primitives.y.values;
  const vertices = isSegments(primitives) ? 2 : 1;
  const width = pixelsSpanned(x, xs, i, vertices, xs.length / count);
  const height = pixelsSpanned(y, ys, i, vertices, ys.length / count);
  const samples = Math.min(samplesIn(primitives, width, height), 2 * x.bins * y.bins);
  if (primitives.kind !== 'triangles') return samples;
  // A sliver covers little of its box.
  const a = 3 * i;
  const cross = (xs[a + 1] - xs[a]) * (ys[a + 2] - ys[a]) - (xs[a + 2] - xs[a]) * (ys[a + 1] - ys[a]);
  const outline = (Math.abs(cross) / 2) * x.factor * y.factor + PREPARING * height;
  return outline < samples ? outline : samples;
}

/** How many pixels of an axis lie between the values of some items, each with `stride` of them. Missing ones are ignored. */
function pixelsSpanned(
  axis: Binning,
  values: ArrayLike<number>,
  first: number,
  items: number,
  stride: number,
): number {
  let low = Infinity;
  let high = -Infinity;
  for (let i = first * stride; i < Math.min((first + items) * stride, values.length); i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  const length = Math.min(high, axis.high) - Math.max(low, axis.low);
  return length > 0 ? extentOf(axis, length) : 1;
}
