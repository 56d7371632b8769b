// Builds lists, structs and what they hold. Arrow's own builders compile their test for null with `new Function`,
// which a strict Content-Security-Policy forbids.
import { DataType, makeData, type Data } from 'apache-arrow';
import { isRecord, joinBytes } from '../util.js';
import { bitmap, booleanBuilder, fixedWidthBuilder, setBit, type ColumnBuilder } from './arrow-builders.js';

/** Keeps the values as they are until it is finished. */
export function nestedBuilder(type: DataType): ColumnBuilder {
  const all: unknown[] = [];
  return {
    set(start, values) {
      for (let i = 0; i < values.length; i++) all[start + i] = values[i];
    },
    finish: (length) =>
      dataOf(
        type,
        Array.from({ length }, (_, i) => all[i] ?? null),
      ),
  };
}

function dataOf(type: DataType, values: unknown[]): Data {
  const { length } = values;
  if (DataType.isList(type)) {
    const lists = values.map(itemsOf);
    const child = dataOf(type.valueType, lists.flat());
    return makeData({ type, ...validityOf(values), valueOffsets: offsetsOf(lists), child });
  }
  if (DataType.isStruct(type)) {
    const children = type.children.map(({ name, type }) =>
      dataOf(
        type,
        values.map((value) => (isRecord(value) && Object.hasOwn(value, name) ? value[name] : null)),
      ),
    );
    return makeData({ type, ...validityOf(values), children });
  }
  if (DataType.isUtf8(type) || DataType.isBinary(type)) {
    const parts = values.map(bytesOf);
    const props = { ...validityOf(values), valueOffsets: offsetsOf(parts), data: joinBytes(parts) };
    return makeData({ type: type as DataType, ...props });
  }
  const builder = DataType.isBool(type) ? booleanBuilder(length) : fixedWidthBuilder(type, length);
  builder.set(0, values);
  return builder.finish(length);
}

/** A map is a list of its entries. */
function itemsOf(list: unknown): unknown[] {
  if (isRecord(list)) return Object.entries(list).map(([key, value]) => ({ key, value }));
  return Array.from((list ?? []) as ArrayLike<unknown>);
}

const encoder = new TextEncoder();

function bytesOf(value: unknown): Uint8Array {
  return value instanceof Uint8Array ? value : encoder.encode(textOf(value) ?? '');
}

/** Any value as text, with nested ones as JSON. */
export function textOf(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  if (typeof value !== 'object') return String(value);
  return JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : part));
}

function offsetsOf(parts: ArrayLike<unknown>[]): Int32Array {
  const offsets = new Int32Array(parts.length + 1);
  parts.forEach(({ length }, i) => (offsets[i + 1] = offsets[i] + length));
  return offsets;
}

function validityOf(values: unknown[]): { length: number; nullCount: number; nullBitmap: Uint8Array } {
  const nullBitmap = bitmap(values.length);
  let nullCount = 0;
  values.forEach((value, i) => {
    if (value === null || value === undefined) nullCount++;
    else setBit(nullBitmap, i);
  });
  return { length: values.length, nullCount, nullBitmap };
}
