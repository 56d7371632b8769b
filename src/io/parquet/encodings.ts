// The values in a page, as typed arrays. hyparquet's own readers make an object of each, and trust the page's counts.
import { alpDecode } from 'hyparquet/src/alp.js';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { readVarInt, readZigZagBigInt } from 'hyparquet/src/thrift.js';
import type { SchemaElement } from 'hyparquet';
import type { Physical } from '../../core/table/arrow-builders.js';
import { checkColumnBytes } from '../../core/table/byte-pool.js';
import { unsupported } from './footer.js';
import { readerOf, readRuns, shortPage, type Reader } from './runs.js';
import { Scratch } from './scratch.js';

/** Value i lies in `bytes` from `starts[i]` to `ends[i]`. */
export interface ByteArrays {
  length: number;
  bytes: Uint8Array;
  starts: Uint32Array;
  ends: Uint32Array;
}

/** Booleans are bytes of 0 and 1. */
export type Values = Physical | Uint8Array | ByteArrays;

export const NUMBER_ARRAYS = {
  FLOAT: Float32Array,
  DOUBLE: Float64Array,
  INT32: Int32Array,
  INT64: BigInt64Array,
};

export const holdsNumbers = (type = ''): type is keyof typeof NUMBER_ARRAYS =>
  Object.hasOwn(NUMBER_ARRAYS, type);

const alignedNumbers = new Scratch();
const pageIndices = new Scratch();

function widthOf({ type, type_length: length = 0 }: SchemaElement): number {
  if (holdsNumbers(type)) return NUMBER_ARRAYS[type].BYTES_PER_ELEMENT;
  if (type === 'INT96') return 12;
  if (!(length > 0)) throw new Error('a column of fixed width has no width');
  return length;
}

/** Values of one width, from their bytes. */
function fixedValues(bytes: Uint8Array, count: number, element: SchemaElement): Values {
  const width = widthOf(element);
  if (count * width > bytes.length) throw shortPage();
  if (holdsNumbers(element.type)) {
    let aligned = bytes;
    if (bytes.byteOffset % width > 0) {
      aligned = new Uint8Array(alignedNumbers.take(count * width));
      aligned.set(bytes.subarray(0, count * width));
    }
    return new NUMBER_ARRAYS[element.type](aligned.buffer as ArrayBuffer, aligned.byteOffset, count);
  }
  const offsets = new Uint32Array(count + 1).map((_, i) => i * width);
  return { length: count, bytes, starts: offsets, ends: offsets.subarray(1) };
}

function plainByteArrays(bytes: Uint8Array, count: number): ByteArrays {
  if (4 * count > bytes.length) throw shortPage();
  const { view } = readerOf(bytes);
  const starts = new Uint32Array(count);
  const ends = new Uint32Array(count);
  for (let i = 0, end = 0; i < count; i++) {
    starts[i] = end + 4;
    end += 4 + view.getUint32(end, true);
    if (end > bytes.length) throw shortPage();
    ends[i] = end;
  }
  return { length: count, bytes, starts, ends };
}

function plainValues(bytes: Uint8Array, count: number, element: SchemaElement): Values {
  if (element.type === 'BYTE_ARRAY') return plainByteArrays(bytes, count);
  if (element.type !== 'BOOLEAN') return fixedValues(bytes, count, element);
  if (count > 8 * bytes.length) throw shortPage();
  return new Uint8Array(count).map((_, i) => (bytes[i >> 3] >> (i & 7)) & 1);
}

/** BYTE_STREAM_SPLIT has the first bytes of all values, then their second bytes, and so on. */
function joinStreams(bytes: Uint8Array, count: number, width: number): Uint8Array {
  if (count * width > bytes.length) throw shortPage();
  const joined = new Uint8Array(count * width);
  for (let stream = 0, from = 0; stream < width; stream++)
    for (let at = stream; at < joined.length; at += width) joined[at] = bytes[from++];
  return joined;
}

function readDeltas<T extends Int32Array | BigInt64Array>(reader: Reader, output: T): T {
  const header = { ...reader };
  const blockSize = readVarInt(header);
  const parts = readVarInt(header);
  if (!(parts > 0 && blockSize >= parts)) throw new Error('a page has impossible blocks');
  if (readVarInt(header) < output.length) throw shortPage();
  const first = readZigZagBigInt(header);
  deltaBinaryUnpack(reader, output.length, output);
  if (output instanceof Int32Array) {
    // DuckDB starts an unsigned column with a value of 33 bits, of which hyparquet drops the wrong one.
    const error = Number(BigInt.asIntN(32, first)) - output[0];
    for (let i = 0; error !== 0 && i < output.length; i++) output[i] += error;
  }
  return output;
}

/** All lengths come first, and then all bytes. */
function lengthsThenBytes(reader: Reader, bytes: Uint8Array, count: number): ByteArrays {
  const lengths = readDeltas(reader, new Int32Array(count));
  const offsets = new Uint32Array(count + 1);
  offsets[0] = reader.offset;
  for (let i = 0; i < count; i++) {
    if (lengths[i] < 0 || offsets[i] + lengths[i] > bytes.length) throw shortPage();
    offsets[i + 1] = offsets[i] + lengths[i];
  }
  return { length: count, bytes, starts: offsets, ends: offsets.subarray(1) };
}

/** Each value is some of the one before it, and then a suffix. */
function prefixesThenSuffixes(source: Uint8Array, count: number): ByteArrays {
  const reader = readerOf(source);
  const shared = readDeltas(reader, new Int32Array(count));
  const { starts, ends } = lengthsThenBytes(reader, source, count);
  const offsets = new Uint32Array(count + 1);
  for (let i = 0, length = 0; i < count; i++) {
    if (shared[i] < 0 || shared[i] > length)
      throw new Error('a value shares more than the one before it has');
    length = shared[i] + ends[i] - starts[i];
    checkColumnBytes(offsets[i] + length);
    offsets[i + 1] = offsets[i] + length;
  }
  const bytes = new Uint8Array(offsets[count]);
  for (let i = 0, at = 0; i < count; i++) {
    for (let k = 0; k < shared[i]; k++) bytes[at++] = bytes[offsets[i - 1] + k];
    for (let from = starts[i]; from < ends[i]; from++) bytes[at++] = source[from];
  }
  return { length: count, bytes, starts: offsets, ends: offsets.subarray(1) };
}

/** For every encoding but those of dictionaries. The values last until the next page is decoded. */
export function decodeValues(
  bytes: Uint8Array,
  encoding: string,
  count: number,
  element: SchemaElement,
): Values {
  const { type } = element;
  const isBytes = type === 'BYTE_ARRAY' || type === 'FIXED_LEN_BYTE_ARRAY';
  if (encoding === 'PLAIN' || count === 0) return plainValues(bytes, count, element);
  // The runs follow their length.
  if (encoding === 'RLE' && type === 'BOOLEAN') return readRuns(bytes.subarray(4), 1, new Uint8Array(count));
  if (encoding === 'BYTE_STREAM_SPLIT')
    return fixedValues(joinStreams(bytes, count, widthOf(element)), count, element);
  if (encoding === 'DELTA_BINARY_PACKED' && (type === 'INT32' || type === 'INT64'))
    return readDeltas(readerOf(bytes), type === 'INT32' ? new Int32Array(count) : new BigInt64Array(count));
  if (encoding === 'DELTA_LENGTH_BYTE_ARRAY' && isBytes)
    return lengthsThenBytes(readerOf(bytes), bytes, count);
  if (encoding === 'DELTA_BYTE_ARRAY' && isBytes) return prefixesThenSuffixes(bytes, count);
  if (encoding === 'ALP' && (type === 'FLOAT' || type === 'DOUBLE'))
    return alpDecode(readerOf(bytes), count, type) as Physical;
  throw unsupported(`it has a column of ${type} in the encoding ${encoding}`);
}

/** These values last. */
export function decodeDictionary(bytes: Uint8Array, count: number, element: SchemaElement): Values {
  return plainValues(bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes), count, element);
}

/** The places in a dictionary of `size` values that a page refers to. */
export function decodeIndices(bytes: Uint8Array, count: number, size: number): Uint32Array {
  const indices = new Uint32Array(pageIndices.take(4 * count), 0, count);
  if (count === 0) return indices;
  if (!(bytes[0] <= 32)) throw new Error('a page has impossible indices');
  if (bytes[0] > 0) readRuns(bytes.subarray(1), bytes[0], indices);
  else indices.fill(0);
  for (let i = 0; i < count; i++)
    if (indices[i] >= size) throw new Error('a page refers to a value that its dictionary lacks');
  return indices;
}
