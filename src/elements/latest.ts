import { wrapError, type PixelfoldError } from '../errors.js';

/** The answer to the latest question. One is asked at a time, and those that come meanwhile replace each other. */
export class Latest<T> {
  /** While a question is open, this answers an earlier one. */
  value?: T;
  error?: PixelfoldError;
  /** Resolves with the next answer, and never rejects. */
  pending?: Promise<void>;
  readonly #onAnswer: () => void;
  #question?: { key: string; ask: () => Promise<T> };

  constructor(onAnswer: () => void) {
    this.#onAnswer = onAnswer;
  }

  /** `key` tells questions apart. */
  ask(key: string, ask: () => Promise<T>): void {
    if (key === this.#question?.key) return;
    this.#question = { key, ask };
    this.pending ??= this.#answer();
  }

  clear(): void {
    this.#question = this.value = this.error = undefined;
  }

  async #answer(): Promise<void> {
    const question = this.#question;
    const outcome = await question?.ask().then(
      (value) => ({ value, error: undefined }),
      (error) => ({ value: undefined, error: wrapError(error, 'gpu-failed', 'Drawing failed') }),
    );
    const isLatest = question === this.#question;
    this.pending = isLatest || !this.#question ? undefined : this.#answer();
    if (this.#question && (isLatest || !outcome?.error)) Object.assign(this, outcome);
    this.#onAnswer();
  }
}
