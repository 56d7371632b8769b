// A bit for each pixel that is filled in any layer, so that spreading looks at 32 pixels at a time.
import type { Shape } from '../../../core/stored.js';
import { bitCount } from '../../../core/table/row-set.js';
import type { Work } from '../../../cpu/worker/commands.js';
import type { Memory } from '../../../cpu/worker/memory.js';
import { FILLED, type Cells } from './cells.js';

/** As far as dynspread looks. */
const MARGIN_ROWS = 32;

export class Occupancy {
  /** With a clear word before each row, and clear rows all round, so that reading needs no bounds. */
  readonly words: Int32Array;
  readonly stride: number;
  readonly #shape: Shape;

  constructor(memory: Memory, shape: Shape) {
    this.#shape = shape;
    this.stride = Math.ceil(shape.width / 32) + 1;
    this.words = new Int32Array(memory.zeroed(4 * (this.stride * (shape.height + 2 * MARGIN_ROWS) + 1)));
  }

  /** Where a row's words start. */
  startOf(row: number): number {
    return (row + MARGIN_ROWS) * this.stride + 1;
  }

  *mark(cells: Cells): Work {
    const { width, height, depth, format } = this.#shape;
    const rows = Math.ceil(2 ** 17 / (width * depth));
    const colors = format === 'colors' ? new Int32Array(cells.buffer) : undefined;
    for (let row = 0; row < height; row++) {
      if (colors) markOpaque(this.words, this.startOf(row), colors, row * width, width);
      else this.#markRow(cells, row);
      if (row % rows === rows - 1) yield;
    }
  }

  #markRow(cells: Cells, row: number): void {
    const { width, depth, format } = this.#shape;
    const [least, most] = FILLED[format];
    const start = this.startOf(row);
    for (let column = 0, at = row * width * depth; column < width; column++) {
      let filled = 0;
      for (const end = at + depth; at < end; at++) filled |= +(cells[at] >= least) & +(cells[at] <= most);
      this.words[start + (column >> 5)] |= filled << column;
    }
  }

  /** The largest radius at which no more than `threshold` of the filled pixels touch another. */
  radiusFor(threshold: number, maxRadius: number): number {
    const { words, stride } = this;
    const first = this.startOf(0);
    const end = this.startOf(this.#shape.height);
    const touching = new Int32Array(maxRadius + 1);
    let filled = 0;
    for (let at = first; at < end; at++) {
      if (words[at] === 0) continue;
      filled += bitCount(words[at]);
      countTouching(words, at, stride, touching);
    }
    return largestRadius(touching, filled, threshold);
  }
}

/** `touching` counts pixels by the least radius at which they touch another, up to the largest that may be taken. */
export function largestRadius(touching: ArrayLike<number>, filled: number, threshold: number): number {
  if (filled === 0) return 0;
  let crowded = 0;
  for (let radius = 1; radius < touching.length; radius++) {
    crowded += touching[radius];
    if (crowded / filled > threshold) return radius - 1;
  }
  return touching.length - 1;
}

function markOpaque(
  words: Int32Array,
  start: number,
  colors: Int32Array,
  first: number,
  width: number,
): void {
  for (let left = 0; left < width; left += 32) {
    let bits = 0;
    for (let at = first + Math.min(left + 32, width) - 1; at >= first + left; at--)
      bits = (bits << 1) | (((colors[at] >>> 24) + 255) >> 8);
    words[start + (left >> 5)] = bits;
  }
}

function countTouching(words: Int32Array, at: number, stride: number, touching: Int32Array): void {
  let alone = words[at];
  // The rows within reach, laid on top of one another. `others` leaves out the pixels' own row.
  let left = words[at - 1];
  let right = words[at + 1];
  let others = 0;
  for (let radius = 1; radius < touching.length && alone !== 0; radius++) {
    for (let rows = (2 * radius - 1) * stride; rows <= 2 * radius * stride; rows += stride) {
      left |= words[at - rows - 1] | words[at + rows - 1];
      others |= words[at - rows] | words[at + rows];
      right |= words[at - rows + 1] | words[at + rows + 1];
    }
    const middle = others | words[at];
    let near = others;
    // In two steps, since a shift by 32 is a shift by 0.
    for (let by = 0; by < 2 * radius; by++)
      near |= ((middle >>> by) >>> 1) | (right << (31 - by)) | ((middle << by) << 1) | (left >>> (31 - by));
    touching[radius] += bitCount(alone & near);
    alone &= ~near;
  }
}
