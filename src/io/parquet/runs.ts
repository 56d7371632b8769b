// Parquet's hybrid encoding of levels and indices. Each run is one repeated value, or groups of eight packed ones.
import { readVarInt } from 'hyparquet/src/thrift.js';

export interface Reader {
  view: DataView;
  offset: number;
}

export const readerOf = (bytes: Uint8Array): Reader => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength),
  offset: 0,
});

export const shortPage = (): Error => new Error('a page is shorter than its values');

/** Writers pad the last run of a page, DuckDB to 256 values. */
const MAX_PADDING = 2 ** 16;

/** The bits of a value that may begin anywhere in a byte, one byte at a time. */
function bitsAt(bytes: Uint8Array, at: number, shift: number, width: number): number {
  let value = bytes[at] >>> shift;
  for (let have = 8 - shift; have < width; have += 8) value |= bytes[++at] << have;
  return (value << (32 - width)) >>> (32 - width);
}

/** Fills `output` with values of `width` bits, which is from 1 to 32. */
export function readRuns<T extends Uint8Array | Uint32Array>(bytes: Uint8Array, width: number, output: T): T {
  const reader = readerOf(bytes);
  const { view } = reader;
  const mask = (1 << width) - 1;
  // A value of up to 25 bits lies within one word, wherever it begins.
  const lastWord = width <= 25 ? bytes.length - 4 : -1;
  for (let filled = 0; filled < output.length;) {
    if (reader.offset >= bytes.length) throw shortPage();
    const header = readVarInt(reader) >>> 0;
    const isPacked = (header & 1) === 1;
    const count = (header >>> 1) * (isPacked ? 8 : 1);
    if (filled + count > output.length + MAX_PADDING) throw new Error('a run is longer than its page');
    const end = Math.min(filled + count, output.length);
    let at = reader.offset;
    if (at + ((isPacked ? end - filled : 1) * width) / 8 > bytes.length) throw shortPage();
    reader.offset += isPacked ? (header >>> 1) * width : (width + 7) >> 3;
    if (!isPacked) {
      output.fill(bitsAt(bytes, at, 0, width), filled, end);
      filled = end;
    }
    for (let shift = 0; filled < end; filled++) {
      output[filled] =
        at <= lastWord ? (view.getInt32(at, true) >>> shift) & mask : bitsAt(bytes, at, shift, width);
      shift += width;
      at += shift >> 3;
      shift &= 7;
    }
  }
  return output;
}

/** Whether `count` levels are all `level`, as they are in the usual page without nulls. It is false if that takes work to tell. */
export function isOneRun(bytes: Uint8Array, count: number, level: number): boolean {
  if (bytes.length < 2) return false;
  const reader = readerOf(bytes);
  return readVarInt(reader) === 2 * count && bytes[reader.offset] === level;
}
