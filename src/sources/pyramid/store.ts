// Reads a pyramid's blocks in few requests, checks them, and keeps the latest in decoded form.
import { PixelfoldError, quote, throwIfAborted, unlessAborted } from '../../core/errors.js';
import { joinBytes } from '../../core/util.js';
import { gunzip } from '../../io/compression/gzip.js';
import { FileError } from '../../io/file-error.js';
import { namingFile } from '../../io/source.js';
import type { Folder } from './folder.js';
import { crc32 } from '../../io/crc32.js';
import type { Block } from './format.js';

/** A browser sends this many requests at once to a server that speaks HTTP/1.1. */
const CONNECTIONS = 6;
/** To save a request, unwanted bytes between two blocks are read too: always this many, or a share of the wanted ones. */
const FREE_GAP = 2 ** 12;
const MAX_WASTE = 0.25;
/** A manifest must not lead out of its folder. */
const PATH = /^(\w[\w-]*\/)*\w[\w.-]*$/;

export interface PyramidStats {
  /** Since it was opened, with the manifest. */
  fetchedBytes: number;
  requests: number;
  /** About what its cache takes in memory. */
  cachedBytes: number;
}

/** Some blocks, and how to make a value of their joined bytes. `size` is about what the value takes in memory. */
export interface Item<T> {
  blocks: Block[];
  decode(bytes: Uint8Array): Promise<{ value: T; size: number }>;
}

interface Run {
  path: string;
  start: number;
  end: number;
  blocks: Block[];
}

const keyOf = ([[path, offset]]: Block[]): string => `${path} ${offset}`;

/** Joins neighbouring blocks, over the shortest gaps first. */
function runsOf(blocks: Block[]): Run[] {
  const sorted = blocks.toSorted((a, b) => (a[0] === b[0] ? a[1] - b[1] : a[0] < b[0] ? -1 : 1));
  const gaps = sorted.map(([path, offset], i) =>
    path === sorted[i - 1]?.[0] ? offset - sorted[i - 1][1] - sorted[i - 1][2] : Infinity,
  );
  let requests = sorted.length;
  let spare = MAX_WASTE * sorted.reduce((sum, [, , length]) => sum + length, 0);
  let longest = FREE_GAP;
  for (const gap of Float64Array.from(gaps).sort()) {
    if (gap > FREE_GAP && (requests <= CONNECTIONS || gap > spare)) break;
    longest = Math.max(longest, gap);
    spare -= gap;
    requests--;
  }
  const runs: Run[] = [];
  for (const [i, block] of sorted.entries()) {
    const [path, start, length] = block;
    if (gaps[i] > longest) runs.push({ path, start, end: start, blocks: [] });
    const run = runs[runs.length - 1];
    run.end = Math.max(run.end, start + length);
    run.blocks.push(block);
  }
  return runs;
}

export const expand = async (bytes: Uint8Array): Promise<Uint8Array> => joinBytes(await gunzip(bytes));

export const jsonItem = <T>(block: Block): Item<T> => ({
  blocks: [block],
  async decode(bytes) {
    const text = new TextDecoder().decode(await expand(bytes));
    return { value: JSON.parse(text) as T, size: 6 * text.length };
  },
});

export class Store {
  readonly stats: PyramidStats;
  readonly #folder: Folder;
  readonly #maxBytes: number;
  /** The least recently used comes first. */
  readonly #cache = new Map<string, { value: unknown; size: number }>();
  readonly #loading = new Map<string, Promise<unknown>>();

  constructor(folder: Folder, maxBytes: number) {
    this.#folder = folder;
    this.#maxBytes = maxBytes;
    this.stats = { fetchedBytes: folder.manifest.length, requests: 1, cachedBytes: 0 };
  }

  has(blocks: Block[]): boolean {
    return this.#cache.has(keyOf(blocks));
  }

  /** What is not in the cache is fetched in one round trip. */
  async read<T>(items: Item<T>[], signal?: AbortSignal): Promise<T[]> {
    const keys = items.map(({ blocks }) => keyOf(blocks));
    // Another caller may be fetching some of them, and may yet cancel that.
    const underWay = keys.flatMap((key) => this.#loading.get(key) ?? []);
    if (underWay.length > 0) await unlessAborted(Promise.allSettled(underWay), signal);
    throwIfAborted(signal);

    const found = keys.map((key) => this.#cache.get(key));
    const fetched = this.#fetch(
      items.flatMap(({ blocks }, i) => (found[i] ? [] : blocks)),
      signal,
    );
    const load = async ({ blocks, decode }: Item<T>, key: string): Promise<T> => {
      try {
        const parts = await Promise.all(blocks.map((block) => fetched.get(block) as Promise<Uint8Array>));
        return this.#keep(key, await decode(parts.length === 1 ? parts[0] : joinBytes(parts)));
      } catch (error) {
        return namingFile(
          `pyramid: cannot read ${this.#folder.nameOf(blocks[0][0])}`,
          'bad-file',
          signal,
        )(error);
      } finally {
        this.#loading.delete(key);
      }
    };
    return Promise.all(
      keys.map((key, i) => {
        if (found[i]) return this.#keep(key, found[i]) as T;
        const loading = load(items[i], key);
        this.#loading.set(key, loading);
        return loading;
      }),
    );
  }

  #keep<T>(key: string, entry: { value: T; size: number }): T {
    const { stats } = this;
    stats.cachedBytes += entry.size - (this.#cache.get(key)?.size ?? 0);
    this.#cache.delete(key);
    this.#cache.set(key, entry);
    while (stats.cachedBytes > this.#maxBytes) {
      const [[oldest, { size }]] = this.#cache;
      this.#cache.delete(oldest);
      stats.cachedBytes -= size;
    }
    return entry.value;
  }

  #fetch(blocks: Block[], signal?: AbortSignal): Map<Block, Promise<Uint8Array>> {
    const stray = blocks.find(([path]) => !PATH.test(path));
    if (stray)
      throw new PixelfoldError(
        'bad-file',
        `pyramid: it names ${quote(stray[0])}, which is outside its folder.`,
      );
    const fetched = new Map<Block, Promise<Uint8Array>>();
    for (const { path, start, end, blocks: inRun } of runsOf(blocks)) {
      this.stats.requests++;
      const reading = this.#folder.read(path, start, end, signal).then((bytes) => {
        this.stats.fetchedBytes += bytes.length;
        return bytes;
      });
      for (const block of inRun)
        fetched.set(
          block,
          reading.then((bytes) => checked(block, bytes.subarray(block[1] - start))),
        );
    }
    return fetched;
  }
}

function checked([, offset, length, crc]: Block, from: Uint8Array): Uint8Array {
  const bytes = from.subarray(0, length);
  if (bytes.length === length && crc32(bytes) === crc) return bytes;
  const sign = bytes.length < length ? 'it ends too early' : `the checksum at byte ${offset} differs`;
  throw new FileError('bad-file', `it is damaged or has been replaced: ${sign}.`);
}
