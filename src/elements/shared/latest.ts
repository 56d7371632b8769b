import { wrapError, type PixelfoldError } from '../../core/errors.js';
import { cancelStale } from './staleness.js';

/** The answer to the latest question. One is asked at a time, and those that come meanwhile replace each other. */
export class Latest<T> {
  /** While a question is open, this answers an earlier one. */
  value?: T;
  error?: PixelfoldError;
  /** Resolves with the next answer, and never rejects. */
  pending?: Promise<void>;
  readonly #onAnswer: () => void;
  #question?: { key: string; ask: (signal: AbortSignal) => Promise<T>; isRemote: boolean };
  /** Stops the question that is being asked, if that is of a data source. */
  #overtake?: () => void;

  constructor(onAnswer: () => void) {
    this.#onAnswer = onAnswer;
  }

  /** `key` tells questions apart. One that `isRemote` has its signal aborted when it has become stale. */
  ask(key: string, ask: (signal: AbortSignal) => Promise<T>, isRemote = false): void {
    if (key === this.#question?.key) return;
    this.#overtake?.();
    this.#question = { key, ask, isRemote };
    this.pending ??= this.#answer();
  }

  clear(): void {
    this.#overtake?.();
    this.#question = this.value = this.error = undefined;
  }

  async #answer(): Promise<void> {
    const question = this.#question;
    const [controller, start] = [new AbortController(), performance.now()];
    this.#overtake = question?.isRemote ? () => cancelStale(controller, start) : undefined;
    const outcome = await question?.ask(controller.signal).then(
      (value) => ({ value, error: undefined }),
      (error) => ({ value: undefined, error: wrapError(error, 'gpu-failed', 'Drawing failed') }),
    );
    const isLatest = question === this.#question;
    this.pending = isLatest || !this.#question ? undefined : this.#answer();
    if (this.#question && (isLatest || !outcome?.error)) Object.assign(this, outcome);
    this.#onAnswer();
  }
}
