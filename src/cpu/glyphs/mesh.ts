// What small and large triangles share: where a group of them lies, and a triangle's value inside.
import type { Floats } from '../../data/numbers.js';
import type { Samples } from '../samples.js';
import { centreBelow, PER_SUBPIXEL, PIXEL, pixelHolding, Projection } from './projection.js';
import type { Axis, Screen } from './screen.js';

/** Triangles are projected this many at a time. */
export const GROUP = 256;
/** Within this many pixels of the view, adding it makes a position positive, so that truncating rounds down. */
const NEAR = 2 ** 28;

/** A group's corners along one axis. */
export class Corners {
  readonly projection: Projection;
  readonly positions = new Float64Array(3 * GROUP);
  /** The last centre before each corner. A centre on the corner counts as before it along x, and not along y. */
  readonly centres = new Int32Array(3 * GROUP);
  /** The pixel that holds each corner. */
  readonly pixels = new Int32Array(3 * GROUP);
  readonly #shift: number;

  constructor(axis: Axis, name: 'x' | 'y') {
    this.projection = new Projection(axis);
    this.#shift = name === 'x' ? 0 : 1;
  }

  place(values: Floats, from: number, to: number): void {
    const { positions, centres, pixels, projection } = this;
    const shift = this.#shift;
    const upperBound = (projection.bins - 0.5) * PIXEL;
    projection.project(values, from, to, positions);
    for (let i = 0; i < to - from; i++) {
      const position = positions[i];
      if (Math.abs(position) < NEAR * PIXEL && position !== upperBound) {
        centres[i] = (((position - shift) * PER_SUBPIXEL + NEAR) | 0) - NEAR;
        pixels[i] = ((position * PER_SUBPIXEL + (NEAR + 0.5)) | 0) - NEAR;
      } else {
        centres[i] = centreBelow(position - shift);
        pixels[i] = pixelHolding(position, projection.bins);
      }
    }
  }
}

export interface Mesh {
  screen: Screen;
  samples: Samples;
  x: Corners;
  y: Corners;
  /** For shapes: whether each row has covered a centre. */
  covered: Uint8Array | undefined;
}

/** The value of triangle i where its second and third corners have these weights. */
export function interpolate(corners: Floats, i: number, second: number, third: number): number {
  const first = corners[3 * i];
  return first + (second * (corners[3 * i + 1] - first) + third * (corners[3 * i + 2] - first));
}
