import type { TaskOptions } from '../core/task.js';
import { isRecord } from '../core/util.js';
import { boolean, choice, fromJson, group, integer, list, number, text } from '../core/options/types.js';
import {
  defaulted,
  optional,
  required,
  type Checked,
  type Given,
  type OptionType,
} from '../core/options/schema.js';
import type { PostProcess } from './level.js';
import type { Loader } from './sources/loaded.js';
import type { Out } from './output.js';
import type { Shard } from './shards.js';
import { MAX_ZOOM } from './world.js';

const level = integer(0, MAX_ZOOM);

const zoom: OptionType<number | readonly number[], [number, number]> = {
  check(value, path) {
    const [low, high = low, more] = list(level).check(Array.isArray(value) ? value : [value], path);
    return low <= high && more === undefined
      ? [low, high]
      : path.expected('a level, or the lowest and the highest', value);
  },
  fromText: (given) =>
    given
      .trim()
      .split(/\s*[-,\s]\s*/)
      .map(level.fromText),
};

/** Batch systems count from 0 or from 1, so both 0/n and n/n are the same shard. */
const shard: OptionType<string, Shard> = {
  check(value, path) {
    const [, index, count] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(String(value))?.map(Number) ?? [];
    return count > 0 && index <= count
      ? { index: index % count, count }
      : path.expected('such as "2/8", for the second of eight', value);
  },
  fromText: text.fromText,
};

const out: OptionType<Out> = {
  check: (value, path) =>
    (typeof value === 'string' && value !== '') ||
    value instanceof Map ||
    (isRecord(value) && ['get', 'put', 'remove', 'list'].every((name) => typeof value[name] === 'function'))
      ? (value as Out)
      : path.expected(
          'a folder, a .pmtiles file, an s3:// address, a Map, or { get, put, remove, list }',
          value,
        ),
  fromText: text.fromText,
};

const hook = <T>(): OptionType<T> => ({
  check: (value, path) => (typeof value === 'function' ? (value as T) : path.expected('a function', value)),
  fromText: fromJson,
});

const size: OptionType<number> = {
  ...integer(),
  check: (value, path) =>
    [1, 2, 4, 8, 16].includes(value as number) ? (value as number) : path.expected('1, 2, 4, 8 or 16', value),
};

/** Those that the command line has too. */
export const tileFlags = {
  /**
   * A `Map`, or a store with `get`, `put`, `remove` and `list`. In Node also a folder, a `.pmtiles` file or
   * `s3://bucket/folder`.
   */
  out: required(out),
  /** A level, or the lowest and the highest, up to 22. */
  zoom: required(zoom),
  /** Of the coordinates: longitude and latitude, or Web Mercator's own. */
  units: defaulted(choice('degrees', 'meters'), 'degrees'),
  /** The tiles along a side of what is drawn at once: 1, 2, 4, 8 or 16. */
  supertile: defaulted(size, 4),
  /** `2/8` does the second of eight shares. `0/8` is `8/8`, so a batch system may count from either. */
  shard: defaulted(shard, '0/1'),
  /** Removes the tiles that are there. Without it, those of other data or options are an error. */
  overwrite: defaulted(boolean, false),
  /** Text for the TileJSON and the preview. */
  name: optional(text),
  attribution: optional(text),
  /** Where the folder will be served from, or a template with `{z}`, `{x}` and `{y}`. [Other viewers](#other-viewers) need it. */
  url: optional(text),
};

export const tileSchema = {
  ...tileFlags,
  /** More pixels to draw around a supertile, for a step of your own that looks at its neighbours. */
  margin: defaulted(integer(0, 256), 0),
  /** It needs `@aws-sdk/client-s3`, which finds the credentials. Tiles are private unless `public`. */
  s3: optional(group({ endpoint: optional(text), region: optional(text), public: optional(boolean) })),
  /**
   * In place of an input: `load({ zoom, xRange, yRange, signal })` gives a supertile's data. Where it gives
   * none, deeper levels are not asked for.
   */
  load: optional(hook<Loader>()),
  /** Where `load` has data: left, bottom, right and top. By default, anywhere. */
  bounds: optional(list(number(), 4)),
  /**
   * `postProcess(image, { z, x, y })` changes a tile, returns another image, or returns `null` to drop it.
   */
  postProcess: optional(hook<PostProcess>()),
};

export type TileOptions = Given<typeof tileSchema> & TaskOptions;
export type CheckedTileOptions = Checked<typeof tileSchema> & TaskOptions;

export interface TileReport {
  /** The tiles that this run has written. */
  written: number;
  /** Those that earlier runs or other shards had, when it began. */
  existing: number;
}
