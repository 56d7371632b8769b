import type { Primitives } from '../steps/glyphs/glyph.js';
import { adopt, withOffspring } from '../core/derived.js';
import { TaskQueue } from '../core/pace.js';
import { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import { outOfMemory, PixelfoldError, throwIfAborted, unlessAborted } from '../core/errors.js';
import { sourcesOf, withParts, type CheckedInput } from '../core/input.js';
import { storesOf, type Stored } from '../core/stored.js';
import { Recovery } from './recovery.js';
import { MAX_LOSSES, type BackendSource } from './backend-source.js';
import type { Backend, BackendStats, Batch } from './backend.js';
import type { HostNode, HostValue, Node, NodeContext } from './graph.js';
import { Indexes } from './indexes.js';
import { bytesIn, ON_BACKEND, ON_HOST, ResultCache, type CacheEntry } from './result-cache.js';
import { download } from './transfer.js';
import type { Result } from '../core/values.js';
import type { Job } from '../gpu/job.js';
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

/** Records passes, and returns the function that collects the result after they have run. */
export type GpuTask<T> = (job: Job, read: Batch<GPUBuffer>['read']) => Collect<T>;

/** Evaluates nodes, and runs no step whose result it still has. The backend serves one request at a time. */
export class Runner {
  readonly #cache = new ResultCache();
  readonly #recovery: Recovery;
  readonly #stepsRun = new Map<string, number>();
  readonly #indexes = new Indexes();
  readonly #blocks: BlockCounts = { drawn: 0, skipped: 0, folded: 0 };
  readonly #queue = new TaskQueue();
  #destroyed = false;

  /** Without a `source`, a lost backend is not replaced. */
  constructor(backend: Backend<unknown>, source?: BackendSource) {
    // Plots must come back even if nobody asks for anything. If this fails, the next request tries again.
    const onLost = (): void => void this.#queue.run(() => this.#recovery.ensure()).catch(() => {});
    this.#recovery = new Recovery(backend, this.#cache, source, onLost);
  }

  get backend(): Backend<unknown> {
    return this.#recovery.backend;
  }

  onRecovered(listener: () => void): () => void {
    return this.#recovery.onRecovered(listener);
  }

  request<T>(request: Request<T>, options: TaskOptions = {}): Promise<T> {
    return this.#queue.run(async () => {
      for (let attempt = 1; ; attempt++) {
        try {
          this.throwIfDestroyed();
          throwIfAborted(options.signal);
          if (this.#recovery.isLost) await unlessAborted(this.#recovery.ensure(), options.signal);
        } catch (error) {
          this.throwIfDestroyed();
          throw error;
        }
        try {
          return await this.#serve(request, options);
        } catch (error) {
          this.throwIfDestroyed();
          // The last attempt is on whatever takes over from devices that keep getting lost.
          if (!this.#recovery.noteFailure(error) || attempt > MAX_LOSSES) throw outOfMemory(error) ?? error;
        }
      }
    });
  }

  /** Evaluates some nodes in one request, and reads their pixels back. */
  read(nodes: Node[], options?: TaskOptions): Promise<Result[]> {
    return this.request(async (batch, evaluate) => {
      const readers: (() => Promise<Result>)[] = [];
      for (const node of nodes) readers.push(download(batch, await evaluate(node)));
      return () => Promise.all(readers.map((read) => read()));
    }, options);
  }

  /** Runs work that has no counterpart on the CPU, in its turn among the other requests. */
  onGpu<T>(owner: string, task: GpuTask<T>, options?: TaskOptions): Promise<T> {
    return this.request((batch) => {
      const { job, read } = batch as Batch<unknown> as Batch<GPUBuffer>;
      if (job) return task(job, read);
      throw new PixelfoldError(
        'no-webgpu',
        `${owner}: it needs WebGPU, and this engine runs on the CPU. Use a browser with WebGPU, on https or localhost.`,
      );
    }, options);
  }

  /** A node on the host does not wait for its turn, since it may itself make requests. */
  evaluate<Value extends HostValue>({ key, owner, step, make }: HostNode<Value>): Promise<Value> {
    return this.once(owner, key, async () => {
      const value = await make();
      if (step) this.#countStep(step.op);
      // So that releasing the input also frees the columns that the backend holds of these tables.
      for (const item of [value.checked].flat()) {
        const parts =
          item.kind === 'table' ? [item, ...item.names.map((name) => item.column(name, 'input'))] : [];
        for (const part of parts) adopt([owner], part);
      }
      return value;
    });
  }

  /** Caches any work on the host. Only finished work is kept, so that one run's signal never cancels another. */
  async once<T>(owner: object, key: string, make: () => Promise<T>): Promise<T> {
    const known = this.#cache.get<T>(owner, key);
    if (known) return known.value;
    const value = await make();
    this.#cache.add(owner, new Map([[key, { value, bytes: bytesIn(value) }]]), new Set([key]), ON_HOST);
    return value;
  }

  release(inputs: CheckedInput[], spared: CheckedInput[] = []): Promise<void> {
    return this.#queue.run(() => {
      const kept = withOffspring(spared.flatMap(sourcesOf));
      const released = [...withOffspring(inputs.flatMap(sourcesOf))].filter((column) => !kept.has(column));
      // Tables that the host made are among the offspring. Its pixels are known only to the cache.
      const pixels = released.flatMap((owner) => this.#cache.drop(owner)).flatMap(pixelsIn);
      const tables = released.filter((each) => each instanceof Table);
      const sparedKeys = spared.flatMap(withParts).map(({ key }) => key);
      for (const { key } of [...inputs.flatMap(withParts), ...tables, ...pixels])
        if (!sparedKeys.includes(key)) this.#cache.drop(this.backend, key);
      this.#indexes.drop(released);
      this.backend.release([...released, ...withOffspring(pixels.flatMap(sourcesOf))]);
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
    if (isNew) await this.#queue.run(() => this.backend.release([primitives.x, primitives.y]));
  }

  #countStep(name: string): void {
    this.#stepsRun.set(name, (this.#stepsRun.get(name) ?? 0) + 1);
  }

  stats(): EngineStats {
    return {
      ...this.#recovery.stats(),
      steps: Object.fromEntries(this.#stepsRun),
      blocks: { ...this.#blocks },
    };
  }

  destroy(): void {
    this.#destroyed = true;
    this.#indexes.drop();
    this.#recovery.destroy();
    this.#cache.clear();
  }

  throwIfDestroyed(): void {
    if (!this.#destroyed) return;
    // A request that was under way may have allocated since.
    this.destroy();
    throw new PixelfoldError('destroyed', 'The engine was destroyed.');
  }

  async #serve<T>(request: Request<T>, options: TaskOptions): Promise<T> {
    const { backend } = this;
    const { lost } = backend;
    const batch = backend.begin();
    const context: NodeContext<unknown> = {
      batch,
      indexed: (primitives) => this.indexed(primitives),
      blocks: { drawn: 0, skipped: 0, folded: 0 },
    };
    const made = new Map<string, { node: Node; value: Stored<unknown> }>();
    const inUse = new Set<string>();
    const evaluate: Evaluate<unknown> = async (node) => {
      inUse.add(node.key);
      let value = made.get(node.key)?.value ?? this.#cache.get<Stored<unknown>>(backend, node.key)?.value;
      if (!value) {
        const inputs: Stored<unknown>[] = [];
        for (const input of node.inputs) inputs.push(await evaluate(input));
        value = await node.make(context, inputs);
        made.set(node.key, { node, value });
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
      for (const { node } of made.values()) if (node.step) this.#countStep(node.step.op);
      for (const kind of ['drawn', 'skipped', 'folded'] as const) this.#blocks[kind] += context.blocks[kind];
      const entries = [...made].map(
        ([key, { node, value }]) => [key, entryFor(backend, value, node.sources)] as const,
      );
      this.#cache.add(backend, new Map(entries), inUse, ON_BACKEND);
      return result;
    } catch (error) {
      batch.end([]);
      // After a failure such as lack of memory, no buffer is known to be good.
      const failure = outOfMemory(error) ?? error;
      if (
        failure instanceof PixelfoldError &&
        (failure.code === 'gpu-failed' || failure.code === 'out-of-memory')
      ) {
        this.#cache.drop(backend);
        backend.release('all');
      }
      throw error;
    }
  }
}

/** It does not refer to its node, which would keep the node's table alive. */
function entryFor(backend: Backend<unknown>, value: Stored<unknown>, sources: string[]): CacheEntry {
  const stores = storesOf(value);
  const bytes = stores.reduce((sum: number, store) => sum + backend.sizeOf(store), 0);
  return { value, bytes, sources, free: () => stores.forEach((store) => backend.free(store)) };
}

/** The grids and images in a result that was cached on the host. */
function pixelsIn(result: unknown): CheckedInput[] {
  const { checked = [] } = result as Partial<HostValue>;
  return [checked].flat().filter(({ kind }) => kind !== 'table');
}
