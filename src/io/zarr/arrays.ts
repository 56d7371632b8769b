// A Zarr array as a variable.
import * as zarr from 'zarrita';
import { messageOf, quote } from '../../core/errors.js';
import { isRecord } from '../../core/util.js';
import type { Attributes, Variable } from '../cf/dataset.js';
import { asDamage, FileError } from '../file-error.js';
import type { PieceCache } from '../grid/cache.js';
import type { Cells } from '../grid/types.js';
import { checkLimit } from '../limits.js';
import type { RangeReader } from '../ranges.js';
import { FLOAT_RANGE, recordIn, type Json, type Node } from './metadata.js';
import type { Store } from './stores.js';

type StoredArray = zarr.Array<zarr.DataType, zarr.Readable>;
type Chunk = zarr.Chunk<zarr.DataType>;

const TIME_UNITS: Record<string, string> = {
  D: 'days',
  h: 'hours',
  m: 'minutes',
  s: 's',
  ms: 'ms',
  us: 'us',
  ns: 'ns',
};

/** zarrita does not know NumPy's times, nor version 3's name for text of a fixed length, but can read what they hold. */
function withKnownType(array: Json): { array: Json; units?: string } {
  const { name, configuration } = recordIn(array.data_type);
  const { unit, scale_factor: scale, length_bytes: bytes } = recordIn(configuration);
  const since = (code: unknown): string | undefined =>
    TIME_UNITS[String(code)] && `${TIME_UNITS[String(code)]} since 1970-01-01`;
  if (name === 'fixed_length_utf32') return { array: { ...array, data_type: `v2:U${Number(bytes) / 4}` } };
  if (name === 'numpy.datetime64' && scale === 1)
    return { array: { ...array, data_type: 'int64', fill_value: 0 }, units: since(unit) };
  const [, order, code] = /^([<>])M8\[(\w+)\]$/.exec(String(array.dtype)) ?? [];
  return order ? { array: { ...array, dtype: `${order}i8`, fill_value: 0 }, units: since(code) } : { array };
}

/** What zarrita reads: the metadata that is known already, and chunks from the store. */
function readable(store: Store, path: string, array: Json, cache: PieceCache): zarr.AsyncReadable {
  const metadata = new TextEncoder().encode(JSON.stringify(array));
  const pathOf = (key: string): string => (path ? path + key : key.slice(1));
  return {
    get: async (key, options) =>
      key === '/zarr.json' || key === '/.zarray' ? metadata : store.read(pathOf(key), options?.signal),
    async getRange(key, range, { signal } = {}) {
      const open = (own: AbortSignal): Promise<RangeReader | undefined> => store.open(pathOf(key), own);
      // A shard that is no range of a file on a server or a disk is held whole.
      const shard = await cache.get(
        `shard ${pathOf(key)}`,
        open,
        (file) => Math.min(file?.size ?? 0, 2 ** 22),
        signal,
      );
      if (!shard) return undefined;
      return 'suffixLength' in range
        ? shard.read(shard.size - range.suffixLength, shard.size, signal)
        : shard.read(range.offset, range.offset + range.length, signal);
    },
  };
}

const product = (lengths: number[]): number => lengths.reduce((all, length) => all * length, 1);

/** A chunk that spans many times then serves them all. */
const withCache = zarr.defineArrayExtension(
  (array, { cache, path }: { cache: PieceCache; path: string }) => ({
    getChunk(place, options) {
      const cells = product(array.chunks);
      const load = async (signal: AbortSignal): Promise<Chunk> => {
        checkLimit('pixels', cells);
        const chunk = await array.getChunk(place, { signal });
        if (chunk.data.length === cells) return chunk;
        throw asDamage(
          'Zarr',
          `chunk ${place.join('.')} of ${quote(path)} has ${chunk.data.length} values, not ${cells}`,
        );
      };
      const sizeOf = ({ data }: Chunk): number => (ArrayBuffer.isView(data) ? data.byteLength : 8 * cells);
      return cache.get(`chunk ${path} ${place}`, load, sizeOf, options?.signal);
    },
  }),
);

function explained(error: unknown, name: string): unknown {
  if (error instanceof zarr.UnknownCodecError)
    return new FileError(
      'bad-file',
      `${quote(name)} needs the codec ${quote(error.codec)}, which is not supported.`,
    );
  return error instanceof zarr.CodecPipelineError
    ? asDamage('Zarr', `a chunk of ${quote(name)} cannot be decoded: ${messageOf(error.cause)}`)
    : error;
}

function typeOf(array: StoredArray): Variable['type'] {
  if (array.is('string') || array.is('object')) return 'text';
  if (array.is('boolean')) return 'uint8';
  return String(array.dtype) === 'float16' ? 'float32' : (array.dtype as Variable['type']);
}

function attributesOf({ attributes, array }: Node, stored: StoredArray): Attributes {
  const own: Attributes = {};
  for (const [name, value] of Object.entries(attributes)) {
    const values = [value].flat();
    const isNumber = (each: unknown): boolean =>
      typeof each === 'number' || /^(NaN|-?Infinity)$/.test(String(each));
    own[name] = values.every(isNumber) ? values.map(Number) : values.join(' ');
  }
  // In version 3, xarray writes a float's fill value as its eight bytes in base64.
  if (typeof own._FillValue === 'string' && /^[\w+/]{11}=$/.test(own._FillValue)) {
    const bytes = Uint8Array.from(atob(own._FillValue), (letter) => letter.charCodeAt(0));
    own._FillValue = [new DataView(bytes.buffer).getFloat64(0, true)];
  }
  // In version 2 it uses Zarr's own. Other writers leave that at 0, and do not mean that 0 is missing.
  const fill = Number(stored.fillValue ?? NaN);
  const marksMissing =
    array?.zarr_format === 2 && !stored.is('boolean') && (fill !== 0 || '_ARRAY_DIMENSIONS' in attributes);
  if (marksMissing) own._FillValue ??= [fill];
  return own;
}

/** Undefined for an array of a type that cannot be drawn, such as complex numbers. `axes` name its dimensions if it does not. */
export async function variableOf(
  store: Store,
  path: string,
  node: Node,
  cache: PieceCache,
  axes?: string[],
): Promise<Variable | undefined> {
  const { array, units } = withKnownType(node.array ?? {});
  const name = path || 'value';
  const grid = recordIn(array.chunk_grid).name ?? 'regular';
  if (isRecord(array.data_type)) return undefined;
  if (grid !== 'regular') throw new Error(`${quote(name)} has ${grid} chunks, which are not supported.`);
  const source = readable(store, path, array, cache);
  const opening =
    array.zarr_format === 2
      ? zarr.open.v2(source, { kind: 'array', attrs: false })
      : zarr.open.v3(source, { kind: 'array' });
  const plain = await opening.catch((error: unknown) => {
    if (/unsupported/i.test(messageOf(error))) return undefined;
    throw asDamage('Zarr', `the metadata of ${quote(name)} is unsound: ${messageOf(error)}`);
  });
  if (!plain) return undefined;
  const { shape, chunks } = plain;
  const areLengths = (lengths: unknown, least: number): boolean =>
    Array.isArray(lengths) &&
    lengths.length === shape?.length &&
    lengths.every((each) => Number.isInteger(each) && each >= least);
  if (!areLengths(shape, 0) || !areLengths(chunks, 1))
    throw asDamage('Zarr', `the shape or the chunks of ${quote(name)} are unsound`);
  const stored = withCache(plain, { cache, path: name });
  const named = [node.attributes._ARRAY_DIMENSIONS, array.dimension_names, axes].find(Array.isArray) ?? [];
  return {
    name,
    dimensions: shape.map((_, i) => String(named[i] ?? `dim_${i}`)),
    shape,
    chunks,
    type: typeOf(plain),
    attributes: { ...attributesOf(node, plain), ...(units && { units, calendar: 'proleptic_gregorian' }) },
    hasFloatRange: FLOAT_RANGE in node.attributes,
    async read(spans, signal) {
      const selection = spans.map(([start, end]) => zarr.slice(start, end));
      const chunk = await zarr.get(stored, selection, { signal }).catch((error: unknown) => {
        throw explained(error, name);
      });
      return inRowOrder(chunk as Chunk, typeOf(plain) === 'text');
    },
  };
}

/** zarrita gives values in the order of the store, which may be Fortran's. */
function inRowOrder({ data, shape, stride }: Chunk, isText: boolean): Cells | string[] {
  if (isText) return Array.from(data as Iterable<unknown>, String);
  const isPlain =
    ArrayBuffer.isView(data) && !(data instanceof BigInt64Array || data instanceof BigUint64Array);
  const values = isPlain ? (data as Cells) : Float64Array.from(data as Iterable<unknown>, Number);
  const inRows = shape.map((_, i) => product(shape.slice(i + 1)));
  if (shape.every((length, i) => length === 1 || stride[i] === inRows[i])) return values;
  return values.map(
    (_, cell) =>
      values[shape.reduce((at, length, i) => at + (Math.floor(cell / inRows[i]) % length) * stride[i], 0)],
  );
}
