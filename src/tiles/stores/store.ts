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

/** Only valid addresses count, so that a user's own "2024/05/01.png" is never overwritten or removed. */
export function isTile(path: string): boolean {
  const [, z, x, y] = TILE_PATH.exec(path)?.map(Number) ?? [];
  return z <= MAX_ZOOM && Math.max(x, y) < 2 ** z && path === `${z}/${x}/${y}.png`;
}

export function contentTypeOf(path: string): string {
  if (path.endsWith('.png')) return 'image/png';
  return path.endsWith('.html') ? 'text/html; charset=utf-8' : 'application/json';
}

export const mapStore = (map: Map<string, Uint8Array>): TileStore => ({
  get: async (path) => map.get(path),
  put: async (path, bytes) => void map.set(path, bytes),
  remove: async (path) => void map.delete(path),
  list: async () => [...map.keys()],
});

/** By a name that bundlers cannot see, so that a page's bundle never asks for Node's modules or an absent package. */
export function importAtRunTime<T>(name: string, advice: string): Promise<T> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name).catch((cause: unknown) => {
    throw new PixelfoldError('invalid-option', `renderTiles: ${advice}`, { cause });
  });
}
