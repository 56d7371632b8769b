// Tests rows, and joins masks.
import { inSlices } from '../../../core/pace.js';
import type { Floats } from '../../../core/table/numbers.js';
import { maskWords } from '../../../core/table/mask.js';
import { itemsHeld, type Shard } from '../../../cpu/chunking.js';
import type { Work } from '../../../cpu/worker/commands.js';
import type { WorkerState } from '../../../cpu/worker/commands.js';
import type { MaskOperator } from './row-tests.js';
import { lastAtOrBelow, slabsHold, type Slabs } from './slabs.js';

/** A `RowTest` without its columns. `candidates` is the id of a store. */
export type Condition =
  | { kind: 'range'; low: number; high: number }
  | { kind: 'values'; values: Float64Array; missing: boolean }
  | { kind: 'polygon'; slabs: Slabs; candidates: number };

export interface TestPlan {
  condition: Condition;
  shard: Shard<'x' | 'y'>;
}

/** The rows from `from` up to `to`, in columns that begin at row `start`. */
interface Rows {
  x: Floats;
  y: Floats;
  start: number;
  from: number;
  to: number;
}

const STEP = 2 ** 13;

/** The mask has the rows of other workers clear. */
export function* testRows(
  { memory, chunks }: WorkerState,
  { condition, shard }: TestPlan,
): Work<ArrayBuffer> {
  const { chunking, columns, ranges } = shard;
  const mask = new Int32Array(memory.zeroed(4 * maskWords(chunking.count)));
  for (const { chunk, from, to } of ranges) {
    const [x, y = x] = Object.values(columns).map((name) => chunks.read(name, chunking, chunk) as Floats);
    const [start] = itemsHeld(chunking, chunk);
    for (let first = from; first < to; first += STEP) {
      const rows = { x, y, start, from: first, to: Math.min(first + STEP, to) };
      if (condition.kind === 'range') markRange(mask, rows, condition.low, condition.high);
      else if (condition.kind === 'values') markValues(mask, rows, condition.values, condition.missing);
      else markPolygon(mask, rows, condition.slabs, new Int32Array(memory.get(condition.candidates)));
      yield rows.to - first;
    }
  }
  return mask.buffer;
}

function markRange(mask: Int32Array, { x, start, from, to }: Rows, low: number, high: number): void {
  for (let row = from; row < to;) {
    const word = row >> 5;
    let bits = 0;
    for (const end = Math.min((row | 31) + 1, to); row < end; row++) {
      const value = x[row - start];
      bits |= (+(value >= low) & +(value <= high)) << row;
    }
    mask[word] |= bits;
  }
}

function markValues(mask: Int32Array, rows: Rows, wanted: Float64Array, missing: boolean): void {
  const { x, start, from, to } = rows;
  const sorted = wanted.length > 0 ? wanted : Float64Array.of(NaN);
  for (let row = from; row < to; row++) {
    const value = x[row - start];
    const passes = value === value ? +(sorted[lastAtOrBelow(sorted, value)] === value) : +missing;
    mask[row >> 5] |= passes << row;
  }
}

function markPolygon(mask: Int32Array, rows: Rows, slabs: Slabs, candidates: Int32Array): void {
  const { x: xs, y: ys, start, from, to } = rows;
  for (let row = from; row < to; row++) {
    if (((candidates[row >> 5] >> row) & 1) === 0) continue;
    mask[row >> 5] |= +slabsHold(slabs, xs[row - start], ys[row - start]) << row;
  }
}

/** `not` reads only the first mask. Only it needs `rows`, to keep the spare bits clear. */
export function* combineMasks(
  how: MaskOperator,
  first: ArrayBuffer,
  second: ArrayBuffer,
  rows: number,
  target: ArrayBuffer,
): Work {
  const [a, b, mask] = [first, second, target].map((buffer) => new Int32Array(buffer));
  yield* inSlices(0, mask.length, (from, to) => {
    if (how === 'and') for (let i = from; i < to; i++) mask[i] = a[i] & b[i];
    else if (how === 'or') for (let i = from; i < to; i++) mask[i] = a[i] | b[i];
    else for (let i = from; i < to; i++) mask[i] = ~a[i];
  });
  if (how === 'not' && rows >> 5 < mask.length) mask[rows >> 5] &= (1 << rows) - 1;
}
