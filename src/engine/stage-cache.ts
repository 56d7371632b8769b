import { remember } from '../core/util.js';
import { sourcesOf, type CheckedInput } from '../core/input.js';

/** For each input. A step's result is often a whole column, and a slider can ask for endless ones. */
const MAX_ENTRIES = 48;
const MAX_BYTES = 512 * 2 ** 20;

/** Roughly: the arrays in a value, and one float64 column for each table. */
function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return 0;
  if (!Array.isArray(value) && value.constructor !== Object)
    return 8 * (Number(Reflect.get(value, 'length')) || 0);
  return Object.values(value).reduce((sum: number, part) => sum + bytesIn(part), 0);
}

/** What steps on the host have made, for no longer than their input lives. The least recently used go first. */
export class StageCache {
  readonly #pixels = new WeakMap<object, { key: string; sources: WeakRef<object>[] }[]>();
  #byOwner = new WeakMap<object, Map<string, { value: unknown; bytes: number }>>();

  /** `owner` is a part of the input. Only finished work is kept, so one run's signal never cancels another. */
  async once<T>(owner: object, key: string, make: () => Promise<T>): Promise<T> {
    const entries = remember(this.#byOwner, owner, () => new Map());
    const measured = (value: T): { value: T; bytes: number } => ({ value, bytes: bytesIn(value) });
    const entry = entries.get(key) ?? measured(await make());
    entries.delete(key);
    let bytes = [...entries.values()].reduce((sum, each) => sum + each.bytes, 0);
    for (const [old, { bytes: size }] of entries) {
      if (bytes <= MAX_BYTES && entries.size < MAX_ENTRIES) break;
      entries.delete(old);
      bytes -= size;
    }
    entries.set(key, entry);
    return entry.value as T;
  }

  /** Notes pixels that were made from an input. A backend knows those by their keys and arrays, not by descent. */
  note(owner: object, pixels: CheckedInput): void {
    const { key } = pixels;
    const all = remember(this.#pixels, owner, () => []);
    all.push({ key, sources: sourcesOf(pixels).map((source) => new WeakRef(source)) });
    // A backend has long since dropped the results of older ones.
    all.splice(0, all.length - MAX_ENTRIES);
  }

  madeFrom(owners: Iterable<object>): { keys: string[]; sources: object[] } {
    const all = [...owners].flatMap((owner) => this.#pixels.get(owner) ?? []);
    return {
      keys: all.map(({ key }) => key),
      sources: all.flatMap(({ sources }) => sources.flatMap((each) => each.deref() ?? [])),
    };
  }

  drop(owners?: Iterable<object>): void {
    if (!owners) this.#byOwner = new WeakMap();
    for (const owner of owners ?? []) this.#byOwner.delete(owner);
  }
}
