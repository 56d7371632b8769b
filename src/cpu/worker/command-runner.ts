import { paced } from '../../core/pace.js';
import { throwIfAborted } from '../../core/errors.js';
import type { Work } from '../orders.js';
import { COMMANDS, type Command, type WorkerState } from './commands.js';
import { Memory, type MemoryReport } from './memory.js';
import { Pieces } from './pieces.js';

const ITEMS_PER_REPORT = 2 ** 20;

export type Outcome = { memory: MemoryReport } & ({ result?: ArrayBuffer } | { error: unknown });

/** Holds stores and parts of columns, and runs commands on them in order. It is the same in a worker and out of one. */
export class CommandRunner {
  readonly #shop: WorkerState = { memory: new Memory(), pieces: new Pieces() };
  #queue: Promise<unknown> = Promise.resolve();
  #controller = new AbortController();

  /** Never rejects. */
  run(command: Command, onItems: (items: number) => void): Promise<Outcome> {
    const { signal } = this.#controller;
    const outcome = this.#queue
      .then(() => this.#perform(command, signal, onItems))
      .then(
        (result) => ({ result }),
        (error: unknown) => ({ error }),
      )
      .then((ending) => ({ ...ending, memory: this.#shop.memory.endCommand() }));
    this.#queue = outcome.then(() => {});
    return outcome;
  }

  /** Stops the work that has been ordered so far. */
  cancel(): void {
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  async #perform(
    [name, ...args]: Command,
    signal: AbortSignal,
    onItems: (items: number) => void,
  ): Promise<ArrayBuffer | undefined> {
    type Result = ArrayBuffer | undefined;
    const result = (COMMANDS[name] as (...all: unknown[]) => Result | Work<Result>)(this.#shop, ...args);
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
