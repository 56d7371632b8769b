import { remember } from '../core/util.js';

export interface CacheEntry<T = unknown> {
  value: T;
  bytes: number;
  /** For a result on a backend: the keys of the inputs that it was made from, and how to free its storage. */
  sources?: string[];
  free?(): void;
}

export interface CacheLimits {
  entries: number;
  bytes: number;
}

/** Enough for the current frames of a page full of plots. Older views are rarely asked for again. */
export const ON_BACKEND: CacheLimits = { entries: 64, bytes: 256 * 2 ** 20 };
/** For each input. A step's result is often a whole column, and a slider can ask for endless ones. */
export const ON_HOST: CacheLimits = { entries: 48, bytes: 512 * 2 ** 20 };

/**
 * The results of nodes, by their keys. Each has an owner and lives no longer than that: the backend that stores it, or
 * for a result on the host, the input that it was made from. An owner's least recently used results go first.
 */
export class ResultCache {
  #byOwner = new WeakMap<object, Map<string, CacheEntry>>();

  get<T>(owner: object, key: string): CacheEntry<T> | undefined {
    const entries = this.#byOwner.get(owner);
    const entry = entries?.get(key);
    if (entries && entry) {
      entries.delete(key);
      entries.set(key, entry);
    }
    return entry as CacheEntry<T> | undefined;
  }

  /** Those `inUse` stay whatever their size, so that a new colour map for a large grid is always cheap. */
  add(owner: object, added: Map<string, CacheEntry>, inUse: Set<string>, limits: CacheLimits): void {
    if (added.size === 0) return;
    const entries = remember(this.#byOwner, owner, () => new Map<string, CacheEntry>());
    for (const [key, entry] of added) entries.set(key, entry);
    const others = [...entries].filter(([key]) => !inUse.has(key));
    let bytes = others.reduce((sum, [, entry]) => sum + entry.bytes, 0);
    for (const [key, entry] of others) {
      if (bytes <= limits.bytes && entries.size <= limits.entries) break;
      bytes -= entry.bytes;
      entries.delete(key);
      entry.free?.();
    }
  }

  /** Drops an owner's results, or only those that were made from one input. Returns their values. */
  drop(owner: object, source?: string): unknown[] {
    const entries = this.#byOwner.get(owner) ?? new Map<string, CacheEntry>();
    const dropped = [...entries].filter(
      ([, { sources }]) => source === undefined || sources?.includes(source),
    );
    for (const [key, entry] of dropped) {
      entries.delete(key);
      entry.free?.();
    }
    return dropped.map(([, { value }]) => value);
  }

  /** Forgets everything, and frees nothing. Drop a backend's results first. */
  clear(): void {
    this.#byOwner = new WeakMap();
  }
}

/** Roughly what a value on the host takes: its arrays, and one float64 column for each table. */
export function bytesIn(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value !== 'object' || value === null || seen.has(value)) return 0;
  seen.add(value);
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (!Array.isArray(value) && value.constructor !== Object)
    return 8 * (Number(Reflect.get(value, 'length')) || 0);
  return Object.values(value).reduce((sum: number, part) => sum + bytesIn(part, seen), 0);
}
