// Checks the counts inside a page, which hyparquet trusts: one bad byte can have it fill billions of values.
import { readVarInt, readZigZagBigInt } from 'hyparquet/src/thrift.js';

export interface Reader {
  view: DataView;
  offset: number;
}

/** Writers pad the last run of a page, DuckDB to 256 values. */
const MAX_PADDING = 2 ** 16;

export const readerOf = (bytes: Uint8Array): Reader => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength),
  offset: 0,
});

/** Moves past a page's levels. Version 2 has their `size` in its header, and version 1 before them. */
export function checkLevels(reader: Reader, bits: number, count: number, size?: number): void {
  size ??= bits > 0 ? takeLength(reader) : 0;
  if (bits > 0) checkRuns({ ...reader }, bits, count);
  reader.offset += size;
}

function takeLength(reader: Reader): number {
  const length = reader.view.getUint32(reader.offset, true);
  reader.offset += 4;
  return length;
}

export function checkValues(
  reader: Reader,
  encoding: string | undefined,
  isBoolean: boolean,
  most: number,
): void {
  const { view } = reader;
  if (encoding === 'RLE' && isBoolean) {
    takeLength(reader);
    checkRuns(reader, 1, most);
  } else if (encoding === 'RLE' || encoding?.endsWith('_DICTIONARY')) {
    const bits = view.getUint8(reader.offset++);
    if (bits > 32 || isBoolean) throw new Error('a page has impossible indices');
    checkRuns(reader, bits, most);
  } else if (encoding?.startsWith('DELTA_')) {
    const blockSize = readVarInt(reader);
    const parts = readVarInt(reader);
    if (!(parts > 0 && blockSize >= parts)) throw new Error('a page has impossible blocks');
  }
}

/** Walks the runs of Parquet's hybrid encoding, each of which is one repeated value or groups of eight packed ones. */
function checkRuns(reader: Reader, bits: number, most: number): void {
  for (let seen = 0; seen < most && reader.offset < reader.view.byteLength;) {
    const header = readVarInt(reader) >>> 0;
    const isPacked = header % 2 === 1;
    const count = (header >>> 1) * (isPacked ? 8 : 1);
    seen += count;
    if (seen > most + MAX_PADDING) throw new Error('a run is longer than its page');
    reader.offset += isPacked ? (count * bits) / 8 : Math.ceil(bits / 8);
  }
}

/**
 * DuckDB starts the deltas of an unsigned 32-bit column with a value of 33 bits, and hyparquet drops the wrong one.
 * This writes it again, in its five bytes, as the signed value with the same 32 bits.
 */
export function mendFirstValue(reader: Reader): void {
  for (let i = 0; i < 3; i++) readVarInt(reader);
  const start = reader.offset;
  const first = readZigZagBigInt(reader);
  if (first < 2 ** 31 || reader.offset - start !== 5) return;
  const signed = Number(BigInt.asIntN(32, first));
  const zigzag = (signed << 1) ^ (signed >> 31);
  for (let i = 0; i < 5; i++)
    reader.view.setUint8(start + i, ((zigzag >>> (7 * i)) & 0x7f) | (i < 4 ? 0x80 : 0));
}
