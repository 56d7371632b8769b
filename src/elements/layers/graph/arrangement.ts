// Where a graph's nodes and edges lie, which may take a while to find.
import { derive } from '../../../core/derived.js';
import type { Progress } from '../../../core/task.js';
import { idOf } from '../../../core/util.js';
import type { PixelfoldError } from '../../../core/errors.js';
import type { Network, Positions } from '../../../steps/graph/network.js';
import { straightPaths, type Paths } from '../../../steps/graph/paths.js';
import { positionsOf } from '../../../steps/graph/simple-layouts.js';
import { circularLayout } from '../../../steps/graph/circular-layout.js';
import { randomLayout } from '../../../steps/graph/random-layout.js';
import { isStep } from '../../../steps/traits.js';
import type { CheckedStep } from '../../../steps/registry.js';
import { sharedEngine } from '../../data/engine.js';
import type { LayoutStep } from './graph-options.js';
import { Task, type TaskContext } from './task.js';

/** A layout shows at most this many states, and no more of them a second than a screen can. */
const FRAMES = 100;
const FRAME_MS = 16;
/** With more edges than this, a moving layout shows its nodes alone. */
const MAX_MOVING_EDGES = 50_000;

export interface ArrangementHost {
  /** Something has moved. */
  changed(): void;
  progressed(): void;
  /** Resolves when the present state is on screen. */
  drawn(): Promise<void>;
}

export interface ArrangementRequest {
  nodes: Positions | LayoutStep;
  /** Straight, if there is neither. */
  edges?: Paths | CheckedStep<'bundle'>;
  animated: boolean;
}

const keyOf = ({ links, weight }: Network, ...more: object[]): string =>
  JSON.stringify([
    idOf(links),
    weight && idOf(weight.values),
    more.map((each) => ('op' in each ? each : idOf(each))),
  ]);

function unplaced({ links }: Network): Positions {
  const missing = (): Float32Array => new Float32Array(links.nodeCount).fill(NaN);
  return derive([links], 'nowhere', () => positionsOf(missing(), missing()));
}

export class Arrangement {
  readonly #host: ArrangementHost;
  readonly #layout: Task<Positions>;
  readonly #bundling: Task<Paths>;
  /** The request that the user has stopped. Until there is another, no bundling follows its layout. */
  #cancelled?: string;
  #requested?: string;

  constructor(host: ArrangementHost) {
    this.#host = host;
    this.#layout = new Task(host.changed, host.progressed);
    this.#bundling = new Task(host.changed, host.progressed);
  }

  get pending(): Promise<void> | undefined {
    return this.#layout.pending ?? this.#bundling.pending;
  }

  get isMoving(): boolean {
    return this.#layout.pending !== undefined;
  }

  get progress(): Progress | undefined {
    return this.#layout.progress ?? this.#bundling.progress;
  }

  get error(): PixelfoldError | undefined {
    return this.#layout.error ?? this.#bundling.error;
  }

  /** Starts what is needed, and gives what there is so far. */
  update(
    network: Network,
    { nodes, edges, animated }: ArrangementRequest,
  ): { positions: Positions; paths?: Paths } {
    let positions = nodes as Positions;
    if ('op' in nodes) {
      this.#layout.request(keyOf(network, nodes), (context) =>
        this.#layOut(network, nodes, animated, context),
      );
      positions = ((animated || !this.#layout.pending) && this.#layout.value) || unplaced(network);
    } else this.#layout.clear();

    const { isMoving } = this;
    const step = edges && 'op' in edges ? edges : undefined;
    this.#requested = keyOf(
      network,
      ...('op' in nodes ? [nodes] : [nodes.x, nodes.y]),
      ...(step ? [step] : []),
    );
    if (this.#requested !== this.#cancelled) this.#cancelled = undefined;
    if (step && !isMoving && !this.#layout.error && !this.#cancelled) {
      this.#bundling.request(keyOf(network, positions.x, positions.y, step), async (context) => {
        const { bundledPaths } = await import('../../../steps/graph/arrange.js');
        return bundledPaths(await sharedEngine(), network, positions, step, context);
      });
    } else this.#bundling.clear();

    if (edges && !('op' in edges)) return { positions, paths: edges };
    if (isMoving && network.links.edgeCount > MAX_MOVING_EDGES) return { positions };
    return { positions, paths: this.#bundling.value ?? straightPaths(network.links, positions) };
  }

  cancel(): void {
    if (!this.pending) return;
    this.#cancelled = this.#requested;
    this.#layout.cancel();
    this.#bundling.cancel();
    this.#host.changed();
  }

  clear(): void {
    this.#cancelled = undefined;
    this.#layout.clear();
    this.#bundling.clear();
  }

  async #layOut(
    network: Network,
    step: LayoutStep,
    animated: boolean,
    { signal, onProgress, publish }: TaskContext<Positions>,
  ): Promise<Positions> {
    const [{ circlePositions, seededPositions }, { ForceSimulation }, engine] = await Promise.all([
      import('../../../steps/graph/arrange.js'),
      import('../../../steps/graph/force.js'),
      sharedEngine(),
    ]);
    if (isStep(step, randomLayout)) return seededPositions(network, step.seed);
    if (isStep(step, circularLayout)) return circlePositions(network);
    const simulation = new ForceSimulation(engine, network, step);
    const total = step.iterations;
    const least = Math.ceil(total / FRAMES);
    for (let count = least; simulation.iterations < total;) {
      onProgress({ phase: 'layout', loaded: simulation.iterations, total });
      publish(simulation.positions);
      const start = performance.now();
      await this.#host.drawn();
      const drawn = performance.now();
      await simulation.step(Math.min(count, total - simulation.iterations), { signal });
      const drawMs = drawn - start;
      const stepMs = Math.max(performance.now() - drawn, 1);
      // Where drawing is slow, more iterations run between frames, so that it takes about a third of the time.
      const due = drawMs > 3 * FRAME_MS ? Math.round((2 * drawMs * count) / stepMs) : least;
      count = Math.max(Math.min(due, 4 * count), least);
      if (animated) await new Promise((resolve) => setTimeout(resolve, FRAME_MS - drawMs - stepMs));
    }
    return simulation.positions;
  }
}
