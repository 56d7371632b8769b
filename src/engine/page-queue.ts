import { throwIfAborted } from '../core/errors.js';
import { nextTask, TaskQueue } from '../core/pace.js';

/** Runs work on the page's thread, one piece after another. Unlike with `paced`, short pieces share one limit of time. */
export class PageQueue {
  readonly #queue = new TaskQueue();
  readonly #sliceMs: () => number;
  /** Since other tasks last had their turn. */
  #spentMs = 0;

  /** Whether its work has used up a slice, and waits for the next. */
  isBehind = false;

  constructor(sliceMs: () => number) {
    this.#sliceMs = sliceMs;
  }

  run<T>(work: Generator<unknown, T>, signal?: AbortSignal): Promise<T> {
    return this.#queue.run(async () => {
      for (;;) {
        if (this.#spentMs > this.#sliceMs()) {
          this.#spentMs = 0;
          this.isBehind = true;
          await nextTask();
          this.isBehind = false;
        }
        throwIfAborted(signal);
        const start = performance.now();
        const { done, value } = work.next();
        this.#spentMs += performance.now() - start;
        if (done) return value;
      }
    });
  }

  /** Resolves when all that has been queued so far has ended. */
  idle(): Promise<void> {
    return this.#queue.run(() => {});
  }
}
