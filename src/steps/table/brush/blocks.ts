// A table's rows, grouped by their values in the one or two columns that a brush selects by. A selection then takes
// most blocks whole or not at all, and only those along its edge must be read to find out.
import { nextTo } from '../../../core/floats.js';
import { inSlices } from '../../../core/pace.js';
import type { Floats, Numbers } from '../../../core/table/numbers.js';
import { clamp } from '../../../core/util.js';
import { EdgeFinder } from '../../glyphs/cpu/screen.js';

/** An edge of a brush over 100M rows then crosses a block of 6,000. */
const MAX_INTERVALS = 2 ** 14;
/** With the place for missing values, the blocks of two columns can still be numbered in 16 bits. */
const MAX_INTERVALS_OF_TWO = 255;
const SAMPLES_PER_INTERVAL = 6;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
const SLICE = 2 ** 15;

/** Cuts all numbers into intervals with about equally many of a column's rows. A common value has one to itself. */
export class Intervals {
  readonly column: Numbers;
  /** The lowest value of each interval. */
  readonly lows: Float64Array;
  /** One for each interval, and a last for missing values. */
  readonly places: number;
  readonly #finder: EdgeFinder;

  constructor(column: Numbers, edges: number[]) {
    this.column = column;
    this.lows = Float64Array.from([-Infinity, ...edges]);
    this.places = edges.length + 2;
    this.#finder = new EdgeFinder(this.lows.subarray(1), edges[edges.length - 1], 16 * edges.length);
  }

  highOf(place: number): number {
    return place + 1 < this.lows.length ? nextTo(this.lows[place + 1], -1) : Infinity;
  }

  placeOf(value: number): number {
    const { lows, places } = this;
    if (value >= lows[1] && value < lows[places - 2]) return this.#finder.find(value) + 1;
    if (value !== value) return places - 1;
    return value < lows[1] ? 0 : places - 2;
  }
}

/** At least one, and fewer than `intervals`. They come from a sample, and no result depends on how good that is. */
function* quantileEdges(values: Floats, intervals: number): Generator<void, number[]> {
  const sample = new Float64Array(SAMPLES_PER_INTERVAL * intervals);
  let size = 0;
  for (let i = 0; i < sample.length; i++) {
    // Even steps could fall in with a period of the rows.
    const value = values[Math.floor(((i * GOLDEN_RATIO) % 1) * values.length)];
    if (Number.isFinite(value)) sample[size++] = value;
  }
  yield;
  sample.subarray(0, size).sort();
  yield;
  const edges: number[] = [];
  for (let i = 1; i < intervals; i++) {
    const quantile = sample[Math.floor((i * size) / intervals)];
    const last = edges.at(-1) ?? -Infinity;
    if (quantile >= last) edges.push(quantile > last ? quantile : nextTo(quantile, 1));
  }
  return edges;
}

export interface Blocks {
  /** One for each column. A block's number counts the first one's places fastest. */
  axes: Intervals[];
  count: number;
  /** Block by block, and ascending within each. */
  rows: Uint32Array;
  /** Where each block starts among `rows`, and where the last ends. */
  starts: Uint32Array;
  /** By row. */
  blockOf: Uint16Array;
}

export const BYTES_PER_ROW = 6;

/** A counting sort. */
export function* sortIntoBlocks(columns: Numbers[]): Generator<void, Blocks> {
  const { length } = columns[0];
  const most =
    columns.length === 1
      ? clamp(Math.ceil(4 * Math.sqrt(length)), 2, MAX_INTERVALS)
      : clamp(Math.ceil(2 * Math.cbrt(length)), 2, MAX_INTERVALS_OF_TWO);
  const axes: Intervals[] = [];
  for (const column of columns) axes.push(new Intervals(column, yield* quantileEdges(column.values, most)));
  yield;

  const blockOf = new Uint16Array(length);
  let count = 1;
  for (const axis of axes) {
    yield* inSlices(0, length, (from, to) => addPlaces(blockOf, axis, count, from, to), SLICE);
    count *= axis.places;
  }
  const starts = new Uint32Array(count + 1);
  yield* inSlices(0, length, (from, to) => countRows(starts, blockOf, from, to));
  for (let block = 0; block < count; block++) starts[block + 1] += starts[block];

  const rows = new Uint32Array(length);
  const next = starts.slice();
  // The first write to each block's memory is a page fault, so the slices are short.
  yield* inSlices(0, length, (from, to) => placeRows(rows, next, blockOf, from, to), SLICE / 16);
  return { axes, count, rows, starts, blockOf };
}

function addPlaces(blockOf: Uint16Array, axis: Intervals, stride: number, from: number, to: number): void {
  const { values } = axis.column;
  for (let row = from; row < to; row++) blockOf[row] += stride * axis.placeOf(values[row]);
}

function countRows(starts: Uint32Array, blockOf: Uint16Array, from: number, to: number): void {
  for (let row = from; row < to; row++) starts[blockOf[row] + 1]++;
}

function placeRows(
  rows: Uint32Array,
  next: Uint32Array,
  blockOf: Uint16Array,
  from: number,
  to: number,
): void {
  for (let row = from; row < to; row++) rows[next[blockOf[row]]++] = row;
}
