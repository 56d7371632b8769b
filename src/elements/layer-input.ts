import type { Progress, Source } from '../data/read/source.js';
import { wrapError, type PixelfoldError } from '../errors.js';
import { checkInput } from '../pipeline/input.js';
import { holdInput, loadShared, type Loader } from './shared.js';

/** A layer's data: given, on its way, or failed. A reply for an earlier source is ignored. */
export class LayerInput {
  value?: unknown;
  progress?: Progress;
  error?: PixelfoldError;
  /** Never rejects. */
  loading?: Promise<void>;
  readonly #onChange: () => void;
  #controller?: AbortController;
  #letGo?: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  set(value: unknown): void {
    this.#reset();
    this.#accept(value);
  }

  /** The old data stays, and keeps being drawn, until the new has come. */
  load(loader: Loader, source: Source): void {
    const previous = this.#controller;
    const { signal } = (this.#controller = new AbortController());
    const settle = (apply: () => void): void => {
      if (signal.aborted) return;
      this.loading = this.progress = undefined;
      apply();
      this.#onChange();
    };
    const onProgress = (progress: Progress): void => {
      this.progress = progress;
      this.#onChange();
    };
    this.error = undefined;
    this.progress = { phase: 'download', loaded: 0, total: undefined };
    this.loading = loadShared(loader, source, { signal, onProgress }).then(
      (value) => settle(() => this.#accept(value)),
      (error) => settle(() => this.#accept(undefined, wrapError(error, 'load-failed', 'src'))),
    );
    previous?.abort();
  }

  #reset(): void {
    this.#controller?.abort();
    this.#controller = this.loading = this.progress = undefined;
  }

  #accept(value: unknown, error?: PixelfoldError): void {
    try {
      if (value !== undefined) checkInput(value);
    } catch (fault) {
      return this.#accept(undefined, wrapError(fault, 'invalid-input', 'data'));
    }
    const letGoOfOld = this.#letGo;
    this.#letGo = value === undefined ? undefined : holdInput(value);
    letGoOfOld?.();
    this.value = value;
    this.error = error;
  }
}
