import type { Progress, TaskOptions } from '../../../core/task.js';
import { wrapError, type PixelfoldError } from '../../../core/errors.js';

export interface TaskContext<T> extends Required<TaskOptions> {
  /** Offers a value before the last. */
  publish(value: T): void;
}

/** Long work with progress. A new request cancels the one before it. */
export class Task<T> {
  value?: T;
  progress?: Progress;
  error?: PixelfoldError;
  /** Never rejects. */
  pending?: Promise<void>;
  readonly #onValue: () => void;
  readonly #onProgress: () => void;
  #key?: string;
  #controller?: AbortController;

  constructor(onValue: () => void, onProgress: () => void) {
    this.#onValue = onValue;
    this.#onProgress = onProgress;
  }

  /** `key` tells requests apart. */
  request(key: string, work: (context: TaskContext<T>) => Promise<T>): void {
    if (key === this.#key) return;
    this.clear();
    this.#key = key;
    this.#controller = new AbortController();
    const { signal } = this.#controller;
    const change = (state: Partial<Task<T>>, notify: () => void): void => {
      if (signal.aborted) return;
      Object.assign(this, state);
      notify();
    };
    const end = (outcome: Partial<Task<T>>): void =>
      change({ ...outcome, pending: undefined, progress: undefined }, this.#onValue);
    this.pending = work({
      signal,
      onProgress: (progress) => change({ progress }, this.#onProgress),
      publish: (value) => change({ value }, this.#onValue),
    }).then(
      (value) => end({ value }),
      (error) => end({ error: wrapError(error, 'gpu-failed', 'pf-graph') }),
    );
  }

  /** Keeps the last value, and does not take up the same request again. */
  cancel(): void {
    this.#controller?.abort();
    this.pending = this.progress = undefined;
  }

  clear(): void {
    this.cancel();
    this.#key = this.value = this.error = undefined;
  }
}
