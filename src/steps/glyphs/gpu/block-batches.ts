// Cuts what a view shows into dispatches that each fit the budget of work.
import { countBelow } from '../../../core/util.js';
import { WORK_BUDGET } from '../../../gpu/cost-model.js';
import type { PrimitiveSet } from '../scene.js';
import { blockSize } from '../spatial/blocks.js';

/** As many as reductions/sample.wgsl can list, and as the queue can hold. */
const MAX_BLOCKS = 1024;

/** Some primitives that follow one another, and their work. */
export interface Stretch {
  first: number;
  end: number;
  work: number;
}

/** The work of the visible block at an index: one number if it fits the budget, and else stretches that each do. */
export type BlockCosts = (index: number) => number | Stretch[];

export interface BlockBatch {
  blockStarts: Uint32Array;
  /** Only these primitives of the blocks are drawn. */
  range: { first: number; end: number };
  work: number;
}

/** The visible blocks that hold primitives from `first` to `end`. Without `costs`, a primitive is one unit of work. */
export function* blockBatches(
  { primitives, visible: { blocks } }: PrimitiveSet,
  first: number,
  end: number,
  costs?: BlockCosts,
): Generator<BlockBatch> {
  const size = blockSize(primitives);
  const indexOf = (block: number): number => countBelow(blocks.length, (at) => blocks[at], block);
  const stop = indexOf(Math.ceil(end / size));
  for (let from = indexOf(Math.floor(first / size)); from < stop;) {
    const stretches = costs?.(from);
    if (typeof stretches === 'object') {
      const blockStarts = startsOf(blocks, from, ++from, size);
      for (const stretch of stretches) {
        const range = { first: Math.max(first, stretch.first), end: Math.min(end, stretch.end) };
        if (range.first < range.end) yield { blockStarts, range, work: stretch.work };
      }
      continue;
    }
    const limit = Math.min(stop, from + MAX_BLOCKS);
    let to = costs ? from : Math.min(limit, from + WORK_BUDGET / size);
    let work = (to - from) * size;
    for (; costs && to < limit; to++) {
      const cost = costs(to);
      if (typeof cost === 'object' || (to > from && work + cost > WORK_BUDGET)) break;
      work += cost;
    }
    yield { blockStarts: startsOf(blocks, from, to, size), range: { first, end }, work };
    from = to;
  }
}

function startsOf(blocks: Uint32Array, from: number, to: number, size: number): Uint32Array {
  const starts = blocks.slice(from, to);
  for (let i = 0; i < starts.length; i++) starts[i] *= size;
  return starts;
}
