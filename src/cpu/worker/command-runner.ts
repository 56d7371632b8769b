import { throwIfAborted } from '../../core/errors.js';
import { paced } from '../../core/pace.js';
import { ColumnChunks } from './column-chunks.js';
import { perform, type Call, type CommandResult, type Work, type WorkerState } from './commands.js';
import { Memory, type MemoryReport } from './memory.js';

const ITEMS_PER_REPORT = 2 ** 20;

export type Outcome = { memory: MemoryReport } & ({ result: CommandResult } | { error: unknown });

/** Holds stores and chunks of columns, and runs commands on them in order, in a Web Worker or on the page's thread. */
export class CommandRunner {
  readonly #state: WorkerState = { memory: new Memory(), chunks: new ColumnChunks() };
  #queue: Promise<unknown> = Promise.resolve();
  #controller = new AbortController();

  /** Never rejects. */
  run(call: Call, onItems: (items: number) => void): Promise<Outcome> {
    const { signal } = this.#controller;
    const outcome = this.#queue
      .then(() => this.#perform(call, signal, onItems))
      .then(
        (result) => ({ result }),
        (error: unknown) => ({ error }),
      )
      .then((ending) => ({ ...ending, memory: this.#state.memory.endCommand() }));
    this.#queue = outcome.then(() => {});
    return outcome;
  }

  /** Stops the calls that have been made so far. */
  cancel(): void {
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  async #perform(call: Call, signal: AbortSignal, onItems: (items: number) => void): Promise<CommandResult> {
    const result = perform(this.#state, call);
    if (!result || !('next' in result)) return result;
    throwIfAborted(signal);
    return paced(reporting(result, onItems), signal);
  }
}

function* reporting<T>(work: Work<T>, onItems: (items: number) => void): Generator<void, T> {
  for (let items = 0; ; yield) {
    const { done, value } = work.next();
    if (done) return value;
    items += value || 0;
    if (items < ITEMS_PER_REPORT) continue;
    onItems(items);
    items = 0;
  }
}
