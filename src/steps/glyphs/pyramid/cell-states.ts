// A pyramid keeps a reduction's states as the CPU backend does, so that they merge exactly. Unlike a worker, it merges
// cells into others than their own.
import type { ReductionOrder } from '../../reductions/cpu/orders.js';
import { layoutOf } from '../../reductions/cpu/sums-layout.js';
import { mergeMix, MIX_DEPTH } from '../../reductions/states/mix.js';
import { EMPTY, insertKey } from '../../reductions/states/select.js';

export type StateArray = Uint32Array<ArrayBuffer> | Float64Array<ArrayBuffer>;

/** Merges the items that follow one another from `source[from]` on into those at `start` plus each offset. */
type Merge = (
  target: StateArray,
  start: number,
  offsets: Int32Array,
  source: StateArray,
  from: number,
) => void;

export interface CellStates {
  type: Uint32ArrayConstructor | Float64ArrayConstructor;
  /** The numbers in one cell, with all its layers. */
  length: number;
  /** The numbers in one item, which are merged together. */
  stride: number;
  /** What the numbers of an empty cell are. */
  blank: number;
  merge: Merge;
}

/** Undefined for sums whose cells each have a unit of their own, since the backends round those in different ways. */
export function cellStatesOf(order: ReductionOrder, layers: number): CellStates | undefined {
  switch (order.kind) {
    case 'count':
      return { type: Uint32Array, length: layers, stride: 1, blank: 0, merge: addCounts };
    case 'sums': {
      const { stride, level } = layoutOf(order);
      if (level > 0) return undefined;
      return { type: Float64Array, length: layers * stride, stride: 1, blank: 0, merge: addDigits };
    }
    case 'select': {
      const stride = 2 * order.n;
      return { type: Float64Array, length: layers * stride, stride, blank: EMPTY, merge: keepBest(order.n) };
    }
    case 'mix':
      return { type: Uint32Array, length: MIX_DEPTH, stride: MIX_DEPTH, blank: 0, merge: addColors };
    case 'onePixel':
      return undefined;
  }
}

export const bytesPerCell = ({ type, length }: CellStates): number => type.BYTES_PER_ELEMENT * length;

export function emptyStates({ type, length, blank }: CellStates, cells: number): StateArray {
  const states = new type(cells * length);
  return blank === 0 ? states : states.fill(blank);
}

// The next two are alike, so that each is compiled for one type of array.

const addCounts: Merge = (counts, start, offsets, source, from) => {
  for (let i = 0; i < offsets.length; i++) counts[start + offsets[i]] += source[from + i];
};

const addDigits: Merge = (digits, start, offsets, source, from) => {
  for (let i = 0; i < offsets.length; i++) digits[start + offsets[i]] += source[from + i];
};

const addColors: Merge = (words, start, offsets, source, from) => {
  for (let i = 0; i < offsets.length; i++)
    mergeMix(words as Uint32Array, start + offsets[i], source as Uint32Array, from + i * MIX_DEPTH);
};

function keepBest(n: number): Merge {
  return (keys, start, offsets, source, from) => {
    for (let i = 0, at = from; i < offsets.length; i++)
      for (let slot = 0; slot < n; slot++, at += 2)
        insertKey(keys as Float64Array, start + offsets[i], n, source[at], source[at + 1]);
  };
}
