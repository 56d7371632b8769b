import type { TaskOptions } from '../../core/task.js';
import { throwIfAborted, unlessAborted } from '../../core/errors.js';
import type { Command, CommandName, ResultOf } from '../worker/commands.js';
import type { Cpu, Store } from './cpu.js';
import type { CallOptions, Link } from './link.js';

/** Progress is counted in units of this many items, so that quick work has only one. */
const ITEMS_PER_UNIT = 2 ** 22;

/** Records the tasks of a whole pipeline, then runs them. Only what crosses between workshops is waited for. */
export class Job {
  readonly cpu: Cpu;
  readonly #tasks: (() => unknown)[] = [];
  readonly #stores: Store[] = [];
  readonly #calls: Promise<unknown>[] = [];
  /** Aborted with the first error. */
  readonly #stop = new AbortController();
  readonly #progress = { expected: 0, done: 0, reported: 0 };
  #onProgress: TaskOptions['onProgress'];

  constructor(cpu: Cpu) {
    this.cpu = cpu;
  }

  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  /** It is freed when the job ends, unless it is kept. */
  store(bytes: number): Store {
    const store = this.cpu.newStore(bytes);
    this.#stores.push(store);
    return store;
  }

  /** `items` is how many the task will `advance` by. */
  record(task: () => unknown, items = 0): void {
    this.#tasks.push(task);
    this.#progress.expected += items;
  }

  /** Records one pass by the lead. */
  pass(command: Command): void {
    this.record(() => {
      this.cpu.counts.passes++;
      void this.call(this.cpu.lead, command);
    });
  }

  /** The job waits for the command, and fails if it does, so the caller need do neither. */
  call<N extends CommandName>(
    link: Link,
    command: [N, ...unknown[]] & Command,
    options?: CallOptions,
  ): Promise<ResultOf<N>> {
    this.signal.throwIfAborted();
    return this.watch(link.call<N>(command, options));
  }

  watch<T>(call: Promise<T>): Promise<T> {
    call.catch((error) => this.#stop.abort(error));
    this.#calls.push(call);
    return call;
  }

  /** Gives workshops a copy of a store, unless they have one. */
  async share(store: Store, links: Link[]): Promise<void> {
    const copies = links
      .filter((link) => !store.holders.has(link))
      .map(async (link) => {
        const bytes = await this.call(this.cpu.lead, ['copy', store.id, 0, store.bytes]);
        void this.call(link, ['put', store.id, bytes], { transfer: [bytes] });
        store.holders.add(link);
      });
    await Promise.all(copies);
  }

  advance(items: number): void {
    const progress = this.#progress;
    const loaded = Math.floor((progress.done += items) / ITEMS_PER_UNIT);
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
      for (const { channel } of this.cpu.links) channel.cancel();
      throw error;
    }
    onProgress?.({ phase: 'compute', loaded: this.#units, total: this.#units });
  }

  end(kept: Store[]): void {
    this.cpu.notePeak();
    for (const store of this.#stores.splice(0)) if (!kept.includes(store)) this.cpu.free(store);
  }
}
