// Grids and images on their way between the user's arrays and a backend.
import { mapValues } from '../data/util.js';
import type { HostGrid, HostImage } from '../pipeline/input.js';
import { byteCount, frameOf, type GridFormat, type Stored, type StoredPixels } from '../pipeline/stored.js';
import type { Grid, Result } from '../pipeline/values.js';
import type { Batch } from './backend.js';

const ARRAYS = { counts: Uint32Array, rows: Int32Array, floats: Float64Array };

export const viewCells = (format: GridFormat, bytes: ArrayBuffer): Grid['data'] => new ARRAYS[format](bytes);

/** Images are given top row first, and stored with row 0 first like grids. */
function flipRows(data: ArrayLike<number | null>, height: number): Uint8ClampedArray<ArrayBuffer> {
  const source = data instanceof Uint8ClampedArray ? data : new Uint8ClampedArray(data as ArrayLike<number>);
  const flipped = new Uint8ClampedArray(source.length);
  const stride = source.length / height;
  for (let row = 0; row < height; row++) {
    flipped.set(source.subarray(row * stride, (row + 1) * stride), (height - 1 - row) * stride);
  }
  return flipped;
}

export function formatOf({ data, noData }: HostGrid): GridFormat {
  if (data instanceof Uint32Array && !noData) return 'counts';
  return data instanceof Int32Array && noData === -1 && data.every((value) => value >= -1)
    ? 'rows'
    : 'floats';
}

export function packPixels(input: HostGrid | HostImage): ArrayBufferView {
  if (input.kind === 'image') return flipRows(input.data, input.height);
  const { data, noData } = input;
  if (formatOf(input) !== 'floats' || (data instanceof Float64Array && noData === undefined))
    return data as Grid['data'];
  // A float32 array holds its no-data value rounded.
  const empty = data instanceof Float32Array ? Math.fround(noData ?? NaN) : noData;
  const floats = new Float64Array(data.length);
  for (let i = 0; i < floats.length; i++) floats[i] = data[i] === empty ? NaN : Number(data[i] ?? NaN);
  return floats;
}

/** The function that this returns gives the result, once the batch has run. */
export function download<S>(batch: Batch<S>, value: Stored<S>): () => Promise<Result> {
  if (value.kind !== 'grids') {
    const read = batch.read(value.store, 0, byteCount(value));
    return async () => toResult(value, await read());
  }
  const readers = mapValues(value.grids, (grid) => download(batch, grid));
  return async () => {
    const grids = await Promise.all(
      Object.entries(readers).map(async ([name, read]) => [name, await read()]),
    );
    return { kind: 'grids', grids: Object.fromEntries(grids) };
  };
}

function toResult(value: StoredPixels<unknown>, bytes: ArrayBuffer): Result {
  if (value.kind === 'image')
    return { kind: 'image', ...frameOf(value), data: flipRows(new Uint8ClampedArray(bytes), value.height) };
  const { depth, categories, format } = value;
  return {
    kind: 'grid',
    ...frameOf(value),
    depth,
    ...(categories?.length ? { categories: [...categories] } : {}),
    data: viewCells(format, bytes),
    ...(format === 'rows' && { noData: -1 }),
  };
}
