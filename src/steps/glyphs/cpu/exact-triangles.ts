// Triangles of any size, a row at a time. A centre on an edge is inside if that is a right or a bottom edge.
import type { Floats } from '../../../core/table/numbers.js';
import { greater, lesser } from '../../../cpu/arithmetic.js';
import type { Chunk, Samples } from './samples.js';
import { Edge } from './edge.js';
import { centreBelow, EXACT, PIXEL, pixelHolding, Projection } from './projection.js';
import type { Screen } from './screen.js';

/** The value of triangle i where its second and third corners have these weights. */
export function interpolate(corners: Floats, i: number, second: number, third: number): number {
  const first = corners[3 * i];
  return first + (second * (corners[3 * i + 1] - first) + third * (corners[3 * i + 2] - first));
}

/** The same test for a small box as in glyphs/triangle.wgsl. */
function isSmall(left: number, right: number, bottom: number, top: number): boolean {
  const columns = right - left + 1;
  const rows = top - bottom + 1;
  const isNear = Math.abs(left) < 2 ** 28 && Math.abs(bottom) < 2 ** 28;
  return columns <= 64 && rows <= 64 && columns * rows <= 1024 && isNear;
}

export class ExactTriangles {
  readonly #across: Projection;
  readonly #up: Projection;
  /** Three x and then three y. */
  readonly #corners = new Float64Array(6);
  /** Anticlockwise, and opposite the first, second and third corner. */
  readonly #edges = [new Edge(), new Edge(), new Edge()];

  constructor(
    private readonly screen: Screen,
    private readonly samples: Samples,
    private readonly covered: Uint8Array | undefined,
  ) {
    this.#across = new Projection(screen.x);
    this.#up = new Projection(screen.y);
  }

  /** Emits the current sample. */
  draw(chunk: Chunk, i: number): void {
    const { screen, samples, covered } = this;
    const corners = this.#corners;
    for (let k = 0; k < 3; k++) {
      corners[k] = this.#across.at(chunk.x[3 * i + k]);
      corners[3 + k] = this.#up.at(chunk.y[3 * i + k]);
    }
    const lowX = Math.min(corners[0], corners[1], corners[2]);
    const highX = Math.max(corners[0], corners[1], corners[2]);
    const lowY = Math.min(corners[3], corners[4], corners[5]);
    const highY = Math.max(corners[3], corners[4], corners[5]);
    if (Number.isNaN(lowX + lowY)) return;

    const column = pixelHolding(lowX, screen.x.bins);
    const row = pixelHolding(lowY, screen.y.bins);
    if (
      !covered &&
      column === pixelHolding(highX, screen.x.bins) &&
      row === pixelHolding(highY, screen.y.bins)
    ) {
      if (chunk.corners) samples.value = interpolate(chunk.corners, i, 1 / 3, 1 / 3);
      if (screen.holds(column, row)) samples.emit(screen.pixelAt(column, row));
      return;
    }

    let left = centreBelow(lowX - 1) + 1;
    let right = centreBelow(highX);
    let bottom = centreBelow(lowY - 1) + 1;
    let top = centreBelow(highY);
    // Whether a small part of a shape holds a centre is found out even beyond the view.
    if (!covered || covered[samples.row] === 1 || !isSmall(left, right, bottom, top)) {
      const columns = right - left;
      const rows = top - bottom;
      left = Math.max(left, 0);
      right = Math.max(Math.min(right, screen.x.bins - 1), left - 1);
      bottom = Math.max(bottom, 0);
      top = Math.max(Math.min(top, screen.y.bins - 1), bottom - 1);
      // What was cut off a large one is taken to hold a centre, or a view into a shape's hole would show a dot there.
      if (covered && (right - left !== columns || top - bottom !== rows)) covered[samples.row] = 1;
    }
    if (left > right || bottom > top) return;

    const area = this.#setEdges(chunk, i, Math.max(-lowX, highX, -lowY, highY) >= EXACT);
    for (let y = bottom; y <= top && area > 0; y++) this.#fillRow(chunk, i, y, left, right, area);
  }

  /** Returns twice the triangle's area. */
  #setEdges({ x, y }: Chunk, i: number, isFar: boolean): number {
    const corners = this.#corners;
    const edges = this.#edges;
    const far = isFar
      ? [0, 1, 2, 3, 4, 5].map((k) =>
          k < 3 ? this.#across.exactlyAt(x[3 * i + k]) : this.#up.exactlyAt(y[3 * i + k - 3]),
        )
      : undefined;
    edges[0].set(corners, far, 1, 2);
    const area = far ? edges[0].exactDepthAt(far[0], far[3]) : edges[0].depthAt(corners[0], corners[3]);
    const ahead = area > 0 ? 1 : 2;
    for (let k = 0; k < 3; k++) edges[k].set(corners, far, (k + ahead) % 3, (k + 3 - ahead) % 3);
    return Math.abs(area);
  }

  #fillRow({ corners }: Chunk, i: number, row: number, left: number, right: number, area: number): void {
    const { screen, samples, covered } = this;
    const edges = this.#edges;
    const y = row * PIXEL;
    let first = left;
    let last = right;
    for (let k = 0; k < 3; k++) {
      const edge = edges[k];
      if (edge.alongY < 0) first = greater(first, edge.centreBefore(y, left, right) + 1);
      else if (edge.alongY > 0) last = lesser(last, edge.centreBefore(y, left, right));
      else if (edge.alongX < 0 ? edge.depthAt(0, y) <= 0 : edge.depthAt(0, y) < 0) return;
    }
    if (first > last) return;
    if (covered) covered[samples.row] = 1;
    if (row < 0 || row >= screen.y.bins) return;
    first = Math.max(first, 0);
    last = Math.min(last, screen.x.bins - 1);
    if (!corners) return samples.emitRow(screen, row, first, last);

    // The value changes evenly along the row.
    const base = corners[3 * i];
    const second = (corners[3 * i + 1] - base) / area;
    const third = (corners[3 * i + 2] - base) / area;
    const rise = edges[1].depthAt(first * PIXEL, y) * second + edges[2].depthAt(first * PIXEL, y) * third;
    const fall = (edges[1].alongY * second + edges[2].alongY * third) * PIXEL;
    const { across } = screen;
    for (let step = 0, pixel = screen.pixelAt(first, row); step <= last - first; step++, pixel += across) {
      samples.value = base + (rise - step * fall);
      samples.emit(pixel);
    }
  }
}
