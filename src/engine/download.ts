// Grids and images on their way from a backend to the user's arrays.
import { byteCount, frameOf, type GridShape, type Stored, type StoredPixels } from '../core/stored.js';
import { mapValues } from '../core/util.js';
import type { Result } from '../core/values.js';
import type { Batch } from './backend.js';
import { viewCells } from './view-cells.js';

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

/** Like `flipRows`, for bytes that are ours. A fresh buffer would cost more than the flipping. */
function flipInPlace<T extends Uint8ClampedArray>(bytes: T, height: number): T {
  const stride = bytes.length / height;
  const spare = new Uint8ClampedArray(stride);
  for (let low = 0, high = bytes.length - stride; low < high; low += stride, high -= stride) {
    spare.set(bytes.subarray(low, low + stride));
    bytes.copyWithin(low, high, high + stride);
    bytes.set(spare, high);
  }
  return bytes;
}

export function toResult(value: GridShape | StoredPixels<unknown>, bytes: ArrayBuffer): Result {
  if (value.kind === 'image')
    return {
      kind: 'image',
      ...frameOf(value),
      data: flipInPlace(new Uint8ClampedArray(bytes), value.height),
    };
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
