// Triangles cover the pixels whose centres they contain. This file draws the small ones in plain float64. It knows when
// that may differ from the GPU's positions, and leaves those few to exact-triangles.ts.
//
// `coverSmall` has a single exit for every unusual case. A JavaScript engine recompiles a function when it first takes
// a branch, so with many rare branches the first frames would be spent compiling.
import type { Floats } from '../../../core/table/numbers.js';
import { BATCH, type Chunk, type Drawer, type Samples } from './samples.js';
import { ExactTriangles, interpolate } from './exact-triangles.js';
import type { Axis, Screen } from './screen.js';

/** The most centres each way in a small triangle's box. */
const SIDE = 20;

// In place of a bin.
const BEYOND = -1;
const SEVERAL = -2;

/** How far `coverSmall` has come, and the triangles that it left to `drawOthers`. Its samples are in the batch. */
interface Progress {
  next: number;
  samples: number;
  others: Int32Array;
  otherCount: number;
}

/** `covered` is for shapes: whether each row has covered a centre. */
export function triangles(screen: Screen, samples: Samples, covered?: Uint8Array): Drawer {
  const exact = new ExactTriangles(screen, samples, covered);
  const progress = { next: 0, samples: 0, others: new Int32Array(BATCH), otherCount: 0 };
  return {
    draw(chunk, from, to) {
      for (progress.next = from; progress.next < to;) {
        coverSmall(screen, samples, chunk, progress, to, covered ? -1 : 0);
        const kept = samples.keepListed(progress.samples);
        for (let i = 0; covered && chunk.rows && i < kept; i++) covered[chunk.rows[samples.places[i]]] = 1;
        samples.foldListed(kept);
        drawOthers(screen, samples, exact, chunk, progress, covered);
        samples.flush();
      }
    },
  };
}

/** Goes on until the batch is full. `forShapes` is -1 if a triangle within one pixel is like any other, and else 0. */
function coverSmall(
  screen: Screen,
  batch: Samples,
  chunk: Chunk,
  progress: Progress,
  to: number,
  forShapes: number,
): void {
  const { x: xs, y: ys, corners } = chunk;
  const { places, cells, values } = batch;
  const { others } = progress;
  const { corner, across, up } = screen;
  const { low: left, factor: perX, bins: width } = screen.x;
  const { low: bottom, factor: perY, bins: height } = screen.y;
  const full = BATCH - SIDE * SIDE;
  const side = SIDE;
  let count = 0;
  let otherCount = 0;
  let i = progress.next;
  for (; i < to && count <= full; i++) {
    const k = Math.imul(i, 3);
    const x = (xs[k] - left) * perX;
    const y = (ys[k] - bottom) * perY;
    const abX = (xs[k + 1] - xs[k]) * perX;
    const abY = (ys[k + 1] - ys[k]) * perY;
    const acX = (xs[k + 2] - xs[k]) * perX;
    const acY = (ys[k + 2] - ys[k]) * perY;
    // Its box, without a branch: a + b - |a - b| is twice the lesser.
    const apartX = Math.abs(abX - acX);
    const apartY = Math.abs(abY - acY);
    const sizeX = Math.abs(abX) + Math.abs(acX) + apartX;
    const sizeY = Math.abs(abY) + Math.abs(acY) + apartY;
    const lessX = abX + acX - apartX;
    const lessY = abY + acY - apartY;
    // Four times its low ends. Its sizes are doubled.
    const lowX = 4 * x + lessX - Math.abs(lessX);
    const lowY = 4 * y + lessY - Math.abs(lessY);
    const first = count;
    small: if (Math.abs(lowX) + Math.abs(lowY) + sizeX + sizeY < 2 ** 18) {
      // In 4096ths of a pixel, each up to 1 below its exact position, apart from rounding.
      const x0 = (lowX * 1024) | 0;
      const y0 = (lowY * 1024) | 0;
      const x1 = (lowX * 1024 + sizeX * 2048) | 0;
      const y1 = (lowY * 1024 + sizeY * 2048) | 0;
      const firstColumn = (x0 + 2046) >> 12;
      const firstRow = (y0 + 2046) >> 12;
      const endColumn = (x1 + 2050) >> 12;
      const endRow = (y1 + 2050) >> 12;
      // Negative if it surely reaches into a second pixel.
      const spread =
        (((x0 + 2) >> 12) - ((x1 - 2) >> 12)) | (((y0 + 2) >> 12) - ((y1 - 2) >> 12)) | forShapes;
      const room = (x0 - 2) | (y0 - 2) | (width - endColumn) | (height - endRow);
      if ((~spread | room | (side + firstColumn - endColumn) | (side + firstRow - endRow)) < 0) break small;

      const perArea = 1 / (abX * acY - abY * acX);
      // More than four times what rounding the corners can change a weight.
      const tolerance = Math.abs(perArea) * 2 ** -9;
      let base = 0;
      let toSecond = 0;
      let toThird = 0;
      if (corners !== undefined) {
        base = corners[k];
        toSecond = corners[k + 1] - base;
        toThird = corners[k + 2] - base;
      }
      if (!(Math.abs(toSecond) + Math.abs(toThird) < Infinity)) break small;
      for (let row = firstRow; row < endRow; row++) {
        const toY = row + 0.5 - y;
        for (let column = firstColumn; column < endColumn; column++) {
          const toX = column + 0.5 - x;
          const second = (toX * acY - toY * acX) * perArea;
          const third = (toY * abX - toX * abY) * perArea;
          const lesser = second + third - Math.abs(second - third);
          const rest = 2 - 2 * (second + third);
          // Four times the least of the three weights.
          const depth = lesser + rest - Math.abs(lesser - rest);
          if (!(Math.abs(depth) > tolerance)) break small;
          // Written in any case and kept only if inside, which takes no branch.
          places[count] = i;
          cells[count] = (corner + Math.imul(column, across) + Math.imul(row, up)) | 0;
          values[count] = base + (second * toSecond + third * toThird);
          count = (count + +(depth > 0)) | 0;
        }
      }
      continue;
    }
    count = first;
    others[otherCount++] = i;
  }
  progress.next = i;
  progress.samples = count;
  progress.otherCount = otherCount;
}

/** Those that are tiny, large, at the view's edge or beyond it, or too close to call in float64. */
function drawOthers(
  screen: Screen,
  samples: Samples,
  exact: ExactTriangles,
  chunk: Chunk,
  { others, otherCount }: Progress,
  covered: Uint8Array | undefined,
): void {
  const { x, y, corners } = chunk;
  for (let other = 0; other < otherCount; other++) {
    const i = others[other];
    if (!samples.take(i) || (corners !== undefined && !Number.isFinite(interpolate(corners, i, 0, 0))))
      continue;
    const column = binOfAll(screen.x, x, 3 * i);
    const row = binOfAll(screen.y, y, 3 * i);
    if (column === BEYOND || row === BEYOND) {
      if (covered !== undefined && covered[samples.row] === 0) exact.draw(chunk, i);
    } else if (column === SEVERAL || row === SEVERAL || covered !== undefined) {
      exact.draw(chunk, i);
    } else {
      if (corners !== undefined) samples.value = interpolate(corners, i, 1 / 3, 1 / 3);
      samples.emit(screen.pixelAt(column, row));
    }
  }
}

/** The bin that surely holds three values from k on. */
function binOfAll({ low, factor, bins }: Axis, values: Floats, k: number): number {
  const a = (values[k] - low) * factor;
  const b = (values[k + 1] - low) * factor;
  const c = (values[k + 2] - low) * factor;
  const middle = Math.floor(a) + 0.5;
  const reach = 0.5 - 2 ** -18;
  if (
    a > 0 &&
    a < bins &&
    Math.abs(a - middle) < reach &&
    Math.abs(b - middle) < reach &&
    Math.abs(c - middle) < reach
  )
    return a | 0;
  return (a < -1 && b < -1 && c < -1) || (a > bins + 1 && b > bins + 1 && c > bins + 1) ? BEYOND : SEVERAL;
}
