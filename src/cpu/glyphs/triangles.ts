// Triangles cover the pixels whose centres they contain. This file draws the small ones, in 32-bit integers and
// 4096ths of a pixel. It knows when that is too coarse to tell, and leaves those few to exact-triangles.ts.
import type { Floats } from '../../data/numbers.js';
import { greater, lesser } from '../arithmetic.js';
import type { Chunk, Glyph, Samples } from '../samples.js';
import { ExactTriangles, interpolate } from './exact-triangles.js';
import type { Screen } from './screen.js';

/** `covered` is for shapes: whether each row has covered a centre. */
export function triangles(screen: Screen, samples: Samples, covered?: Uint8Array): Glyph {
  const exact = new ExactTriangles(screen, samples, covered);
  return { draw: (chunk, from, to) => drawSmall(screen, samples, covered, exact, chunk, from, to) };
}

function drawSmall(
  screen: Screen,
  samples: Samples,
  covered: Uint8Array | undefined,
  exact: ExactTriangles,
  chunk: Chunk,
  from: number,
  to: number,
): void {
  // Local, since a bundler turns a module's constants into variables, which must be loaded each time.
  const BITS = 12;
  const PIXEL = 1 << BITS;
  const HALF = PIXEL >> 1;
  const { x: xs, y: ys, corners } = chunk;
  const { across, up } = screen;
  const counts = covered === undefined ? samples.counts : undefined;
  const { low: left, bins: width } = screen.x;
  const { low: bottom, bins: height } = screen.y;
  const perX = screen.x.factor * PIXEL;
  const perY = screen.y.factor * PIXEL;
  for (let i = from, k = 3 * from; i < to; i++, k += 3) {
    if (counts === undefined && !samples.take(i)) continue;
    const x0 = (xs[k] - left) * perX;
    const x1 = (xs[k + 1] - left) * perX;
    const x2 = (xs[k + 2] - left) * perX;
    const y0 = (ys[k] - bottom) * perY;
    const y1 = (ys[k + 1] - bottom) * perY;
    const y2 = (ys[k + 2] - bottom) * perY;
    const isNear =
      Math.abs(x0) + Math.abs(x1) + Math.abs(x2) + Math.abs(y0) + Math.abs(y1) + Math.abs(y2) < 2 ** 30;
    if (corners !== undefined && !Number.isFinite(interpolate(corners, i, 0, 0))) continue;
    // Two units wider than the corners, so that it holds their exact positions too.
    const lowX = lesser(lesser(x0 | 0, x1 | 0), x2 | 0) - 2;
    const highX = greater(greater(x0 | 0, x1 | 0), x2 | 0) + 2;
    const lowY = lesser(lesser(y0 | 0, y1 | 0), y2 | 0) - 2;
    const highY = greater(greater(y0 | 0, y1 | 0), y2 | 0) + 2;
    if (!isNear || (lowX | lowY | (width * PIXEL - 1 - highX) | (height * PIXEL - 1 - highY)) < 0) {
      const isOut = isNear && (highX | highY | (width * PIXEL - lowX) | (height * PIXEL - lowY)) < 0;
      if (!isOut || (covered !== undefined && covered[samples.row] === 0)) exact.draw(chunk, i);
      continue;
    }

    const mayBeInOnePixel =
      ((((lowX + 4) >> BITS) - ((highX - 4) >> BITS)) | (((lowY + 4) >> BITS) - ((highY - 4) >> BITS))) >= 0;
    if (mayBeInOnePixel && covered === undefined) {
      if (((lowX ^ highX) | (lowY ^ highY)) >> BITS !== 0) exact.draw(chunk, i);
      else {
        if (corners !== undefined) samples.value = interpolate(corners, i, 1 / 3, 1 / 3);
        samples.emit(screen.pixelAt(lowX >> BITS, lowY >> BITS));
      }
      continue;
    }

    const column = (lowX + HALF) >> BITS;
    const row = (lowY + HALF) >> BITS;
    const columns = ((highX + HALF) >> BITS) - column;
    const rows = ((highY + HALF) >> BITS) - row;
    if (columns === 0 || rows === 0) continue;
    const abX = ((x1 | 0) - (x0 | 0)) | 0;
    const abY = ((y1 | 0) - (y0 | 0)) | 0;
    const acX = ((x2 | 0) - (x0 | 0)) | 0;
    const acY = ((y2 | 0) - (y0 | 0)) | 0;
    const area = (Math.imul(abX, acY) - Math.imul(abY, acX)) | 0;
    const turn = (area >> 31) | 1;
    const size = Math.imul(area, turn);
    // More than rounding the corners can change any cross product.
    const doubt = Math.imul(33, highX - lowX + highY - lowY) >> 4;
    if (columns > 4 || rows > 4 || size <= doubt) {
      exact.draw(chunk, i);
      continue;
    }

    // How far each centre is inside the edges opposite the second and third corners, and the change to the next.
    const x = (column << BITS) + HALF - (x0 | 0);
    const y = (row << BITS) + HALF - (y0 | 0);
    const secondAcross = Math.imul(acY << BITS, turn);
    const secondUp = Math.imul(-acX << BITS, turn);
    const thirdAcross = Math.imul(-abY << BITS, turn);
    const thirdUp = Math.imul(abX << BITS, turn);
    let secondStart = Math.imul((Math.imul(x, acY) - Math.imul(y, acX)) | 0, turn);
    let thirdStart = Math.imul((Math.imul(y, abX) - Math.imul(x, abY)) | 0, turn);
    // A bit for each centre, four to a row. Loops of at least two each way are mostly alike, and so well predicted.
    let inside = 0;
    let unsure = 0;
    for (let first = 0; first < greater(rows, 2) << 2; first += 4) {
      let second = secondStart;
      let third = thirdStart;
      for (let bit = first; bit < first + greater(columns, 2); bit++) {
        const depth = lesser(lesser(second, third), (size - second - third) | 0);
        inside |= ((doubt - depth) >>> 31) << bit;
        unsure |= ((-doubt - depth) >>> 31) << bit;
        second = (second + secondAcross) | 0;
        third = (third + thirdAcross) | 0;
      }
      secondStart = (secondStart + secondUp) | 0;
      thirdStart = (thirdStart + thirdUp) | 0;
    }
    if (unsure !== inside) {
      exact.draw(chunk, i);
      continue;
    }

    const corner = screen.pixelAt(column, row);
    if (covered !== undefined && inside !== 0) covered[samples.row] = 1;
    for (; inside !== 0; inside &= inside - 1) {
      const bit = 31 - Math.clz32(inside & -inside);
      const pixel = (corner + Math.imul(bit & 3, across) + Math.imul(bit >> 2, up)) | 0;
      if (counts !== undefined) counts[pixel]++;
      else {
        if (corners !== undefined) {
          const toX = ((column + (bit & 3)) << BITS) + HALF - x0;
          const toY = ((row + (bit >> 2)) << BITS) + HALF - y0;
          samples.value = valueAt(corners, i, x1 - x0, y1 - y0, x2 - x0, y2 - y0, toX, toY);
        }
        samples.emit(pixel);
      }
    }
  }
}

/** All are measured from the first corner. */
function valueAt(
  corners: Floats,
  i: number,
  abX: number,
  abY: number,
  acX: number,
  acY: number,
  x: number,
  y: number,
): number {
  const perArea = 1 / (abX * acY - abY * acX);
  return interpolate(corners, i, (x * acY - y * acX) * perArea, (y * abX - x * abY) * perArea);
}
