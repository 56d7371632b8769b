import { PixelfoldError } from '../core/errors.js';
import type { BackendSource } from './backend-source.js';
import type { Backend, BackendStats } from './backend.js';
import type { ResultCache } from './result-cache.js';

const TOTALS = ['uploadedBytes', 'buffersCreated', 'passes', 'submits', 'readbacks'] as const;

/** Holds an engine's backend. When that is lost, it drops the results that were on it and opens another. */
export class Recovery {
  backend!: Backend<unknown>;
  readonly #cache: ResultCache;
  readonly #source?: BackendSource;
  readonly #onLost: () => void;
  readonly #listeners = new Set<() => void>();
  #loss?: unknown;
  #recovery?: Promise<void>;
  /** The figures of the backends before this one. */
  #earlier?: BackendStats;
  #destroyed = false;

  constructor(
    backend: Backend<unknown>,
    cache: ResultCache,
    source: BackendSource | undefined,
    onLost: () => void,
  ) {
    this.#cache = cache;
    this.#source = source;
    this.#onLost = onLost;
    this.#adopt(backend);
  }

  get isLost(): boolean {
    return this.#loss !== undefined;
  }

  onRecovered(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Returns whether the backend is now lost, or given up. A call can fail before the device itself says so. */
  noteFailure(error: unknown): boolean {
    const isLoss = error instanceof PixelfoldError && error.code === 'device-lost';
    if (isLoss || this.#source?.givesUpOn(error)) this.#loss ??= error;
    return this.isLost;
  }

  /** Resolves when the backend is one that is not known to be lost. */
  async ensure(): Promise<void> {
    if (!this.isLost || this.#destroyed) return;
    if (!this.#source) throw this.#loss;
    await (this.#recovery ??= this.#recover(this.#source).finally(() => (this.#recovery = undefined)));
  }

  stats(): BackendStats {
    const stats = this.backend.stats();
    for (const total of TOTALS) stats[total] += this.#earlier?.[total] ?? 0;
    return { ...stats, peakBytes: Math.max(stats.peakBytes, this.#earlier?.peakBytes ?? 0) };
  }

  destroy(): void {
    this.#destroyed = true;
    this.#listeners.clear();
    this.#discard();
  }

  async #recover(source: BackendSource): Promise<void> {
    this.#discard();
    const next = await source.replace(this.backend, this.#loss);
    this.#earlier = this.stats();
    this.#adopt(next);
    if (this.#destroyed) return this.#discard();
    // Each in a microtask of its own, so that one that throws stops neither the others nor the engine.
    for (const listener of this.#listeners) queueMicrotask(listener);
  }

  #adopt(backend: Backend<unknown>): void {
    this.backend = backend;
    this.#loss = undefined;
    backend.lost.addEventListener('abort', () => {
      if (this.backend !== backend || this.#destroyed) return;
      this.#loss ??= backend.lost.reason;
      this.#onLost();
    });
  }

  #discard(): void {
    this.#cache.drop(this.backend);
    this.backend.destroy();
  }
}
