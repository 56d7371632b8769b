// How columns are cut into chunks and shared between workers. It is all plain data, so that it can be sent to them.
import type { Range } from '../core/options/types.js';

/**
 * How `count` items are cut into chunks. Chunk k has the positions from k × `size` on, and item 0 is at position
 * `origin`. So the rows of a live table stay in their chunks as its window moves.
 */
export interface Chunking {
  count: number;
  origin: number;
  size: number;
  /** How many of its neighbours' items a chunk also holds, on each side. */
  margin: number;
}

/** The items that a chunk holds, with its margins. */
export function itemsHeld({ count, origin, size, margin }: Chunking, chunk: number): Range {
  return [Math.max(chunk * size - origin - margin, 0), Math.min((chunk + 1) * size - origin + margin, count)];
}

/** Names a column that workers hold, with `stride` values for each item. */
export interface ColumnRef {
  key: string;
  stride: number;
}

/** The items from `from` up to `to`, all in one chunk. */
export interface ItemRange {
  chunk: number;
  from: number;
  to: number;
}

/** One worker's part of some columns. */
export interface Shard<Name extends string = string> {
  chunking: Chunking;
  columns: Partial<Record<Name, ColumnRef>>;
  ranges: ItemRange[];
}
