// Finds the blocks that meet a window, a whole group of them at a time where it can.
import { remember } from '../../../core/util.js';
import type { Blocks } from '../glyph.js';

const GROUP = 64;

export type Window = [left: number, right: number, bottom: number, top: number];

/** The least and the greatest of each group's values. */
type Extremes = Record<'least' | 'most', Float64Array>;

const extremes = new WeakMap<Float64Array, Extremes>();

function extremesOf(values: Float64Array): Extremes {
  return remember(extremes, values, () => {
    const least = new Float64Array(Math.ceil(values.length / GROUP)).fill(Infinity);
    const most = least.map(() => -Infinity);
    values.forEach((value, i) => {
      const group = Math.floor(i / GROUP);
      least[group] = Math.min(least[group], value);
      most[group] = Math.max(most[group], value);
    });
    return { least, most };
  });
}

let numbers = new Uint32Array();

/** The numbers below `count`. The array is shared, and must not be changed. */
export function allBlocks(count: number): Uint32Array {
  if (numbers.length < count) numbers = new Uint32Array(2 * count).map((_, i) => i);
  return numbers.subarray(0, count);
}

/** Ascending. The array may be shared, and must not be changed. */
export function blocksWithin({ x, y }: Blocks, [left, right, bottom, top]: Window): Uint32Array {
  const all = allBlocks(x.low.length);
  const [lefts, rights, bottoms, tops] = [x.low, x.high, y.low, y.high].map(extremesOf);
  const meets = (x0: number, x1: number, y0: number, y1: number): boolean =>
    x1 >= left && x0 <= right && y1 >= bottom && y0 <= top;
  const allMeet = (i: number): boolean =>
    meets(lefts.most[i], rights.least[i], bottoms.most[i], tops.least[i]);
  if (lefts.most.every((_, group) => allMeet(group))) return all;

  const blocks = new Uint32Array(all.length);
  let count = 0;
  for (let group = 0; group * GROUP < all.length; group++) {
    if (!meets(lefts.least[group], rights.most[group], bottoms.least[group], tops.most[group])) continue;
    const isWhole = allMeet(group);
    for (let block = group * GROUP, end = Math.min(block + GROUP, all.length); block < end; block++)
      if (isWhole || meets(x.low[block], x.high[block], y.low[block], y.high[block])) blocks[count++] = block;
  }
  return blocks.subarray(0, count);
}
