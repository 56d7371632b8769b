import { throwIfAborted, unlessAborted } from '../../core/errors.js';
import type { TaskOptions } from '../../core/task.js';
import { copyStore, putStore, type Call, type CommandResult } from '../worker/commands.js';
import type { Cpu, Store } from './cpu.js';
import type { CallOptions, WorkerClient } from './worker-client.js';

/** Progress is counted in units of this many items, so that quick work has only one. */
const ITEMS_PER_UNIT = 2 ** 22;

/** Records the tasks of a whole pipeline, then runs them. Only what crosses between workers is waited for. */
export class Job {
  readonly cpu: Cpu;
  readonly #tasks: (() => unknown)[] = [];
  readonly #stores: Store[] = [];
  readonly #calls: Promise<unknown>[] = [];
  /** Aborted with the first error. */
  readonly #stop = new AbortController();
  readonly #progress = { expected: 0, done: 0, reported: 0 };
  #ended = false;
  #onProgress: TaskOptions['onProgress'];

  constructor(cpu: Cpu) {
    this.cpu = cpu;
  }

  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  /** It is freed when the job ends, unless it is kept. */
  store(bytes: number): Store {
    // A recording that was cancelled while it waited for code must not go on to allocate.
    if (this.#ended) throw new Error('The job has ended.');
    const store = this.cpu.newStore(bytes);
    this.#stores.push(store);
    return store;
  }

  /** `items` is how many the task will `advance` by. */
  record(task: () => unknown, items = 0): void {
    this.#tasks.push(task);
    this.#progress.expected += items;
  }

  /** Records one pass by the primary worker. */
  pass(call: Call): void {
    this.record(() => {
      this.cpu.counts.passes++;
      void this.call(this.cpu.primary, call);
    });
  }

  /** The job waits for the command, and fails if it does, so the caller need do neither. */
  call<Result extends CommandResult>(
    worker: WorkerClient,
    call: Call<Result>,
    options?: CallOptions,
  ): Promise<Result> {
    this.signal.throwIfAborted();
    return this.watch(worker.call(call, options));
  }

  /** Makes the job wait for a promise, and fail if it does. */
  watch<T>(call: Promise<T>): Promise<T> {
    call.catch((error) => this.#stop.abort(error));
    this.#calls.push(call);
    return call;
  }

  /** Gives workers a copy of a store, unless they have one. */
  async share(store: Store, workers: WorkerClient[]): Promise<void> {
    const copies = workers
      .filter((worker) => !store.holders.has(worker))
      .map(async (worker) => {
        const bytes = await this.call(this.cpu.primary, copyStore(store.id, 0, store.bytes));
        void this.call(worker, putStore(store.id, bytes), { transfer: [bytes] });
        store.holders.add(worker);
      });
    await Promise.all(copies);
  }

  /** Reports progress on this many more items. */
  advance(items: number): void {
    const progress = this.#progress;
    progress.done += items;
    const loaded = Math.floor(progress.done / ITEMS_PER_UNIT);
    if (this.signal.aborted || loaded === progress.reported || loaded >= this.#units) return;
    progress.reported = loaded;
    try {
      this.#onProgress?.({ phase: 'compute', loaded, total: this.#units });
    } catch (error) {
      this.#stop.abort(error);
    }
  }

  get #units(): number {
    return Math.max(Math.ceil(this.#progress.expected / ITEMS_PER_UNIT), 1);
  }

  async run({ signal, onProgress }: TaskOptions): Promise<void> {
    this.#onProgress = onProgress;
    this.cpu.counts.submits++;
    const work = async (): Promise<void> => {
      for (const task of this.#tasks) {
        this.signal.throwIfAborted();
        await task();
      }
      await Promise.all(this.#calls);
    };
    try {
      throwIfAborted(signal);
      await unlessAborted(
        unlessAborted(work(), this.signal, (reason) => reason),
        signal,
      );
    } catch (error) {
      this.#stop.abort(error);
      for (const { channel } of this.cpu.workers) channel.cancel();
      throw error;
    }
    onProgress?.({ phase: 'compute', loaded: this.#units, total: this.#units });
  }

  end(kept: Store[]): void {
    this.#ended = true;
    this.cpu.notePeak();
    for (const store of this.#stores.splice(0)) if (!kept.includes(store)) this.cpu.free(store);
  }
}
