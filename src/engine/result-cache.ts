import { storesOf, type Stored } from '../core/stored.js';
import type { Backend } from './backend.js';

/** Enough for the current frames of a page full of plots. Older views are rarely asked for again. */
const MAX_ENTRIES = 64;
const MAX_BYTES = 256 * 2 ** 20;

export interface CacheEntry<S> {
  value: Stored<S>;
  /** The keys of the inputs that it was made from. */
  sources: string[];
}

/** The results of steps, by what went into them. The least recently used go first. */
export class ResultCache<S> {
  readonly #backend: Backend<S>;
  readonly #entries = new Map<string, CacheEntry<S>>();

  constructor(backend: Backend<S>) {
    this.#backend = backend;
  }

  get(key: string): Stored<S> | undefined {
    const entry = this.#entries.get(key);
    if (entry) {
      this.#entries.delete(key);
      this.#entries.set(key, entry);
    }
    return entry?.value;
  }

  /** Takes over the new entries' storage. Those `inUse` stay whatever their size, so a new colour map is always cheap. */
  add(entries: Map<string, CacheEntry<S>>, inUse: Set<string>): void {
    if (entries.size === 0) return;
    for (const [key, entry] of entries) this.#entries.set(key, entry);
    const sizeOf = ({ value }: CacheEntry<S>): number =>
      storesOf(value).reduce((sum, store) => sum + this.#backend.sizeOf(store), 0);
    const others = [...this.#entries].filter(([key]) => !inUse.has(key));
    let bytes = others.reduce((sum, [, entry]) => sum + sizeOf(entry), 0);
    for (const [key, entry] of others) {
      if (bytes <= MAX_BYTES && this.#entries.size <= MAX_ENTRIES) break;
      bytes -= sizeOf(entry);
      this.#evict(key, entry);
    }
  }

  /** Drops what was made from one input, or everything. */
  drop(source?: string): void {
    for (const [key, entry] of this.#entries) {
      if (source === undefined || entry.sources.includes(source)) this.#evict(key, entry);
    }
  }

  #evict(key: string, { value }: CacheEntry<S>): void {
    for (const store of storesOf(value)) this.#backend.free(store);
    this.#entries.delete(key);
  }
}
