// Finds a store's groups and arrays. zarrita reads an array, but cannot list a store, nor parse the NaN that Python
// writes into JSON.
import { quote } from '../../core/errors.js';
import { isRecord } from '../../core/util.js';
import type { Store } from './stores.js';

export type Json = Record<string, unknown>;

export interface Node {
  attributes: Json;
  /** An array's zarr.json or .zarray. A group has none. */
  array?: Json;
}

/** Marks attributes whose valid range is written in floats, which parsing would forget. */
export const FLOAT_RANGE = 'pixelfold:float-range';

const MAX_DEPTH = 8;
const TOKENS = /"(?:[^"\\]|\\.)*"|-?Infinity|NaN/g;

export const joined = (group: string, name: string): string => (group ? `${group}/${name}` : name);

export const recordIn = (value: unknown): Json => (isRecord(value) ? value : {});

function parse(bytes: Uint8Array, path: string): Json {
  const text = new TextDecoder().decode(bytes).replace(TOKENS, (token, at: number, all: string) => {
    if (!token.startsWith('"')) return `"${token}"`;
    const isFloatRange =
      token.startsWith('"valid_') && /^\s*:[\s[]*-?\d+[.e]/.test(all.slice(at + token.length, at + 100));
    return isFloatRange ? `"${FLOAT_RANGE}":1,${token}` : token;
  });
  try {
    return recordIn(JSON.parse(text));
  } catch (cause) {
    const problem = /^\s*</.test(text) ? 'is a web page. Check the address' : 'is no JSON';
    throw new Error(`its ${quote(path)} ${problem}.`, { cause });
  }
}

const fromVersion3 = (json: Json): Node => ({
  attributes: recordIn(json.attributes),
  array: json.node_type === 'array' ? json : undefined,
});

export class Hierarchy {
  /** By path. The top is "". */
  readonly nodes = new Map<string, Node>();
  /** Whether `nodes` has all that there are. */
  isComplete = true;
  #version = 3;
  readonly #store: Store;
  readonly #absent = new Set<string>();

  constructor(store: Store) {
    this.#store = store;
  }

  /** Consolidated metadata may be out of date, so a store that can be listed is. */
  async open(signal?: AbortSignal): Promise<void> {
    const canList = this.#store.list !== undefined;
    const top = await this.#json('zarr.json', signal);
    if (top) {
      this.nodes.set('', fromVersion3(top));
      const { metadata } = recordIn(top.consolidated_metadata);
      if (isRecord(metadata) && !canList) {
        for (const [path, json] of Object.entries(metadata))
          this.nodes.set(path, fromVersion3(recordIn(json)));
        return;
      }
    } else {
      this.#version = 2;
      const { metadata } = (!canList && (await this.#json('.zmetadata', signal))) || {};
      if (isRecord(metadata)) return this.#addVersion2(metadata);
      if (!(await this.find('', signal)))
        throw new Error(
          'it is no Zarr store: no zarr.json, .zmetadata, .zgroup or .zarray could be read there.',
        );
    }
    if (this.nodes.get('')?.array) return;
    if (canList) await this.#walk('', signal);
    else this.isComplete = false;
  }

  async find(path: string, signal?: AbortSignal): Promise<Node | undefined> {
    if (this.nodes.has(path) || this.#absent.has(path)) return this.nodes.get(path);
    const node = await this.#read(path, signal);
    if (node) this.nodes.set(path, node);
    else this.#absent.add(path);
    return node;
  }

  async #read(path: string, signal?: AbortSignal): Promise<Node | undefined> {
    const json = (name: string): Promise<Json | undefined> => this.#json(joined(path, name), signal);
    if (this.#version === 3) return json('zarr.json').then((found) => found && fromVersion3(found));
    const array = await json('.zarray');
    if (!array && !(await json('.zgroup'))) return undefined;
    return { array, attributes: (await json('.zattrs')) ?? {} };
  }

  async #walk(group: string, signal?: AbortSignal): Promise<void> {
    if (group.split('/').length > MAX_DEPTH) return;
    const names = (await this.#store.list?.(group)) ?? [];
    for (const path of names.toSorted().map((name) => joined(group, name))) {
      const node = await this.find(path, signal);
      if (node && !node.array) await this.#walk(path, signal);
    }
  }

  #addVersion2(files: Json): void {
    for (const [file, json] of Object.entries(files)) {
      const [, path = '', kind] = /^(?:(.*)\/)?\.z(array|group)$/.exec(file) ?? [];
      const attributes = recordIn(files[joined(path, '.zattrs')]);
      if (kind) this.nodes.set(path, { attributes, array: kind === 'array' ? recordIn(json) : undefined });
    }
  }

  async #json(path: string, signal?: AbortSignal): Promise<Json | undefined> {
    const bytes = await this.#store.read(path, signal);
    return bytes && parse(bytes, path);
  }
}
