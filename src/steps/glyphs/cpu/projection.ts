// Positions on screen as whole numbers of 2^-20 pixels, with pixel centres at whole pixels: the very numbers of
// lib/projection.wgsl. A float64 holds them exactly up to 2^32 pixels from the view, and a bigint beyond.
import { productError } from '../../../core/rounding-errors.js';
import { clamp } from '../../../core/util.js';
import { exponentAbove, timesPower } from '../../../cpu/arithmetic.js';
import type { Axis } from './screen.js';

export const PIXEL = 2 ** 20;
export const PER_SUBPIXEL = 2 ** -20;
/** Positions are worked out with one more bit than they keep. */
const DOUBLED = 2 ** 21;
/** A coordinate more than REACH pixels away is put at FARTHEST. */
const REACH = 4e12;
const FARTHEST = 15 * 2 ** 58;
/** Positions below this are exact as float64. */
export const EXACT = 2 ** 50;
/** Pixel numbers are limited to this either way. */
const LIMIT = 2 ** 29;

export class Projection {
  readonly #factor: number;
  readonly #exponent: number;
  readonly #lowest: number;
  readonly #highest: number;
  /** The range's start, in two parts. */
  readonly #origin: number;
  readonly #originRest: number;

  constructor({ low, high, factor }: Axis) {
    this.#factor = factor;
    this.#exponent = exponentAbove(factor);
    this.#lowest = low - REACH / factor;
    this.#highest = high + REACH / factor;
    this.#origin = this.#scaled(low);
    this.#originRest = this.#rest(low) + PIXEL - 1;
  }

  #scaled(value: number): number {
    return Math.trunc(value * this.#factor * DOUBLED);
  }

  /** What `#scaled` lacks of the exact product, rounded towards zero. Only a whole product can be wrong. */
  #rest(value: number): number {
    const product = value * this.#factor * DOUBLED;
    if (product === 0 || !Number.isInteger(product)) return 0;
    const error = productError(timesPower(value, this.#exponent), timesPower(this.#factor, -this.#exponent));
    return product > 0 ? Math.floor(error * DOUBLED) : Math.ceil(error * DOUBLED);
  }

  /** NaN for a value that is missing or infinite. */
  at(value: number): number {
    if (value - value !== 0) return NaN;
    if (value < this.#lowest || value > this.#highest) return value < this.#lowest ? -FARTHEST : FARTHEST;
    return Math.floor((this.#scaled(value) - this.#origin + (this.#rest(value) - this.#originRest)) / 2);
  }

  /** For a finite value. */
  exactlyAt(value: number): bigint {
    const position = this.at(value);
    if (Math.abs(position) < EXACT || Math.abs(position) === FARTHEST) return BigInt(position);
    const scaled = BigInt(this.#scaled(value)) - BigInt(this.#origin);
    return (scaled + BigInt(this.#rest(value)) - BigInt(this.#originRest)) >> 1n;
  }
}

/** The last centre at or before a position. */
export const centreBelow = (position: number): number =>
  clamp(Math.floor(position * PER_SUBPIXEL), -LIMIT, LIMIT) | 0;

/** The view's upper bound joins its last pixel. */
export const pixelHolding = (position: number, bins: number): number =>
  position === (bins - 0.5) * PIXEL ? bins - 1 : centreBelow(position + PIXEL / 2);
