// Triangles cover the pixels whose centres they contain. A centre on an edge is inside if that is a right or a bottom
// edge. This file draws the small ones, whose tests are exact in float64.
import { greater, lesser } from '../arithmetic.js';
import type { Chunk, Glyph, Samples } from '../samples.js';
import { drawLarge } from './large-triangles.js';
import { Corners, GROUP, interpolate, type Mesh } from './mesh.js';
import { PIXEL } from './projection.js';
import type { Screen } from './screen.js';

/** In centres each way. Beyond it, finding the ends of each row is quicker than testing every centre. */
const SMALL = 6;

export function triangles(screen: Screen, samples: Samples, covered?: Uint8Array): Glyph {
  const mesh: Mesh = {
    screen,
    samples,
    x: new Corners(screen.x, 'x'),
    y: new Corners(screen.y, 'y'),
    covered,
  };
  return {
    draw(chunk, from, to) {
      for (let first = from; first < to; first += GROUP) {
        const end = Math.min(first + GROUP, to);
        mesh.x.place(chunk.x, 3 * first, 3 * end);
        mesh.y.place(chunk.y, 3 * first, 3 * end);
        drawGroup(mesh, chunk, first, end);
      }
    },
  };
}

function drawGroup(mesh: Mesh, chunk: Chunk, from: number, to: number): void {
  const { screen, samples, covered } = mesh;
  const { positions: xs, centres: columns, pixels: pixelsX } = mesh.x;
  const { positions: ys, centres: rows, pixels: pixelsY } = mesh.y;
  const { corners } = chunk;
  const { counts } = samples;
  const width = screen.x.bins;
  const height = screen.y.bins;
  for (let i = from, k = 0; i < to; i++, k += 3) {
    const abX = xs[k + 1] - xs[k];
    const abY = ys[k + 1] - ys[k];
    const acX = xs[k + 2] - xs[k];
    const acY = ys[k + 2] - ys[k];
    const area = abX * acY - abY * acX;
    if (area !== area || ((counts === undefined || covered !== undefined) && !samples.take(i))) continue;
    if (corners !== undefined && !Number.isFinite(interpolate(corners, i, 0, 0))) continue;

    const apartX = (pixelsX[k] ^ pixelsX[k + 1]) | (pixelsX[k] ^ pixelsX[k + 2]);
    const apartY = (pixelsY[k] ^ pixelsY[k + 1]) | (pixelsY[k] ^ pixelsY[k + 2]);
    if ((apartX | apartY) === 0 && covered === undefined) {
      if (corners !== undefined) samples.value = interpolate(corners, i, 1 / 3, 1 / 3);
      if (screen.holds(pixelsX[k], pixelsY[k])) samples.emit(screen.pixelAt(pixelsX[k], pixelsY[k]));
      continue;
    }

    const left = lesser(lesser(columns[k], columns[k + 1]), columns[k + 2]) + 1;
    const right = greater(greater(columns[k], columns[k + 1]), columns[k + 2]);
    const bottom = lesser(lesser(rows[k], rows[k + 1]), rows[k + 2]) + 1;
    const top = greater(greater(rows[k], rows[k + 1]), rows[k + 2]);
    const isSmall = right - left < SMALL && top - bottom < SMALL;
    if (!(isSmall && left >= 0 && bottom >= 0 && right < width && top < height)) {
      drawLarge(mesh, chunk, i, k);
      continue;
    }
    if (area === 0) continue;

    // For the edge opposite each corner, turned anticlockwise: its direction, and the least depth that is inside.
    const turn = area > 0 ? 1 : -1;
    const bX = -acX * turn;
    const bY = -acY * turn;
    const cX = abX * turn;
    const cY = abY * turn;
    const leastA = +((bY + cY) * 2 ** 26 + (bX + cX) >= 0);
    const leastB = +(bY * 2 ** 26 + bX <= 0);
    const leastC = +(cY * 2 ** 26 + cX <= 0);
    const size = area * turn;
    for (let row = bottom; row <= top; row++) {
      const y = row * PIXEL - ys[k];
      for (let column = left; column <= right; column++) {
        const x = column * PIXEL - xs[k];
        const depthB = bX * y - bY * x;
        const depthC = cX * y - cY * x;
        const inside = +(size - depthB - depthC >= leastA) & +(depthB >= leastB) & +(depthC >= leastC);
        if (counts !== undefined && covered === undefined) counts[screen.pixelAt(column, row)] += inside;
        else if (inside !== 0) {
          if (corners !== undefined) samples.value = interpolate(corners, i, depthB / size, depthC / size);
          if (covered !== undefined) covered[samples.row] = 1;
          samples.emit(screen.pixelAt(column, row));
        }
      }
    }
  }
}
