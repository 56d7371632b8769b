// A force layout that is stepped by its user.
import type { Table as ArrowTable } from 'apache-arrow';
import { withColumns } from '../core/table/computed.js';
import { TaskQueue } from '../core/pace.js';
import type { TaskOptions } from '../core/task.js';
import type { Engine } from '../engine/engine.js';
import { startOf } from '../steps/graph/arrange.js';
import { ForceSimulation } from '../steps/graph/force.js';
import { networkOf, type Network } from '../steps/graph/network.js';
import { steppedForceSchema } from '../steps/graph/shared-options.js';
import { checkInput } from '../core/input.js';
import { integer } from '../core/options/types.js';
import { checkOptions, OptionPath, type Given } from '../core/options/schema.js';
import type { GraphInput } from '../core/values.js';
import { tagInstances } from '../core/proxies.js';

export type ForceLayoutOptions = Given<typeof steppedForceSchema>;

const OWNER = 'createForceLayout';

export class ForceLayout {
  static {
    tagInstances(this, 'ForceLayout');
  }

  readonly #network: Network;
  readonly #start: () => ForceSimulation;
  #simulation: ForceSimulation;
  readonly #queue = new TaskQueue();

  /** @internal */
  constructor(engine: Engine, graph: GraphInput, options: ForceLayoutOptions) {
    const settings = checkOptions(steppedForceSchema, options, new OptionPath('invalid-option', OWNER));
    const network = (this.#network = networkOf(OWNER, checkInput(graph), settings));
    this.#start = () =>
      new ForceSimulation(engine, network, settings, startOf(network, { ...settings, op: OWNER }));
    this.#simulation = this.#start();
  }

  /** How many have been run since the start. */
  get iterations(): number {
    return this.#simulation.iterations;
  }

  /** If it is cancelled, the iterations that were finished stay. */
  async step(count = 1, options?: TaskOptions): Promise<void> {
    integer(0).check(count, new OptionPath('invalid-option', 'step', 'the count'));
    await this.#queue.run(() => this.#simulation.step(count, options));
  }

  /** The nodes, with their positions as `x` and `y`. */
  read(): Promise<ArrowTable> {
    return this.#queue.run(async () =>
      (await import('../core/table/take.js')).toArrow(
        withColumns(this.#network.nodes, this.#simulation.positions),
      ),
    );
  }

  reset(): Promise<void> {
    return this.#queue.run(async () => void (this.#simulation = this.#start()));
  }
}
