// Triangles of any size, a row at a time. A test that float64 cannot settle is made again with bigints.
import { clamp } from '../../data/util.js';
import type { Chunk } from '../samples.js';
import { interpolate, type Corners, type Mesh } from './mesh.js';
import { centreBelow, EXACT, PIXEL } from './projection.js';

/** One of the triangle's edges, turned anticlockwise. */
class Edge {
  x = NaN;
  y = NaN;
  alongX = NaN;
  alongY = NaN;
  /** The same four, exactly. They are found when first needed, unless float64 cannot hold them. */
  exact: bigint[] | undefined = undefined;
  isFar = false;

  set(mesh: Mesh, chunk: Chunk, i: number, k: number, from: number, to: number, isFar: boolean): void {
    this.x = mesh.x.positions[k + from];
    this.y = mesh.y.positions[k + from];
    this.alongX = mesh.x.positions[k + to] - this.x;
    this.alongY = mesh.y.positions[k + to] - this.y;
    this.isFar = isFar;
    this.exact = undefined;
    if (!isFar) return;
    const [x0, x1] = [from, to].map((corner) => mesh.x.projection.exactlyAt(chunk.x[3 * i + corner]));
    const [y0, y1] = [from, to].map((corner) => mesh.y.projection.exactlyAt(chunk.y[3 * i + corner]));
    this.exact = [x0, y0, x1 - x0, y1 - y0];
    this.alongX = Number(x1 - x0);
    this.alongY = Number(y1 - y0);
  }

  /** How far inside the edge a position is, times the edge's length. Its sign is exact. */
  depthAt(x: number, y: number): number {
    const first = this.alongX * (y - this.y);
    const second = this.alongY * (x - this.x);
    const size = Math.abs(first) + Math.abs(second);
    if (!this.isFar && (size < 2 ** 53 || Math.abs(first - second) > size * 2 ** -26)) return first - second;
    return this.exactDepthAt(BigInt(x), BigInt(y));
  }

  exactDepthAt(x: bigint, y: bigint): number {
    const [x0, y0, alongX, alongY] = (this.exact ??= [this.x, this.y, this.alongX, this.alongY].map(BigInt));
    return Number(alongX * (y - y0) - alongY * (x - x0));
  }
}

/** Opposite the first, second and third corner. */
const EDGES = [new Edge(), new Edge(), new Edge()];

const lowestOf = ({ positions }: Corners, k: number): number =>
  Math.min(positions[k], positions[k + 1], positions[k + 2]);
const highestOf = ({ positions }: Corners, k: number): number =>
  Math.max(positions[k], positions[k + 1], positions[k + 2]);

/** Triangle i of a chunk, whose corners are those from k on in the group. */
export function drawLarge(mesh: Mesh, chunk: Chunk, i: number, k: number): void {
  const { screen, samples, covered } = mesh;
  let left = centreBelow(lowestOf(mesh.x, k) - 1) + 1;
  let right = centreBelow(highestOf(mesh.x, k));
  let bottom = centreBelow(lowestOf(mesh.y, k) - 1) + 1;
  let top = centreBelow(highestOf(mesh.y, k));
  // Whether a small part of a shape holds a centre is found out even beyond the view.
  if (covered === undefined || covered[samples.row] === 1 || !isModest(left, right, bottom, top)) {
    const [columns, rows] = [right - left, top - bottom];
    left = Math.max(left, 0);
    right = Math.max(Math.min(right, screen.x.bins - 1), left - 1);
    bottom = Math.max(bottom, 0);
    top = Math.max(Math.min(top, screen.y.bins - 1), bottom - 1);
    // What was cut off a large one is taken to hold a centre, or a view into a shape's hole would show a dot there.
    if (covered !== undefined && (right - left !== columns || top - bottom !== rows))
      covered[samples.row] = 1;
  }
  if (left > right || bottom > top) return;

  const area = setEdges(mesh, chunk, i, k);
  for (let row = bottom; row <= top && area > 0; row++) fillRow(mesh, chunk, i, row, left, right, area);
}

/** As glyphs/triangle.wgsl tells small boxes from others. */
function isModest(left: number, right: number, bottom: number, top: number): boolean {
  const [columns, rows] = [right - left + 1, top - bottom + 1];
  const isNear = Math.abs(left) < 2 ** 28 && Math.abs(bottom) < 2 ** 28;
  return columns <= 64 && rows <= 64 && columns * rows <= 1024 && isNear;
}

/** Returns twice the triangle's area. */
function setEdges(mesh: Mesh, chunk: Chunk, i: number, k: number): number {
  const { x, y } = mesh;
  const isFar = Math.max(-lowestOf(x, k), highestOf(x, k), -lowestOf(y, k), highestOf(y, k)) >= EXACT;
  const [first] = EDGES;
  first.set(mesh, chunk, i, k, 1, 2, isFar);
  const area = isFar
    ? first.exactDepthAt(x.projection.exactlyAt(chunk.x[3 * i]), y.projection.exactlyAt(chunk.y[3 * i]))
    : first.depthAt(x.positions[k], y.positions[k]);
  const ahead = area > 0 ? 1 : 2;
  for (let corner = 0; corner < 3; corner++)
    EDGES[corner].set(mesh, chunk, i, k, (corner + ahead) % 3, (corner + 3 - ahead) % 3, isFar);
  return Math.abs(area);
}

function fillRow(
  mesh: Mesh,
  chunk: Chunk,
  i: number,
  row: number,
  left: number,
  right: number,
  area: number,
): void {
  const { screen, samples, covered } = mesh;
  const y = row * PIXEL;
  let first = left;
  let last = right;
  for (let corner = 0; corner < 3; corner++) {
    const edge = EDGES[corner];
    const depth = edge.depthAt(left * PIXEL, y);
    if (edge.alongY === 0) {
      if (depth < 0 || (depth === 0 && edge.alongX < 0)) return;
      continue;
    }
    // Only the centre nearest to where the edge crosses the row is in doubt.
    const nearest = left + (Math.round(clamp(depth / (edge.alongY * PIXEL), -1, right - left + 1)) | 0);
    const there = edge.depthAt(nearest * PIXEL, y);
    if (edge.alongY < 0) first = Math.max(first, there > 0 ? nearest : nearest + 1);
    else last = Math.min(last, there >= 0 ? nearest : nearest - 1);
  }
  if (first > last) return;
  if (covered !== undefined) covered[samples.row] = 1;
  if (row < 0 || row >= screen.y.bins) return;
  first = Math.max(first, 0);
  last = Math.min(last, screen.x.bins - 1);

  const { corners } = chunk;
  if (corners === undefined) {
    for (let column = first; column <= last; column++) samples.emit(screen.pixelAt(column, row));
    return;
  }
  const second = EDGES[1].depthAt(first * PIXEL, y) / area;
  const third = EDGES[2].depthAt(first * PIXEL, y) / area;
  const secondStep = (EDGES[1].alongY * PIXEL) / area;
  const thirdStep = (EDGES[2].alongY * PIXEL) / area;
  for (let step = 0; first + step <= last; step++) {
    samples.value = interpolate(corners, i, second - step * secondStep, third - step * thirdStep);
    samples.emit(screen.pixelAt(first + step, row));
  }
}
