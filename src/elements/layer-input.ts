import type { Scales } from '../aggregate/glyph.js';
import type { Progress, Source } from '../data/read/source.js';
import { wrapError, type PixelfoldError } from '../errors.js';
import { checkInput } from '../pipeline/input.js';
import { holdInput, loadShared, sharedEngine, type Loader } from './shared.js';

/** Fewer primitives than this are drawn quickly enough as they are. */
const MIN_INDEXED = 200_000;

/** A layer's data: given, on its way, or failed. A reply for an earlier source is ignored. */
export class LayerInput {
  value?: unknown;
  progress?: Progress;
  error?: PixelfoldError;
  /** Never rejects. */
  loading?: Promise<void>;
  readonly #onChange: () => void;
  #controller?: AbortController;
  /** Aborted when the value is let go. */
  #held = new AbortController();
  #indexed?: unknown;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  set(value: unknown): void {
    this.#reset();
    this.#accept(value);
  }

  /** The old data stays until some of the new has come, which starts with the columns named `first`. */
  load(loader: Loader, source: Source, first: string[]): void {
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
    const onPartial = (table: unknown): void => {
      this.#accept(table);
      this.#onChange();
    };
    this.error = undefined;
    this.progress = { phase: 'download', loaded: 0, total: undefined };
    this.loading = loadShared(loader, source, { signal, first, onProgress, onPartial }).then(
      (value) => settle(() => this.#accept(value)),
      (error) => settle(() => this.#accept(undefined, wrapError(error, 'load-failed', 'src'))),
    );
    previous?.abort();
  }

  /** Starts on a spatial index for a pipeline, if one would pay. It stops if the input is replaced. */
  index(steps: unknown, scales: Scales): void {
    if (this.#indexed === steps) return;
    this.#indexed = steps;
    const { value } = this;
    const { signal } = this.#held;
    // Without the index the pictures are the same, so a failure to build it is no error.
    sharedEngine()
      .then((engine) => engine.indexFor(value, steps, scales, MIN_INDEXED, { signal }))
      .catch(() => {});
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
    const old = this.#held;
    this.#held = new AbortController();
    if (value !== undefined) holdInput(value, this.#held.signal);
    old.abort();
    this.#indexed = undefined;
    this.value = value;
    this.error = error;
  }
}
