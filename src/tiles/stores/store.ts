import { PixelfoldError } from '../../core/errors.js';
import { MAX_ZOOM } from '../world.js';

/** Where tiles go. Paths are such as "3/1/2.png", and a `put` must leave either all of its bytes or none. */
export interface TileStore {
  get(path: string): Promise<Uint8Array | undefined>;
  put(path: string, bytes: Uint8Array): Promise<void>;
  remove(path: string): Promise<void>;
  list(): Promise<string[]>;
}

export const TILE_PATH = /^(\d+)\/(\d+)\/(\d+)\.png$/;

/** Not such a path as "2024/05/01.png", which is someone's photo. */
export function isTile(path: string): boolean {
  const [, z, x, y] = TILE_PATH.exec(path)?.map(Number) ?? [];
  return z <= MAX_ZOOM && Math.max(x, y) < 2 ** z && path === `${z}/${x}/${y}.png`;
}

export const contentTypeOf = (path: string): string =>
  path.endsWith('.png')
    ? 'image/png'
    : path.endsWith('.html')
      ? 'text/html; charset=utf-8'
      : 'application/json';

export const mapStore = (map: Map<string, Uint8Array>): TileStore => ({
  get: async (path) => map.get(path),
  put: async (path, bytes) => void map.set(path, bytes),
  remove: async (path) => void map.delete(path),
  list: async () => [...map.keys()],
});

/** By a name that bundlers cannot see, so that a page's bundle never asks for Node's modules or an absent package. */
export function importAtRunTime<T>(name: string, cure: string): Promise<T> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name).catch((cause: unknown) => {
    throw new PixelfoldError('invalid-option', `renderTiles: ${cure}`, { cause });
  });
}
