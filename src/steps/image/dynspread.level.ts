// Finds the radius that `dynspread` would take for a whole zoom level of map tiles.
import type { Grid, Image, Result } from '../../core/values.js';
import type { LevelReplacement, Meter, PixelBox } from '../tiling.js';
import { largestRadius } from './cpu/occupancy.js';
import type { Operator } from './spread-plan.js';

interface Options {
  threshold: number;
  maxPx: number;
  shape: 'circle' | 'square';
  how?: Operator;
}

/** Not 0 for each pixel that is filled, with row 0 first. */
function filledOf(pixels: Grid | Image): Uint8Array {
  const { width, height, data } = pixels;
  const filled = new Uint8Array(width * height);
  if (pixels.kind === 'image') {
    for (let row = 0; row < height; row++)
      for (let column = 0, at = 4 * (height - 1 - row) * width + 3; column < width; column++, at += 4)
        filled[row * width + column] = data[at];
    return filled;
  }
  const { depth } = pixels;
  const empty = data instanceof Uint32Array ? 0 : pixels.noData;
  for (let cell = 0; cell < data.length; cell++)
    if (data[cell] !== empty && data[cell] === data[cell]) filled[(cell / depth) | 0] = 1;
  return filled;
}

class CrowdingMeter implements Meter<Result, number> {
  readonly #threshold: number;
  /** Counts pixels by the least radius at which they touch another. The last entry is for those that never do. */
  readonly #pixels: Float64Array;

  constructor({ threshold, maxPx }: Options) {
    this.#threshold = threshold;
    this.#pixels = new Float64Array(maxPx + 2);
  }

  *add(given: Result, core: PixelBox): Generator<void> {
    const pixels = given.kind === 'grids' ? Object.values(given.grids)[0] : given;
    const { width, height } = pixels;
    const filled = filledOf(pixels);
    const farthest = 2 * (this.#pixels.length - 2);
    const hasNeighborAt = (x: number, y: number, distance: number): boolean => {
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
        while (distance <= farthest && !hasNeighborAt(x, y, distance)) distance++;
        this.#pixels[Math.ceil(distance / 2)]++;
      }
      if (y % 64 === 0) yield;
    }
  }

  *finish(): Generator<void, number> {
    const filled = this.#pixels.reduce((sum, count) => sum + count);
    yield;
    return largestRadius(this.#pixels.subarray(0, -1), filled, this.#threshold);
  }
}

export const dynspreadLevel: LevelReplacement<Options, number> = {
  itemMeter: (step) => new CrowdingMeter(step),
  applyTo: async (item, { shape, how }, px, { run }) =>
    px === 0 ? item : run(item, [{ op: 'spread', px, shape, how }]),
};
