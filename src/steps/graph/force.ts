// ForceAtlas2 (Jacomy, Venturini, Heymann and Bastian 2014).
import { loadOnce } from '../../core/on-demand.js';
import type { TaskOptions } from '../../core/task.js';
import { clamp } from '../../core/util.js';
import { ifGpu, type Device } from './device.js';
import { ForcePasses, type ForceSettings, type ForceState } from './force.gpu.js';
import type { Network, Positions } from './network.js';
import { positionsOf, randomFor } from './simple-layouts.js';
import { springsOf, type Springs } from './springs.js';

/** Nodes × iterations in one task, after which other work gets its turn. */
const TASK_SIZE = 2 ** 20;
/** With fewer, uploading the graph would take a good part of the time. */
const MIN_TASK_ITERATIONS = 4;
const MAX_TASK_ITERATIONS = 100;
/** Nodes × iterations in one task without a GPU. */
const CPU_TASK_SIZE = 2 ** 15;
/** Between nodes at the start, in the units of the forces. */
const SPACING = 10;
/** As a share of the starting square. It parts nodes that were given the same place. */
const JITTER = 1e-4;

const loadHost = (): Promise<typeof import('./force.host.js')> => import('./force.host.js');

export class ForceSimulation {
  iterations = 0;
  readonly #device: Device;
  readonly #settings: ForceSettings;
  readonly #springs: Springs;
  #state: ForceState;
  #positions?: Positions;

  constructor(device: Device, network: Network, settings: ForceSettings, start?: Positions) {
    this.#device = device;
    this.#settings = settings;
    this.#springs = springsOf(network, settings.weightInfluence);
    this.#state = startingState(network.links.nodeCount, settings, start);
  }

  /** Scaled alike along both axes, and centred, to fit the square from 0 to 1. */
  get positions(): Positions {
    const { bodies } = this.#state;
    const axis = (i: number): Float64Array =>
      new Float64Array(bodies.length / 4).map((_, node) => bodies[4 * node + i]);
    return (this.#positions ??= positionsOf(...(fitted([axis(0), axis(1)]) as [Float32Array, Float32Array])));
  }

  /** However the iterations are divided among calls, the result is the same. */
  async step(count: number, { signal, onProgress }: TaskOptions = {}): Promise<void> {
    for (let done = 0; done < count;) {
      const now = await this.#iterate(count - done, signal);
      this.#positions = undefined;
      this.iterations += now;
      done += now;
      onProgress?.({ phase: 'layout', loaded: done, total: count });
    }
  }

  /** Runs one task of up to `most` iterations, and returns how many. */
  async #iterate(most: number, signal?: AbortSignal): Promise<number> {
    const springs = this.#springs;
    const settings = this.#settings;
    const nodes = springs.masses.length;
    if (nodes === 0) return most;
    const onGpu = Math.min(
      most,
      clamp(Math.floor(TASK_SIZE / nodes), MIN_TASK_ITERATIONS, MAX_TASK_ITERATIONS),
    );
    const state = await ifGpu(
      this.#device.onGpu(
        'forceLayout',
        (job, read) => {
          const passes = new ForcePasses(job, springs, this.#state, settings);
          for (let i = 0; i < onGpu; i++) passes.iterate();
          return passes.read(read);
        },
        { signal },
      ),
    );
    if (state) {
      this.#state = state;
      return onGpu;
    }
    const iterations = Math.min(most, clamp(Math.floor(CPU_TASK_SIZE / nodes), 1, MAX_TASK_ITERATIONS));
    const { iterateOnCpu } = await loadOnce(loadHost);
    // The settings may be those of an element, with members that cannot be sent to a worker.
    const { scaling, gravity, strongGravity, linLog, theta } = settings;
    const laws = { scaling, gravity, strongGravity, linLog, theta };
    this.#state = await iterateOnCpu({ springs, state: this.#state, settings: laws, iterations }, signal);
    return iterations;
  }
}

/** Values that are not finite stay so. */
function fitted(axes: ArrayLike<number>[]): Float32Array[] {
  const extents = axes.map((values) => {
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < values.length; i++)
      if (Number.isFinite(values[i])) [low, high] = [Math.min(low, values[i]), Math.max(high, values[i])];
    return { middle: (low + high) / 2, span: high - low };
  });
  const span = Math.max(...extents.map((extent) => extent.span)) || 1;
  return axes.map((values, axis) =>
    new Float32Array(values.length).map((_, i) => 0.5 + (values[i] - extents[axis].middle) / span),
  );
}

function startingState(nodes: number, { seed }: ForceSettings, start?: Positions): ForceState {
  const given = start && fitted([start.x.numbers.values, start.y.numbers.values]);
  const side = SPACING * Math.sqrt(nodes);
  const bodies = new Float32Array(4 * nodes);
  for (let node = 0; node < nodes; node++) {
    const isGiven = given && Number.isFinite(given[0][node] + given[1][node]);
    for (let axis = 0; axis < 2; axis++) {
      const random = randomFor(seed, node, axis) - 0.5;
      bodies[4 * node + axis] = side * (isGiven ? given[axis][node] - 0.5 + JITTER * random : random);
    }
  }
  return { bodies, pace: Float32Array.of(1, side / 2) };
}
