import type { Primitives } from '../steps/glyphs/glyph.js';
import { noteDerived, withDerived } from '../core/derived.js';
import { TaskQueue } from '../core/pace.js';
import { Table } from '../core/table/table.js';
import type { RunOptions, TaskOptions } from '../core/task.js';
import { abortError, outOfMemory, PixelfoldError, throwIfAborted, unlessAborted } from '../core/errors.js';
import { loadOnce } from '../core/on-demand.js';
import { sourcesOf, withParts, type CheckedInput } from '../core/input.js';
import { storesOf, type Stored } from '../core/stored.js';
import { Attempts, type Attempt } from './attempts.js';
import { Recovery } from './recovery.js';
import { MAX_LOSSES, type BackendSource } from './backend-source.js';
import type { Backend, BackendStats, Batch } from './backend.js';
import type { Brushing, BrushStats } from './brushing.js';
import type { HostNode, HostValue, Node, NodeContext } from './graph.js';
import { Indexes } from './indexes.js';
import { bytesIn, ON_BACKEND, ON_HOST, ResultCache, type CacheEntry } from './result-cache.js';
import type { Result } from '../core/values.js';
import type { Job } from '../gpu/job.js';
import type { BlockCounts } from '../steps/glyphs/aggregate.js';

/** A plot draws to its canvas, and reads no pixels back. */
const downloads = (): Promise<typeof import('./download.js')> => import('./download.js');

export interface EngineStats extends BackendStats {
  /** How many times each op has run. A step answered from the cache does not count. */
  steps: Record<string, number>;
  blocks: BlockCounts;
  /** Set once a link has prepared for a brush. */
  brush?: BrushStats;
}

/** Records what it takes to make a node. Wait for one call before the next, or a node that both need is made twice. */
export type Evaluate<S> = (node: Node) => Promise<Stored<S>>;

type Collect<T> = () => T | Promise<T>;

/** Records what a caller wants from some nodes, and returns the function that collects it after the run. */
export type Request<T> = <S>(batch: Batch<S>, evaluate: Evaluate<S>) => Collect<T> | Promise<Collect<T>>;

/** Records passes, and returns the function that collects the result after they have run. */
export type GpuTask<T> = (job: Job, read: Batch<GPUBuffer>['read']) => Collect<T>;

/** How an attempt ended. `retry` is set if the failure may be the backend's, or another request's. */
type Outcome<T> = { value: T } | { error: unknown; retry?: 'after loss' | 'alone' };

/**
 * Evaluates nodes, and runs no step whose result it still has. Requests are recorded one at a time. Where the backend
 * allows it, the next is recorded while earlier ones run.
 */
export class Runner {
  /** Set once a table has been prepared for a brush. */
  brushing?: Brushing;
  readonly #cache = new ResultCache();
  readonly #recovery: Recovery;
  readonly #stepsRun = new Map<string, number>();
  readonly #indexes = new Indexes();
  readonly #blocks: BlockCounts = { drawn: 0, skipped: 0, folded: 0 };
  readonly #queue = new TaskQueue();
  readonly #attempts = new Attempts();
  /** Set after a failure such as lack of memory, when no buffer is known to be good. */
  #isSpoiled = false;
  #destroyed = false;

  /** Without a `source`, a lost backend is not replaced. */
  constructor(backend: Backend<unknown>, source?: BackendSource) {
    // Plots must come back even if nobody asks for anything. If this fails, the next request tries again.
    const onLost = (): void => void this.#whenIdle(() => this.#recovery.ensure()).catch(() => {});
    this.#recovery = new Recovery(backend, this.#cache, source, onLost);
  }

  get backend(): Backend<unknown> {
    return this.#recovery.backend;
  }

  onRecovered(listener: () => void): () => void {
    return this.#recovery.onRecovered(listener);
  }

  /** With `isAlone`, no other request is under way at the same time. */
  async request<T>(request: Request<T>, options: RunOptions = {}, isAlone = false): Promise<T> {
    for (let losses = 0; ;) {
      const outcome = await this.#takeTurn(request, options, isAlone);
      if ('value' in outcome) return outcome.value;
      const { error, retry } = outcome;
      if (this.#isSpoiled) await this.#whenIdle(() => {});
      this.throwIfDestroyed();
      // The last attempt is on whatever takes over from devices that keep getting lost.
      if (!retry || (retry === 'after loss' && ++losses > MAX_LOSSES)) throw outOfMemory(error) ?? error;
      isAlone ||= retry === 'alone';
    }
  }

  #takeTurn<T>(request: Request<T>, options: RunOptions, isAlone: boolean): Promise<Outcome<T>> {
    return new Promise((resolve) => {
      const turn = async (): Promise<void> => {
        if (isAlone || this.#isSpoiled || this.#recovery.isLost) await this.#becomeIdle();
        this.throwIfDestroyed();
        throwIfAborted(options.signal);
        if (this.#recovery.isLost) await unlessAborted(this.#recovery.ensure(), options.signal);
        await new Promise<void>((endTurn) => {
          const outcome = this.#serve(request, options, isAlone ? undefined : endTurn);
          resolve(outcome.finally(endTurn));
        });
      };
      this.#queue.run(turn).catch((error) => resolve({ error }));
    });
  }

  /** Runs a task in its turn, when no request is under way. */
  #whenIdle<T>(task: () => T | Promise<T>): Promise<T> {
    return this.#queue.run(() => this.#becomeIdle().then(task));
  }

  async #becomeIdle(): Promise<void> {
    await this.#attempts.allEnded();
    if (!this.#isSpoiled) return;
    this.#isSpoiled = false;
    this.#cache.drop(this.backend);
    this.backend.release('all');
  }

  /** Evaluates some nodes in one request, and reads their pixels back. */
  async read(nodes: Node[], options?: TaskOptions): Promise<Result[]> {
    const { download } = await loadOnce(downloads);
    return this.request(async (batch, evaluate) => {
      const readers: (() => Promise<Result>)[] = [];
      for (const node of nodes) readers.push(download(batch, await evaluate(node)));
      return () => Promise.all(readers.map((read) => read()));
    }, options);
  }

  /** Runs work that has no counterpart on the CPU. It runs alone, since it may change buffers that outlive it. */
  onGpu<T>(owner: string, task: GpuTask<T>, options?: TaskOptions): Promise<T> {
    return this.request(
      (batch) => {
        const { job, read } = batch as Batch<unknown> as Batch<GPUBuffer>;
        if (job) return task(job, read);
        throw new PixelfoldError(
          'no-webgpu',
          `${owner}: it needs WebGPU, and this engine runs on the CPU. Use a browser with WebGPU, on https or localhost.`,
        );
      },
      options,
      true,
    );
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
        for (const part of parts) noteDerived([owner], part);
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
    return this.#whenIdle(() => {
      const kept = withDerived(spared.flatMap(sourcesOf));
      const released = [...withDerived(inputs.flatMap(sourcesOf))].filter((column) => !kept.has(column));
      // Tables that the host made are among the derivedFrom. Its pixels are known only to the cache.
      const pixels = released.flatMap((owner) => this.#cache.drop(owner)).flatMap(pixelsIn);
      const tables = released.filter((each) => each instanceof Table);
      const sparedKeys = spared.flatMap(withParts).map(({ key }) => key);
      for (const { key } of [...inputs.flatMap(withParts), ...tables, ...pixels])
        if (!sparedKeys.includes(key)) this.#cache.drop(this.backend, key);
      this.#indexes.drop(released);
      this.brushing?.brushes.drop(released);
      this.backend.release([...released, ...withDerived(pixels.flatMap(sourcesOf))]);
    });
  }

  /** The same primitives, in the order of their index if they have one. */
  indexed(primitives: Primitives): Primitives {
    return this.#indexes.best(primitives);
  }

  get shortcuts(): Indexes['shortcuts'] {
    return this.#indexes.shortcuts;
  }

  async index(primitives: Primitives, options?: TaskOptions): Promise<void> {
    this.throwIfDestroyed();
    const isNew = await this.#indexes.build(primitives, this.backend.device, options).catch((error) => {
      this.throwIfDestroyed();
      throw outOfMemory(error) ?? error;
    });
    this.throwIfDestroyed();
    // The index has its own coordinates, so the backend can do without the first ones.
    if (isNew) await this.#whenIdle(() => this.backend.release([primitives.x, primitives.y]));
  }

  #countStep(name: string): void {
    this.#stepsRun.set(name, (this.#stepsRun.get(name) ?? 0) + 1);
  }

  stats(): EngineStats {
    return {
      ...this.#recovery.stats(),
      steps: Object.fromEntries(this.#stepsRun),
      blocks: { ...this.#blocks },
      brush: this.brushing?.brushes.stats(),
    };
  }

  destroy(): void {
    this.#destroyed = true;
    for (const attempt of this.#attempts.active) attempt.stop();
    this.#indexes.drop();
    this.brushing?.brushes.drop();
    this.#recovery.destroy();
    this.#cache.clear();
  }

  throwIfDestroyed(): void {
    if (!this.#destroyed) return;
    // A request that was under way may have allocated since.
    this.destroy();
    throw new PixelfoldError('destroyed', 'The engine was destroyed.');
  }

  /** Calls `onQueued` if the next request can be recorded before this one has ended. */
  async #serve<T>(request: Request<T>, options: RunOptions, onQueued?: () => void): Promise<Outcome<T>> {
    const { backend } = this;
    const { lost } = backend;
    const batch = backend.begin();
    const attempt = this.#attempts.begin(options.signal);
    const { made, signal } = attempt;
    const context: NodeContext<unknown> = {
      batch,
      indexed: (primitives) => this.indexed(primitives),
      shortcuts: this.shortcuts,
      blocks: { drawn: 0, skipped: 0, folded: 0 },
    };
    const evaluate: Evaluate<unknown> = async (node) => {
      attempt.inUse.add(node.key);
      let value =
        this.#cache.get<Stored<unknown>>(backend, node.key)?.value ??
        this.#attempts.valueFor(attempt, node.key);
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
      const collect = await unlessAborted(Promise.resolve(request(batch, evaluate)), signal);
      if (batch.prepare) await unlessAborted(batch.prepare(), signal);
      this.throwIfDestroyed();
      lost.throwIfAborted();
      const running = batch.run({ ...options, signal });
      if (batch.prepare) onQueued?.();
      await running;
      for (const lender of attempt.lenders) if (!(await lender.outcome)) throw abortError(signal);
      return collect();
    };

    try {
      const value = await unlessAborted(recordAndRun(), lost, (reason) => reason);
      this.throwIfDestroyed();
      batch.end([...made.values()].flatMap(({ value }) => storesOf(value)));
      for (const { node } of made.values()) if (node.step) this.#countStep(node.step.op);
      for (const kind of ['drawn', 'skipped', 'folded'] as const) this.#blocks[kind] += context.blocks[kind];
      const entries = [...made].map(
        ([key, { node, value }]) => [key, entryFor(backend, value, node.sources)] as const,
      );
      this.#cache.add(backend, new Map(entries), this.#attempts.keysInUse(), ON_BACKEND);
      this.#attempts.end(attempt, true);
      return { value };
    } catch (error) {
      const outcome = this.#judge(error, attempt, options.signal);
      this.#attempts.end(attempt, false);
      batch.end([]);
      return outcome;
    }
  }

  #judge(error: unknown, attempt: Attempt, signal?: AbortSignal): Outcome<never> {
    const failure = outOfMemory(error) ?? error;
    const code = failure instanceof PixelfoldError ? failure.code : undefined;
    const spoils = code === 'gpu-failed' || code === 'out-of-memory';
    this.#isSpoiled ||= spoils;
    if (this.#recovery.noteFailure(error)) return { error, retry: 'after loss' };
    // One bad command spoils a whole submit, so only a request that fails alone is known to be at fault.
    const lostLender = code === 'aborted' && attempt.lenders.size > 0 && !signal?.aborted;
    return { error, retry: lostLender || (spoils && attempt.hadCompany) ? 'alone' : undefined };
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
