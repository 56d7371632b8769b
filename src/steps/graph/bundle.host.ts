// The passes of edge bundling without a GPU. Each does what its namesake in shaders/graph/bundle does, and yields
// wherever it can be paused.
import { PixelfoldError } from '../../core/errors.js';
import { inSlices } from '../../core/pace.js';
import { clamp } from '../../core/util.js';
import {
  boxOfVariance,
  climbSteps,
  gridSide,
  SMOOTHING_PASSES,
  STEPS_AT_ONCE,
  type Refinement,
  type Strands,
} from './strands.js';

/** A gibibyte of them. */
const MAX_VERTICES = 2 ** 26;
const VERTICES_A_SLICE = 2 ** 13;

/** Resamples the strands to the lengths that `starts` gives, and then climbs or smooths. Gives the new vertices. */
export function* refine(old: Strands, starts: Uint32Array, pass: Refinement): Generator<void, Float32Array> {
  const count = starts[starts.length - 1];
  if (count > MAX_VERTICES) {
    const [have, limit] = [count, MAX_VERTICES].map((each) => each.toLocaleString('en'));
    const problem = `${have} vertices are more than the ${limit} that the CPU backend can hold`;
    throw new PixelfoldError('too-large', `bundle: ${problem}. Use longer segments.`);
  }
  let vertices = yield* resample(old, starts);
  if ('tension' in pass) return yield* smooth(vertices, pass.tension);
  const side = gridSide(pass.accuracy);
  const slopes = yield* slopesOf(vertices, side, pass.sigma);
  const steps = climbSteps(pass);
  for (let done = 0; done < steps; done += STEPS_AT_ONCE) {
    if (done > 0) vertices = yield* resample({ vertices, starts }, starts);
    const climb = {
      steps: Math.min(STEPS_AT_ONCE, steps - done),
      stride: pass.distance / steps,
      limit: pass.accuracy,
    };
    yield* advect(vertices, slopes, side, climb);
  }
  return vertices;
}

const cellOf = (x: number, y: number, side: number): number => ((y + 0.5) | 0) * side + ((x + 0.5) | 0);

function* resample({ vertices, starts: old }: Strands, starts: Uint32Array): Generator<void, Float32Array> {
  const result = new Float32Array(4 * starts[starts.length - 1]);
  const spanTo = (i: number): number =>
    Math.sqrt((vertices[i] - vertices[i - 4]) ** 2 + (vertices[i + 1] - vertices[i - 3]) ** 2);
  const spread = (edge: number): void => {
    const first = 4 * old[edge];
    const last = 4 * (old[edge + 1] - 1);
    const end = 4 * (starts[edge + 1] - 1);
    let next = 4 * starts[edge] + 4;
    let total = 0;
    for (let i = first + 4; i <= last; i += 4) total += spanTo(i);
    for (let k = 0; k < 4; k++) {
      result[next - 4 + k] = vertices[first + k];
      result[end + k] = vertices[last + k];
    }
    const spacing = total / (starts[edge + 1] - starts[edge] - 1);
    // How far along the present segment the next vertex lies.
    let due = spacing;
    for (let i = first + 4; i <= last; i += 4) {
      const span = spanTo(i);
      for (; next < end && (due <= span || i === last); next += 4) {
        const share = Math.min(due / Math.max(span, 1e-20), 1);
        result[next] = vertices[i - 4] + share * (vertices[i] - vertices[i - 4]);
        result[next + 1] = vertices[i - 3] + share * (vertices[i + 1] - vertices[i - 3]);
        result[next + 2] = vertices[first + 2];
        result[next + 3] = 1;
        due += spacing;
      }
      due -= span;
    }
  };
  const spreadSome = (from: number, to: number): void => {
    for (let edge = from; edge < to; edge++) spread(edge);
  };
  yield* inSlices(0, starts.length - 1, spreadSome, 256);
  return result;
}

/** The way uphill from each cell of the blurred density, as two numbers. */
function* slopesOf(vertices: Float32Array, side: number, sigma: number): Generator<void, Float32Array> {
  let density = new Float32Array(side * side);
  let other = new Float32Array(side * side);
  yield* inSlices(0, vertices.length / 4, (from, to) => {
    for (let i = 4 * from; i < 4 * to; i += 4)
      density[cellOf(vertices[i], vertices[i + 1], side)] += vertices[i + 2];
  });
  for (let pass = 0; pass < 6; pass++) {
    yield* blurAndTranspose(density, other, side, (sigma * sigma) / 3);
    [density, other] = [other, density];
  }
  const slopes = new Float32Array(2 * side * side);
  for (let row = 0; row < side; row++) {
    const below = row > 0 ? side : 0;
    const above = row + 1 < side ? side : 0;
    for (let column = 0, i = row * side; column < side; column++, i++) {
      const across = density[column + 1 < side ? i + 1 : i] - density[column > 0 ? i - 1 : i];
      const up = density[i + above] - density[i - below];
      // On a ridge or a plain, what is left is rounding.
      const length = Math.sqrt(across * across + up * up) + 1e-4 * Math.abs(density[i]) + 0.01;
      slopes[2 * i] = across / length;
      slopes[2 * i + 1] = up / length;
    }
    yield;
  }
  return slopes;
}

/** A box blur along the rows, which are mirrored at their ends and written as columns. */
function* blurAndTranspose(
  source: Float32Array,
  result: Float32Array,
  side: number,
  variance: number,
): Generator<void> {
  const { radius, rim } = boxOfVariance(variance);
  const scale = 1 / (2 * radius + 1 + 2 * rim);
  const blurRow = (row: number): void => {
    const at = (i: number): number =>
      source[row * side + Math.max(Math.min(Math.max(i, -1 - i), 2 * side - 1 - i), 0)];
    let sum = 0;
    for (let i = -radius; i <= radius; i++) sum += at(i);
    for (let i = 0; i < side; i++) {
      const entering = at(i + radius + 1);
      result[i * side + row] = scale * (sum + rim * (at(i - radius - 1) + entering));
      sum += entering - at(i - radius);
    }
  };
  for (let row = 0; row < side; row++) yield blurRow(row);
}

function advect(
  vertices: Float32Array,
  slopes: Float32Array,
  side: number,
  { steps, stride, limit }: { steps: number; stride: number; limit: number },
): Generator<void> {
  const move = (from: number, to: number): void => {
    for (let i = 4 * from; i < 4 * to; i += 4) {
      if (vertices[i + 3] === 0) continue;
      let x = vertices[i];
      let y = vertices[i + 1];
      for (let step = 0; step < steps; step++) {
        const cell = cellOf(x, y, side);
        x = clamp(x + stride * slopes[2 * cell], 0, limit);
        y = clamp(y + stride * slopes[2 * cell + 1], 0, limit);
      }
      vertices[i] = x;
      vertices[i + 1] = y;
    }
  };
  return inSlices(0, vertices.length / 4, move, VERTICES_A_SLICE);
}

function* smooth(vertices: Float32Array, tension: number): Generator<void, Float32Array> {
  let source = vertices;
  let result: Float32Array = vertices.slice();
  const pull = (from: number, to: number): void => {
    for (let i = 4 * from; i < 4 * to; i += 4) {
      if (source[i + 3] === 0) continue;
      for (let k = i; k < i + 2; k++)
        result[k] = source[k] + tension * ((source[k - 4] + source[k + 4]) / 2 - source[k]);
    }
  };
  for (let pass = 0; tension > 0 && pass < SMOOTHING_PASSES; pass++) {
    yield* inSlices(0, vertices.length / 4, pull);
    [source, result] = [result, source];
  }
  return source;
}
