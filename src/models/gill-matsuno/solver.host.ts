// The model without a GPU: the equations of shaders/models/shallow-water.wgsl, in slices between which the page runs.
import { PixelfoldError } from '../../core/errors.js';
import { inSlices, nextTask, paced } from '../../core/pace.js';
import { heatingOf } from './heating.js';
import { OWNER, type Settings } from './options.js';

/** Their five copies of u, v and p take about a gibibyte. */
const MAX_NODES = 2 ** 24;
/** Nodes × steps between two states that can be drawn, and so between chances to cancel. */
const TASK_SIZE = 2 ** 20;
const NODES_A_SLICE = 2 ** 15;

/** One stage of a step: `result` becomes `base` plus `dt` times the tendency of `source`. */
interface Stage {
  source: Float32Array;
  base: Float32Array;
  result: Float32Array;
  dt: number;
}

export class HostSolver {
  /** u, v and p, one after another, with their borders. It is replaced and never changed, so snapshots share it. */
  state: Float32Array;
  readonly #heating: Float32Array;
  readonly #scratch: [Float32Array, Float32Array];

  /** At rest, and without heating. */
  constructor({ width, height }: Settings) {
    const nodes = width * height;
    if (nodes > MAX_NODES) {
      const most = MAX_NODES.toLocaleString('en');
      throw new PixelfoldError(
        'too-large',
        `${OWNER}: ${width} × ${height} nodes are more than the ${most} that the CPU backend can hold. Use a greater dx or dy.`,
      );
    }
    this.state = new Float32Array(3 * nodes);
    this.#heating = new Float32Array(nodes);
    this.#scratch = [new Float32Array(3 * nodes), new Float32Array(3 * nodes)];
  }

  stepsAtOnce(): number {
    return Math.ceil(TASK_SIZE / this.#heating.length);
  }

  setHeating(settings: Settings): Promise<void> {
    const at = heatingOf(settings);
    return paced(
      innerRows(settings, (row) => {
        for (let column = 1; column < settings.width - 1; column++)
          this.#heating[row * settings.width + column] = at(column, row);
      }),
    );
  }

  /** The state after some more steps. */
  async stepped(settings: Settings, steps: number): Promise<Float32Array> {
    // A loop of short calls would otherwise never pause.
    await nextTask();
    return paced(this.#steps(settings, steps));
  }

  /** The greatest rate of change, and the greatest value. */
  residual(settings: Settings): Promise<[number, number]> {
    return paced(this.#residual(settings));
  }

  *#steps(settings: Settings, steps: number): Generator<void, Float32Array> {
    const { scheme, dt } = settings;
    const [first, second] = this.#scratch;
    const base = this.state.slice();
    // The scheme may have changed, and its borders with it.
    fillBorders(base, settings);
    for (let step = 0; step < steps; step++) {
      if (scheme === 'forward') {
        yield* this.#stage(settings, { source: base, base, result: first, dt });
        base.set(first);
      } else {
        yield* this.#stage(settings, { source: base, base, result: first, dt: dt / 3 });
        yield* this.#stage(settings, { source: first, base, result: second, dt: dt / 2 });
        yield* this.#stage(settings, { source: second, base, result: base, dt });
      }
    }
    return base;
  }

  *#residual(settings: Settings): Generator<void, [number, number]> {
    const [rates] = this.#scratch;
    yield* this.#stage(settings, { source: this.state, base: rates.fill(0), result: rates, dt: 1 });
    return [yield* greatestOf(rates), yield* greatestOf(this.state)];
  }

  *#stage(settings: Settings, stage: Stage): Generator<void> {
    yield* innerRows(settings, (row) => advanceRow(settings, stage, this.#heating, row));
    fillBorders(stage.result, settings);
  }
}

function innerRows({ width, height }: Settings, visit: (row: number) => void): Generator<void> {
  const visitSome = (from: number, to: number): void => {
    for (let row = from; row < to; row++) visit(row);
  };
  return inSlices(1, height - 1, visitSome, Math.ceil(NODES_A_SLICE / width));
}

function advanceRow(settings: Settings, stage: Stage, heating: Float32Array, row: number): void {
  const { width, height, dx, dy, ly } = settings;
  const { u: dampU, v: dampV, p: dampP } = settings.damping;
  const { source, base, result, dt } = stage;
  const nodes = width * height;
  const coriolis = (row * dy - ly) / 2;
  const perX = 0.5 / dx;
  const perY = 0.5 / dy;
  // u, v and p are where a node's three values lie.
  for (let u = row * width + 1; u < (row + 1) * width - 1; u++) {
    const v = u + nodes;
    const p = v + nodes;
    const dpdx = (source[p + 1] - source[p - 1]) * perX;
    const dpdy = (source[p + width] - source[p - width]) * perY;
    const divergence =
      (source[u + 1] - source[u - 1]) * perX + (source[v + width] - source[v - width]) * perY;
    result[u] = base[u] + dt * (coriolis * source[v] - dampU * source[u] - dpdx);
    result[v] = base[v] - dt * (coriolis * source[u] + dampV * source[v] + dpdy);
    result[p] = base[p] + dt * (heating[u] - dampP * source[p] - divergence);
  }
}

/** Columns are periodic. A border row copies its neighbour, but at a wall v takes the negative. */
function fillBorders(state: Float32Array, { width, height, scheme }: Settings): void {
  for (let start = 0; start < state.length; start += width) {
    state[start] = state[start + width - 2];
    state[start + width - 1] = state[start + 1];
  }
  for (let plane = 0; plane < 3; plane++) {
    const sign = plane === 1 && scheme !== 'forward' ? -1 : 1;
    const south = plane * width * height;
    const north = south + (height - 1) * width;
    for (let column = 0; column < width; column++) {
      state[south + column] = sign * state[south + width + column];
      state[north + column] = sign * state[north - width + column];
    }
  }
}

/** The greatest magnitude, which is NaN if any value is. */
function* greatestOf(values: Float32Array): Generator<void, number> {
  let greatest = 0;
  yield* inSlices(0, values.length, (from, to) => {
    for (let i = from; i < to; i++) greatest = Math.max(greatest, Math.abs(values[i]));
  });
  return greatest;
}
