// Primitives in blocks with bounding boxes, so that a view can skip those that it does not show.
import { derive } from '../../../core/derived.js';
import { atOnce } from '../../../core/pace.js';
import type { Floats } from '../../../core/table/numbers.js';
import { isPointLike, primitiveCount, type Blocks, type Primitives, type Reach } from '../glyph.js';

/** Points get larger blocks, since they are cheap to draw and have leaves of 64 inside each block. */
export const blockSize = (primitives: Pick<Primitives, 'kind'>): number =>
  isPointLike(primitives) ? 4096 : 256;

/** Unsorted points have none, since each box would span the whole view. */
export function blocksOf(primitives: Primitives): Blocks | undefined {
  if (isPointLike(primitives)) return 'blocks' in primitives ? primitives.blocks : undefined;
  return keepBlocks(primitives, () => atOnce(measureBlocks(primitives)));
}

/** Measures them in slices, so that `blocksOf` need not do so in the middle of a frame. */
export function* prepareBlocks(primitives: Primitives): Generator<void> {
  const blocks = yield* measureBlocks(primitives);
  keepBlocks(primitives, () => blocks);
}

const keepBlocks = ({ x, y, kind }: Primitives, measure: () => Blocks): Blocks =>
  derive([x, y], `blocks ${kind}`, measure);

function* measureBlocks(primitives: Primitives): Generator<void, Blocks> {
  const count = primitiveCount(primitives);
  const size = blockSize(primitives);
  const broken = new Uint8Array(Math.ceil(count / size));
  // A path's primitive ends at the next one's vertex.
  const vertices = primitives.kind === 'lines' || primitives.kind === 'areas' ? 2 : 1;
  const reaches: Reach[] = [];
  for (const { values } of [primitives.x, primitives.y]) {
    const [low, high, longest] = [0, 1, 2].map(() => new Float64Array(broken.length));
    const reach = { low, high, longest };
    const stride = values.length / count;
    for (let block = 0; block < broken.length; block++) {
      const end = Math.min(((block + 1) * size + vertices - 1) * stride, values.length);
      if (!measureBlock(values, block * size * stride, end, stride, vertices * stride, reach, block))
        broken[block] = 1;
      if (block % 64 === 63) yield;
    }
    reaches.push(reach);
  }
  return { x: reaches[0], y: reaches[1], broken };
}

/**
 * Measures one block on one axis, and returns whether all its values are finite. A primitive has `span` values, and
 * the next one starts `stride` further on.
 */
function measureBlock(
  values: Floats,
  start: number,
  end: number,
  stride: number,
  span: number,
  reach: Reach,
  block: number,
): boolean {
  let low = Infinity;
  let high = -Infinity;
  let longest = 0;
  let allFinite = true;
  for (let i = start; i < end; i++) {
    const value = values[i];
    if (value - value !== 0) allFinite = false;
    else {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  for (let k = 1; k < span; k++) {
    for (let i = start; i + k < end; i += stride) {
      const length = Math.abs(values[i + k] - values[i]);
      if (length > longest) longest = length;
    }
  }
  reach.low[block] = low;
  reach.high[block] = high;
  reach.longest[block] = longest;
  return allFinite;
}

/** The points that share the smallest bounding box. It must match glyphs/points.wgsl and index/leaves.wgsl. */
export const LEAF = 64;

/** Paths cannot be reordered, and shapes are not culled. */
export function canIndex(primitives: Primitives): boolean {
  if (primitives.kind === 'points') return !primitives.unlessCovered;
  return primitives.kind === 'rectangles' || (primitives.kind === 'triangles' && primitives.of === 'mesh');
}
