// A segment in pixels, with its far ends brought near the view.
import { clamp } from '../../../core/util.js';
import type { Chunk } from './samples.js';
import { PER_SUBPIXEL, type Projection } from './projection.js';

/** In pixels. Up to here, float64 finds the distance from a line to far better than a coverage is kept. */
const NEAR = 2 ** 20;

export class Stroke {
  startX = NaN;
  startY = NaN;
  endX = NaN;
  endY = NaN;
  /** Of length 1, or 0 if the segment has no length. */
  alongX = NaN;
  alongY = NaN;

  /** From vertex i to the next, which must both be finite. */
  set(across: Projection, up: Projection, chunk: Chunk, i: number): void {
    const { x, y } = chunk;
    this.startX = across.at(x[i]) * PER_SUBPIXEL;
    this.startY = up.at(y[i]) * PER_SUBPIXEL;
    this.endX = across.at(x[i + 1]) * PER_SUBPIXEL;
    this.endY = up.at(y[i + 1]) * PER_SUBPIXEL;
    const width = this.endX - this.startX;
    const height = this.endY - this.startY;
    const length = Math.sqrt(width * width + height * height);
    this.alongX = length > 0 ? width / length : 0;
    this.alongY = length > 0 ? height / length : 0;
    // Only an isolated vertex is given twice. With any direction, its two caps make a disc.
    if (x[i] === x[i + 1] && y[i] === y[i + 1]) this.alongX = 1;
    const startsFar = Math.abs(this.startX) > NEAR || Math.abs(this.startY) > NEAR;
    const endsFar = Math.abs(this.endX) > NEAR || Math.abs(this.endY) > NEAR;
    if (length === 0 || !(startsFar || endsFar)) return;

    // A far end slides along the line, whose distance from the view's first pixel takes exact arithmetic.
    const cross =
      across.exactlyAt(x[i + 1]) * up.exactlyAt(y[i]) - up.exactlyAt(y[i + 1]) * across.exactlyAt(x[i]);
    const aside = (Number(cross) * PER_SUBPIXEL ** 2) / length;
    if (startsFar) [this.startX, this.startY] = this.#slide(this.startX, this.startY, aside);
    if (endsFar) [this.endX, this.endY] = this.#slide(this.endX, this.endY, aside);
  }

  #slide(x: number, y: number, aside: number): [number, number] {
    const { alongX, alongY } = this;
    const distance = clamp(x * alongX + y * alongY, -2 * NEAR, 2 * NEAR);
    return [alongX * distance - alongY * aside, alongY * distance + alongX * aside];
  }

  get hasLength(): boolean {
    return this.alongX !== 0 || this.alongY !== 0;
  }

  isBefore(x: number, y: number): boolean {
    return (x - this.startX) * this.alongX + (y - this.startY) * this.alongY < 0;
  }

  isAfter(x: number, y: number): boolean {
    return (x - this.endX) * this.alongX + (y - this.endY) * this.alongY > 0;
  }

  distanceAcross(x: number, y: number): number {
    return Math.abs((x - this.startX) * this.alongY - (y - this.startY) * this.alongX);
  }
}
