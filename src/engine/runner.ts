import type { Primitives } from '../steps/glyphs/glyph.js';
import { withOffspring } from '../core/derived.js';
import { whenKnown } from '../core/not-yet.js';
import { TaskQueue } from '../core/pace.js';
import { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import { outOfMemory, PixelfoldError, throwIfAborted, unlessAborted } from '../core/errors.js';
import { sourcesOf, withParts, type CheckedInput } from '../core/input.js';
import { nameOfStep } from '../steps/registry.js';
import { storesOf, type Stored } from '../core/stored.js';
import { Recovery } from './recovery.js';
import { MAX_LOSSES, type BackendSource } from './backend-source.js';
import type { Backend, BackendStats, Batch } from './backend.js';
import type { Node } from './graph.js';
import { Indexes } from './indexes.js';
import { Operations } from './operations.js';
import type { CacheEntry, ResultCache } from './result-cache.js';
import { StageCache } from './stage-cache.js';
import type { BlockCounts } from '../steps/glyphs/aggregate.js';

export interface EngineStats extends BackendStats {
  /** How many times each op has run. A step answered from the cache does not count. */
  steps: Record<string, number>;
  blocks: BlockCounts;
}

/** Records what it takes to make a node. Wait for one call before the next, or a node that both need is made twice. */
export type Evaluate<S> = (node: Node) => Promise<Stored<S>>;

type Collect<T> = () => T | Promise<T>;

/** Records what a caller wants from some nodes, and returns the function that collects it after the run. */
export type Request<T> = <S>(batch: Batch<S>, evaluate: Evaluate<S>) => Collect<T> | Promise<Collect<T>>;

/** Evaluates nodes on a backend, one request at a time, and runs no step whose result it still has. */
export class Runner {
  readonly stages = new StageCache();
  readonly #keeper: Recovery;
  readonly #stepsRun = new Map<string, number>();
  readonly #indexes = new Indexes();
  readonly #blocks: BlockCounts = { drawn: 0, skipped: 0, folded: 0 };
  readonly #turns = new TaskQueue();
  #destroyed = false;

  /** Without a `source`, a lost backend is not replaced. */
  constructor(backend: Backend<unknown>, source?: BackendSource) {
    // Plots must come back even if nobody asks for anything. If this fails, the next request tries again.
    const onLost = (): void => void this.#turns.take(() => this.#keeper.ensure()).catch(() => {});
    this.#keeper = new Recovery(backend, source, onLost);
  }

  get backend(): Backend<unknown> {
    return this.#keeper.backend;
  }

  get #cache(): ResultCache<unknown> {
    return this.#keeper.cache;
  }

  onRecovered(listener: () => void): () => void {
    return this.#keeper.onRecovered(listener);
  }

  request<T>(request: Request<T>, options: TaskOptions = {}): Promise<T> {
    return this.#turns.take(async () => {
      for (let attempt = 1; ; attempt++) {
        try {
          this.throwIfDestroyed();
          throwIfAborted(options.signal);
          if (this.#keeper.isLost) await unlessAborted(this.#keeper.ensure(), options.signal);
        } catch (error) {
          this.throwIfDestroyed();
          throw error;
        }
        try {
          return await whenKnown(() => this.#serve(request, options), options.signal);
        } catch (error) {
          this.throwIfDestroyed();
          // The last attempt is on whatever takes over from devices that keep getting lost.
          if (!this.#keeper.noteFailure(error) || attempt > MAX_LOSSES) throw outOfMemory(error) ?? error;
        }
      }
    });
  }

  release(inputs: CheckedInput[], spared: CheckedInput[] = []): Promise<void> {
    return this.#turns.take(() => {
      const [unwanted, kept] = [inputs, spared].map((all) => withOffspring(all.flatMap(sourcesOf)));
      const released = [...unwanted].filter((column) => !kept.has(column));
      const sparedKeys = spared.flatMap(withParts).map(({ key }) => key);
      for (const { key } of [
        ...inputs.flatMap(withParts),
        ...released.filter((each) => each instanceof Table),
      ])
        if (!sparedKeys.includes(key)) this.#cache.drop(key);
      this.#indexes.drop(released);
      const made = this.stages.madeFrom(released);
      this.stages.drop(released);
      for (const key of made.keys) this.#cache.drop(key);
      this.backend.release([...released, ...withOffspring(made.sources)]);
    });
  }

  /** The same primitives, in the order of their index if they have one. */
  indexed(primitives: Primitives): Primitives {
    return this.#indexes.best(primitives);
  }

  async index(primitives: Primitives, signal?: AbortSignal): Promise<void> {
    this.throwIfDestroyed();
    const isNew = await this.#indexes.build(primitives, signal).catch((error) => {
      throw outOfMemory(error) ?? error;
    });
    this.throwIfDestroyed();
    // The index has its own coordinates, so the backend can do without the first ones.
    if (isNew) await this.#turns.take(() => this.backend.release([primitives.x, primitives.y]));
  }

  countStep(name: string): void {
    this.#stepsRun.set(name, (this.#stepsRun.get(name) ?? 0) + 1);
  }

  stats(): EngineStats {
    return {
      ...this.#keeper.stats(),
      steps: Object.fromEntries(this.#stepsRun),
      blocks: { ...this.#blocks },
    };
  }

  destroy(): void {
    this.#destroyed = true;
    this.#indexes.drop();
    this.stages.drop();
    this.#keeper.destroy();
  }

  throwIfDestroyed(): void {
    if (!this.#destroyed) return;
    // A request that was under way may have allocated since.
    this.destroy();
    throw new PixelfoldError('destroyed', 'The engine was destroyed.');
  }

  async #serve<T>(request: Request<T>, options: TaskOptions): Promise<T> {
    const { lost } = this.backend;
    const batch = this.backend.begin();
    const operations = new Operations(batch, this.backend.maxBytes, this.#indexes);
    const made = new Map<string, CacheEntry<unknown> & { node: Node }>();
    const inUse = new Set<string>();
    const evaluate: Evaluate<unknown> = async (node) => {
      inUse.add(node.key);
      let value = made.get(node.key)?.value ?? this.#cache.get(node.key);
      if (!value) {
        const inputs: Stored<unknown>[] = [];
        for (const input of node.inputs) inputs.push(await evaluate(input));
        value = await node.make(operations, inputs);
        made.set(node.key, { value, sources: node.sources, node });
      }
      return value;
    };

    const recordAndRun = async (): Promise<T> => {
      // Recording may wait for code to download, and the caller may give up or destroy the engine meanwhile.
      const collect = await unlessAborted(Promise.resolve(request(batch, evaluate)), options.signal);
      this.throwIfDestroyed();
      lost.throwIfAborted();
      await batch.run(options);
      return collect();
    };

    try {
      const result = await unlessAborted(recordAndRun(), lost, (reason) => reason);
      this.throwIfDestroyed();
      batch.end([...made.values()].flatMap(({ value }) => storesOf(value)));
      for (const { node } of made.values()) if (node.step) this.countStep(nameOfStep(node.step));
      for (const kind of ['drawn', 'skipped', 'folded'] as const)
        this.#blocks[kind] += operations.blocks[kind];
      // Without their nodes, which would keep the tables alive.
      this.#cache.add(
        new Map([...made].map(([key, { value, sources }]) => [key, { value, sources }])),
        inUse,
      );
      return result;
    } catch (error) {
      batch.end([]);
      // After a failure such as lack of memory, no buffer is known to be good.
      const failure = outOfMemory(error) ?? error;
      if (
        failure instanceof PixelfoldError &&
        (failure.code === 'gpu-failed' || failure.code === 'out-of-memory')
      ) {
        this.#cache.drop();
        this.backend.release('all');
      }
      throw error;
    }
  }
}
