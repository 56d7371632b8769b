// Collects the values of a column's leaf, a page at a time.
import * as arrow from 'apache-arrow';
import { DEFAULT_PARSERS, parseFloat16 } from 'hyparquet/src/convert.js';
import {
  booleanBuilder,
  fixedWidthBuilder,
  TextBuilder,
  textBuilder,
  type ColumnBuilder,
  type Physical,
  type TextForm,
} from '../../core/table/arrow-builders.js';
import type { BytePool } from '../../core/table/byte-pool.js';
import { printableText, validText } from '../../core/table/printable.js';
import { valueTypeOf } from './arrow-schema.js';
import { decimalBuilder, FLOAT_DIGITS, int96Builder } from './builders.js';
import { holdsNumbers, type ByteArrays, type Values } from './encodings.js';
import { readerOf } from './runs.js';
import { isOrdered, type Leaf, type ParquetColumn } from './schema.js';
import { Scratch } from './scratch.js';
import { leafType } from './types.js';

/** What one page adds to a leaf. */
export interface Batch {
  start: number;
  /** Nulls included. */
  length: number;
  /** 1 for each place that has a value. Without it, all have. */
  present?: Uint8Array;
  /** The values, or with `indices` the dictionary. */
  values: Values;
  indices?: Uint32Array;
}

export interface LeafBuilder {
  add(batch: Batch): void;
  finish(length: number): arrow.Data;
}

const lookedUp = new Scratch();

function lookUp(dictionary: Physical, indices: Uint32Array): Physical {
  const buffer = lookedUp.take(indices.length * dictionary.BYTES_PER_ELEMENT);
  const found = new (dictionary.constructor as Float64ArrayConstructor)(buffer, 0, indices.length);
  // As words, so that one loop serves every type and no bigint is made.
  const from = new Int32Array(dictionary.buffer, dictionary.byteOffset, dictionary.byteLength / 4);
  const to = new Int32Array(buffer, 0, found.byteLength / 4);
  if (found.BYTES_PER_ELEMENT === 4) for (let i = 0; i < indices.length; i++) to[i] = from[indices[i]];
  else {
    for (let i = 0; i < indices.length; i++) {
      to[2 * i] = from[2 * indices[i]];
      to[2 * i + 1] = from[2 * indices[i] + 1];
    }
  }
  return found;
}

const numberLeaf = ({ setNumbers, finish }: ColumnBuilder): LeafBuilder => ({
  add: ({ start, present, values, indices }) =>
    setNumbers?.(start, indices ? lookUp(values as Physical, indices) : (values as Physical), present),
  finish,
});

/** For the rarer types, whose values are converted one by one. */
function convertedLeaf(builder: ColumnBuilder, convert?: (bytes: Uint8Array) => unknown): LeafBuilder {
  const valueAt = (values: Values, i: number): unknown => {
    if (!('starts' in values)) return values[i];
    const bytes = values.bytes.subarray(values.starts[i], values.ends[i]);
    return convert ? convert(bytes) : bytes;
  };
  return {
    add({ start, length, present, values, indices }) {
      const converted = new Array<unknown>(length);
      for (let i = 0, next = 0; i < length; i++)
        if (!present || present[i]) converted[i] = valueAt(values, indices ? indices[next++] : next++);
      builder.set(start, converted);
    },
    finish: (length) => builder.finish(length),
  };
}

type TextOf = (bytes: Uint8Array) => string | undefined;

function holdsText({ bytes, offsets, count }: BytePool, textOf: TextOf): boolean {
  for (let code = 0; code < count; code++) {
    const end = offsets[code + 1];
    let at = offsets[code];
    while (at < end && bytes[at] >= 0x20 && bytes[at] < 0x7f) at++;
    if (at < end && textOf(bytes.subarray(at, end)) === undefined) return false;
  }
  return true;
}

/** `isText` is asked once all values are there. */
function bytesLeaf(
  capacity: number,
  form: TextForm | undefined,
  isText: (pool: BytePool) => boolean,
): LeafBuilder {
  const builder = new TextBuilder(capacity, form);
  const { pool } = builder;
  let dictionary: Values | undefined;
  /** The code of each value of that dictionary, or -1 until a row has it. */
  let codes = new Int32Array();
  return {
    add({ start, length, present, values, indices }) {
      const { bytes, starts, ends } = values as ByteArrays;
      if (indices && values !== dictionary) {
        dictionary = values;
        codes = new Int32Array(values.length).fill(-1);
        if (form === 'ordered') codes = codes.map((_, i) => pool.add(bytes, starts[i], ends[i]));
      }
      for (let i = 0, next = 0; i < length; i++) {
        if (present && !present[i]) continue;
        const index = indices ? indices[next++] : next++;
        let code = indices ? codes[index] : -1;
        if (code < 0) code = pool.add(bytes, starts[index], ends[index]);
        if (indices) codes[index] = code;
        builder.setCode(start + i, code);
      }
    },
    finish: (length) =>
      isText(pool) ? builder.finish(length) : builder.finishPlain(length, new arrow.Binary()),
  };
}

/** Old writers leave text unmarked, so bytes that nothing explains are text if all of them can be. */
function mayBeText({ element }: Leaf, { isGeometry }: ParquetColumn): boolean {
  const isExplained = element.converted_type ?? element.logical_type?.type;
  return element.type === 'BYTE_ARRAY' && !isExplained && !element.isBinary && !isGeometry;
}

/** Whether its values may change the type that it is read as, other than by being unique text. */
export function dependsOnValues(leaf: Leaf, column: ParquetColumn): boolean {
  const { type, converted_type: converted, precision = Infinity } = leaf.element;
  return type === 'INT96' || (converted === 'DECIMAL' && precision > FLOAT_DIGITS) || mayBeText(leaf, column);
}

const JULIAN_EPOCH = 2_440_588n;
const NANOSECONDS_A_DAY = 86_400_000_000_000n;

/** Nanoseconds into the day, and then the Julian day. */
function int96Nanoseconds(bytes: Uint8Array): bigint {
  const { view } = readerOf(bytes);
  return (BigInt(view.getInt32(8, true)) - JULIAN_EPOCH) * NANOSECONDS_A_DAY + view.getBigInt64(0, true);
}

export function leafBuilder(leaf: Leaf, column: ParquetColumn, capacity: number): LeafBuilder {
  const { element, original } = leaf;
  const type = leafType(element, valueTypeOf(original));
  const isNumbers = holdsNumbers(element.type);
  if (element.converted_type === 'DECIMAL') {
    const decimals = decimalBuilder(capacity, element.precision ?? 38, element.scale ?? 0);
    return isNumbers ? numberLeaf(decimals) : convertedLeaf(decimals);
  }
  if (isNumbers) return numberLeaf(fixedWidthBuilder(type, capacity));
  if (element.type === 'BOOLEAN') return convertedLeaf(booleanBuilder(capacity));
  if (element.type === 'INT96')
    return convertedLeaf(int96Builder(capacity, (type as arrow.Timestamp).timezone), int96Nanoseconds);
  if (element.logical_type?.type === 'FLOAT16')
    return convertedLeaf(fixedWidthBuilder(type, capacity), parseFloat16);

  let form = isOrdered(leaf) ? 'ordered' : element.textForm;
  if (column.kind !== 'leaf') form = 'plain';
  if (element.logical_type?.type === 'UUID')
    return convertedLeaf(textBuilder(capacity, form), DEFAULT_PARSERS.uuidFromBytes);
  if (arrow.DataType.isUtf8(type)) return bytesLeaf(capacity, form, () => true);
  if (!mayBeText(leaf, column)) return bytesLeaf(capacity, 'plain', () => false);
  // What was bytes in Arrow too needs more to pass for text.
  return bytesLeaf(capacity, form, (pool) => holdsText(pool, original ? printableText : validText));
}
