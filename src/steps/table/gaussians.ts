// The sum of equal, tilted Gaussians at the nodes of a grid.
//
// With u = y - slope × x, such a Gaussian is the product of one in x and one in u. So the points can be shared out on a
// lattice in x and u, blurred along each axis alone, and read back at the nodes. Cubic B-splines do the sharing and the
// reading. Each adds a known variance, which the blur leaves out, and what remains is about 1e-4 of the peak.
import { inSlices } from '../../core/pace.js';
import { countBelow } from '../../core/util.js';
import { REACH, type Points } from './kernels.js';

/** Lattice cells in one standard deviation. */
const FINENESS = 4;
const RADIUS = REACH * FINENESS;
const MAX_CELLS = 2 ** 23;
/** Up to this many terms are simply added up. */
const FEW_TERMS = 2 ** 22;

export interface Covariance {
  xx: number;
  xy: number;
  yy: number;
}

/** Both ascend. */
export interface Nodes {
  xs: Float64Array;
  ys: Float64Array;
}

interface Shear {
  slope: number;
  /** The standard deviations of x and of u. */
  across: number;
  up: number;
}

export function shearOf({ xx, xy, yy }: Covariance): Shear {
  const rest = yy - (xy * xy) / xx;
  // Points on one line leave only rounding errors, and have no density.
  return { slope: xy / xx, across: Math.sqrt(xx), up: rest > 1e-12 * yy ? Math.sqrt(rest) : NaN };
}

/** By node, row after row. Each Gaussian has its weight as its volume. */
export function* sumGaussians(
  points: Points,
  covariance: Covariance,
  nodes: Nodes,
): Generator<void, Float64Array> {
  const shear = shearOf(covariance);
  const within = (places: Float64Array, deviation: number): number =>
    Math.min(1, (2 * REACH * deviation) / (places[places.length - 1] - places[0])) * places.length + 1;
  const terms = within(nodes.xs, shear.across) * within(nodes.ys, shear.up);
  const lattice = points.x.length * terms > FEW_TERMS && (yield* latticeAround(points, shear, nodes));
  return yield* lattice
    ? throughLattice(points, lattice, shear, nodes)
    : termByTerm(points, shear, nodes, terms);
}

function* termByTerm(
  points: Points,
  { slope, across, up }: Shear,
  { xs, ys }: Nodes,
  terms: number,
): Generator<void, Float64Array> {
  const { x, y, weights } = points;
  const sums = new Float64Array(xs.length * ys.length);
  const [xAt, yAt] = [xs, ys].map((places) => (i: number) => places[i]);
  const add = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const peak = (weights ? weights[i] : 1) / (2 * Math.PI * across * up);
      for (
        let column = countBelow(xs.length, xAt, x[i] - REACH * across);
        xs[column] <= x[i] + REACH * across;
        column++
      ) {
        const height = peak * Math.exp(-0.5 * ((xs[column] - x[i]) / across) ** 2);
        const middle = y[i] + slope * (xs[column] - x[i]);
        for (let row = countBelow(ys.length, yAt, middle - REACH * up); ys[row] <= middle + REACH * up; row++)
          sums[row * xs.length + column] += height * Math.exp(-0.5 * ((ys[row] - middle) / up) ** 2);
      }
    }
  };
  yield* inSlices(0, x.length, add, Math.ceil(2 ** 18 / terms));
  return sums;
}

interface Lattice {
  width: number;
  height: number;
  /** A place, in cells. */
  columnOf(x: number): number;
  rowOf(x: number, y: number): number;
}

/** Covers the points that reach the nodes, and all that they reach. Undefined if that takes too many cells. */
function* latticeAround(
  { x, y }: Points,
  { slope, across, up }: Shear,
  { xs, ys }: Nodes,
): Generator<void, Lattice | undefined> {
  const columnOf = (at: number): number => ((at - xs[0]) * FINENESS) / across;
  const rowOf = (atX: number, atY: number): number => ((atY - ys[0] - slope * (atX - xs[0])) * FINENESS) / up;
  const box = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity);
  yield* inSlices(0, x.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const column = columnOf(x[i]);
      const row = rowOf(x[i], y[i]);
      if (column < box[0]) box[0] = column;
      if (column > box[1]) box[1] = column;
      if (row < box[2]) box[2] = row;
      if (row > box[3]) box[3] = row;
    }
  });
  const [right, top] = [xs[xs.length - 1], ys[ys.length - 1]];
  const corners = [xs[0], right].flatMap((atX) => [rowOf(atX, ys[0]), rowOf(atX, top)]);
  const margin = RADIUS + 3;
  const left = Math.max(box[0], 0) - margin;
  const bottom = Math.max(box[2], Math.min(...corners)) - margin;
  const width = Math.max(Math.ceil(Math.min(box[1], columnOf(right)) + margin - left), 0);
  const height = Math.max(Math.ceil(Math.min(box[3], Math.max(...corners)) + margin - bottom), 0);
  if (!(width * height <= MAX_CELLS)) return undefined;
  return {
    width,
    height,
    columnOf: (at) => columnOf(at) - left,
    rowOf: (atX, atY) => rowOf(atX, atY) - bottom,
  };
}

/** Fills in the shares of the four cells around a place, and returns the first of them, or -1 if any is outside. */
function spline(place: number, size: number, shares: Float64Array): number {
  const cell = Math.floor(place);
  const t = place - cell;
  const rest = 1 - t;
  shares[0] = (rest * rest * rest) / 6;
  shares[1] = 2 / 3 - t * t * (1 - t / 2);
  shares[2] = 2 / 3 - rest * rest * (1 - rest / 2);
  shares[3] = (t * t * t) / 6;
  return cell >= 1 && cell + 2 < size ? cell - 1 : -1;
}

const BLUR = ((variance): Float64Array =>
  new Float64Array(2 * RADIUS + 1).map(
    (_, i) => Math.exp((-0.5 * (i - RADIUS) ** 2) / variance) / Math.sqrt(2 * Math.PI * variance),
  ))(FINENESS ** 2 - 2 / 3);

/** Blurs each row, and gives them as columns, so that doing it twice blurs both ways. */
function* blurAndTurn(cells: Float64Array, width: number, height: number): Generator<void, Float64Array> {
  const turned = new Float64Array(cells.length);
  const line = new Float64Array(width + 2 * RADIUS);
  const blur = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      line.fill(0);
      for (let column = 0; column < width; column++) {
        const value = cells[row * width + column];
        if (value !== 0) for (let k = 0; k < BLUR.length; k++) line[column + k] += value * BLUR[k];
      }
      for (let column = 0; column < width; column++) turned[column * height + row] = line[column + RADIUS];
    }
  };
  yield* inSlices(0, height, blur, Math.ceil(2 ** 14 / width));
  return turned;
}

function* throughLattice(
  points: Points,
  lattice: Lattice,
  shear: Shear,
  { xs, ys }: Nodes,
): Generator<void, Float64Array> {
  const [{ x, y, weights }, { width, height, columnOf, rowOf }] = [points, lattice];
  const [across, up] = [new Float64Array(4), new Float64Array(4)];
  const shared = new Float64Array(width * height);
  const perArea = FINENESS ** 2 / (shear.across * shear.up);
  const share = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const column = spline(columnOf(x[i]), width, across);
      const row = spline(rowOf(x[i], y[i]), height, up);
      if (column < 0 || row < 0) continue;
      const weight = perArea * (weights ? weights[i] : 1);
      for (let k = 0; k < 16; k++)
        shared[(row + (k >> 2)) * width + column + (k & 3)] += weight * up[k >> 2] * across[k & 3];
    }
  };
  yield* inSlices(0, x.length, share, 2 ** 15);
  const cells = yield* blurAndTurn(yield* blurAndTurn(shared, width, height), height, width);

  const sums = new Float64Array(xs.length * ys.length);
  const read = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const column = spline(columnOf(xs[i]), width, across);
      for (let j = 0; column >= 0 && j < ys.length; j++) {
        const row = spline(rowOf(xs[i], ys[j]), height, up);
        let sum = 0;
        for (let k = 0; row >= 0 && k < 16; k++)
          sum += cells[(row + (k >> 2)) * width + column + (k & 3)] * up[k >> 2] * across[k & 3];
        sums[j * xs.length + i] = sum;
      }
    }
  };
  yield* inSlices(0, xs.length, read, Math.ceil(2 ** 15 / ys.length));
  return sums;
}
