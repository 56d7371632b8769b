import type { CheckedStep } from '../steps/registry.js';
import type { Grid, Image, Result } from '../core/values.js';
import type { Box } from './world.js';

/** By pixel, with row 0 first. */
function filledOf(pixels: Grid | Image): Uint8Array {
  const { width, height, data } = pixels;
  const filled = new Uint8Array(width * height);
  if (pixels.kind === 'image') {
    for (let row = 0; row < height; row++)
      for (let column = 0, at = 4 * (height - 1 - row) * width + 3; column < width; column++, at += 4)
        filled[row * width + column] = data[at];
    return filled;
  }
  const [empty, { depth }] = [data instanceof Uint32Array ? 0 : pixels.noData, pixels];
  for (let cell = 0; cell < data.length; cell++)
    if (data[cell] !== empty && data[cell] === data[cell]) filled[(cell / depth) | 0] = 1;
  return filled;
}

/** Finds the radius that `dynspread` would take for a whole level. */
export class CrowdMeter {
  readonly #threshold: number;
  /** By the least radius at which they have a neighbour. The last are those that have none. */
  readonly #pixels: Float64Array;

  constructor({ threshold, maxPx }: CheckedStep<'dynspread'>) {
    this.#threshold = threshold;
    this.#pixels = new Float64Array(maxPx + 2);
  }

  *add(given: Result, core: Box): Generator<void> {
    const pixels = given.kind === 'grids' ? Object.values(given.grids)[0] : given;
    const [{ width, height }, filled, farthest] = [pixels, filledOf(pixels), 2 * (this.#pixels.length - 2)];
    const hasRing = (x: number, y: number, distance: number): boolean => {
      for (let row = Math.max(y - distance, 0); row <= Math.min(y + distance, height - 1); row++) {
        const step = Math.abs(row - y) === distance ? 1 : 2 * distance;
        for (let column = x - distance; column <= x + distance; column += step)
          if (column >= 0 && column < width && filled[row * width + column]) return true;
      }
      return false;
    };
    for (let y = core.bottom; y < core.top; y++) {
      for (let x = core.left; x < core.right; x++) {
        if (!filled[y * width + x]) continue;
        let distance = 1;
        while (distance <= farthest && !hasRing(x, y, distance)) distance++;
        this.#pixels[Math.ceil(distance / 2)]++;
      }
      if (y % 64 === 0) yield;
    }
  }

  *finish(): Generator<void, number> {
    const all = this.#pixels.reduce((sum, count) => sum + count);
    let radius = 0;
    for (let crowded = 0; radius < this.#pixels.length - 2 && all > 0; radius++)
      if ((crowded += this.#pixels[radius + 1]) / all > this.#threshold) break;
    yield;
    return radius;
  }
}
