import { unlessAborted } from '../../core/errors.js';

const MAX_BYTES = 2 ** 28;
/** What an entry is counted as at least, so that empty ones cannot pile up. */
const ENTRY_BYTES = 1024;

interface Entry {
  value: Promise<unknown>;
  /** Set once it has come. */
  bytes?: number;
  waiting: number;
  controller: AbortController;
}

/** The pieces of one file that were used last. Callers share a load, which stops when the last of them gives up. */
export class PieceCache {
  readonly #entries = new Map<string, Entry>();
  readonly #maxBytes: number;
  #bytes = 0;

  constructor(maxBytes = MAX_BYTES) {
    this.#maxBytes = maxBytes;
  }

  async get<T>(
    key: string,
    load: (signal: AbortSignal) => Promise<T>,
    sizeOf: (value: T) => number,
    signal?: AbortSignal,
  ): Promise<T> {
    const entry = this.#entries.get(key) ?? this.#start(key, load, sizeOf);
    // A Map keeps the order of insertion, so this makes the first key the least recently used.
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    entry.waiting++;
    try {
      return (await unlessAborted(entry.value, signal)) as T;
    } finally {
      entry.waiting--;
      if (entry.waiting === 0 && entry.bytes === undefined) {
        this.#entries.delete(key);
        entry.controller.abort();
      }
    }
  }

  #start<T>(key: string, load: (signal: AbortSignal) => Promise<T>, sizeOf: (value: T) => number): Entry {
    const controller = new AbortController();
    const value = load(controller.signal).then((loaded) => {
      if (controller.signal.aborted) return loaded;
      entry.bytes = Math.max(sizeOf(loaded), ENTRY_BYTES);
      this.#bytes += entry.bytes;
      this.#trim(key);
      return loaded;
    });
    // Those who wait report a failure. After the last has left, there is no one to tell.
    value.catch(() => {});
    const entry: Entry = { value, waiting: 0, controller };
    return entry;
  }

  #trim(newest: string): void {
    for (const [key, { bytes }] of this.#entries) {
      if (this.#bytes <= this.#maxBytes) return;
      if (bytes === undefined || key === newest) continue;
      this.#entries.delete(key);
      this.#bytes -= bytes;
    }
  }
}
