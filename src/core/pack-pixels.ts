// A user's grid or image, in the form in which a backend stores it.
import { cellValues } from './cell-values.js';
import type { HostGrid, HostImage } from './input.js';
import type { GridFormat } from './stored.js';
import type { Grid } from './values.js';

export function formatOf({ data, noData }: HostGrid): GridFormat {
  if (data instanceof Uint32Array && !noData) return 'counts';
  return data instanceof Int32Array && noData === -1 && data.every((value) => value >= -1)
    ? 'rows'
    : 'floats';
}

export function packPixels(input: HostGrid | HostImage): ArrayBufferView {
  if (input.kind === 'image') return flipRows(input.data, input.height);
  if (formatOf(input) !== 'floats') return input.data as Grid['data'];
  const { values } = cellValues(input).numbers;
  return values instanceof Float64Array ? values : new Float64Array(values);
}

/** Images are given top row first, and stored with row 0 first like grids. */
export function flipRows(data: ArrayLike<number | null>, height: number): Uint8ClampedArray<ArrayBuffer> {
  const source = data instanceof Uint8ClampedArray ? data : new Uint8ClampedArray(data as ArrayLike<number>);
  const flipped = new Uint8ClampedArray(source.length);
  const stride = source.length / height;
  for (let row = 0; row < height; row++) {
    flipped.set(source.subarray(row * stride, (row + 1) * stride), (height - 1 - row) * stride);
  }
  return flipped;
}
