import { clamp } from '../../../core/util.js';
import { PER_SUBPIXEL, PIXEL } from './projection.js';

/** Beyond this, a float64 cross product may have been rounded. */
const ROUNDS = 2 ** 53;

/** An edge of a triangle, in the positions of projection.ts. A test that float64 cannot settle is made with bigints. */
export class Edge {
  x = NaN;
  y = NaN;
  alongX = NaN;
  alongY = NaN;
  #slope = NaN;
  /** The same four, exactly. They are found when first needed, unless float64 cannot hold them. */
  #exact: bigint[] | undefined = undefined;
  #isFar = false;

  /** `corners` has three x and then three y. `far` has the same exactly, if they are not exact already. */
  set(corners: Float64Array, far: bigint[] | undefined, from: number, to: number): void {
    this.x = corners[from];
    this.y = corners[3 + from];
    this.#isFar = far !== undefined;
    this.#exact = far && [far[from], far[3 + from], far[to] - far[from], far[3 + to] - far[3 + from]];
    this.alongX = this.#exact ? Number(this.#exact[2]) : corners[to] - this.x;
    this.alongY = this.#exact ? Number(this.#exact[3]) : corners[3 + to] - this.y;
    this.#slope = this.alongX / this.alongY;
  }

  /** The last centre at or before where the edge, which must not be level, crosses a row. It matters from `left` to `right`. */
  centreBefore(y: number, left: number, right: number): number {
    // Counted from two centres before `left`, so that truncating rounds down.
    let crossing = (this.x + (y - this.y) * this.#slope) * PER_SUBPIXEL - (left - 2);
    if (this.#isFar) crossing = 2 + this.depthAt(left * PIXEL, y) / (this.alongY * PIXEL);
    crossing = clamp(crossing, 1.5, right - left + 2.5);
    const whole = crossing | 0;
    if (Math.abs(crossing - whole - 0.5) < 0.499) return left - 2 + whole;
    const nearest = left - 2 + ((crossing + 0.5) | 0);
    return this.depthAt(nearest * PIXEL, y) * this.alongY >= 0 ? nearest : nearest - 1;
  }

  /** How far to the edge's left a position is, times the edge's length. Its sign is exact. */
  depthAt(x: number, y: number): number {
    const first = this.alongX * (y - this.y);
    const second = this.alongY * (x - this.x);
    const size = Math.abs(first) + Math.abs(second);
    if (!this.#isFar && (size < ROUNDS || Math.abs(first - second) > size * 2 ** -26)) return first - second;
    return this.exactDepthAt(BigInt(x), BigInt(y));
  }

  exactDepthAt(x: bigint, y: bigint): number {
    const [x0, y0, alongX, alongY] = (this.#exact ??= [this.x, this.y, this.alongX, this.alongY].map(BigInt));
    return Number(alongX * (y - y0) - alongY * (x - x0));
  }
}
