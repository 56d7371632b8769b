// The spatial index: the same primitives in the order of a space-filling curve, so that their blocks are compact.
import { Numbers, type Floats } from '../../../core/table/numbers.js';
import { inSlices } from '../../../core/pace.js';
import { floatsLike, gather, RowMap } from '../../../core/table/row-map.js';
import { primitiveCount, type Primitives } from '../glyph.js';
import { LEAF, measureBlocks } from './blocks.js';
import { sortAlongCurve, type PointRows } from './curve-sort.js';

export function* buildIndex(primitives: Primitives): Generator<void, Primitives> {
  const count = primitiveCount(primitives);
  const stride = primitives.x.length / Math.max(count, 1);
  // Triangles and rectangles are sorted by their first vertex.
  const keys = [];
  for (const { values } of [primitives.x, primitives.y]) {
    const firsts = stride === 1 ? values : floatsLike(values, count);
    if (stride > 1) {
      yield* inSlices(0, count, (from, to) => {
        for (let i = from; i < to; i++) firsts[i] = values[i * stride];
      });
    }
    keys.push(firsts);
  }
  const sorted = yield* sortAlongCurve(keys[0], keys[1]);
  const { length } = sorted.rows;
  if (primitives.kind === 'points')
    yield* inSlices(0, length, (from, to) => leadWithExtremes(sorted, from, to));
  const x = stride > 1 ? yield* reorder(primitives.x.values, sorted.rows, stride) : sorted.x;
  const y = stride > 1 ? yield* reorder(primitives.y.values, sorted.rows, stride) : sorted.y;

  const sourceRows = primitives.rows?.values;
  if (sourceRows)
    yield* inSlices(0, length, (from, to) =>
      sorted.rows.set(
        sorted.rows.subarray(from, to).map((i) => sourceRows[i]),
        from,
      ),
    );
  const indexed = {
    ...primitives,
    x: new Numbers(x, 'as given'),
    y: new Numbers(y, 'as given'),
    rows: new RowMap(sorted.rows),
  };
  return indexed.kind === 'points' ? { ...indexed, blocks: yield* measureBlocks(indexed) } : indexed;
}

function* reorder(values: Floats, order: Uint32Array, stride: number): Generator<void, Floats> {
  const reordered = floatsLike(values, order.length * stride);
  yield* inSlices(0, order.length, (from, to) =>
    reordered.set(gather(values, order.subarray(from, to), stride), from * stride),
  );
  return reordered;
}

/**
 * Moves each leaf's leftmost, rightmost, lowest and highest point to its front. A kernel's first read then gives it
 * the leaf's bounding box, at no cost in memory.
 */
function leadWithExtremes({ x, y, rows }: PointRows, from: number, to: number): void {
  const swap = (values: Floats | Uint32Array, i: number, j: number): void => {
    const kept = values[i];
    values[i] = values[j];
    values[j] = kept;
  };
  for (let start = from; start < to; start += LEAF) {
    const end = Math.min(start + LEAF, to);
    for (let slot = start; slot < Math.min(start + 4, end); slot++) {
      const found = extremeOf(slot - start < 2 ? x : y, slot, end, slot % 2 ? 1 : -1);
      swap(x, slot, found);
      swap(y, slot, found);
      swap(rows, slot, found);
    }
  }
}

function extremeOf(values: Floats, start: number, end: number, sign: number): number {
  let found = start;
  for (let i = start + 1, most = sign * values[start]; i < end; i++) {
    if (sign * values[i] > most) {
      most = sign * values[i];
      found = i;
    }
  }
  return found;
}
