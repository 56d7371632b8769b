// Arrow's own builders take a call and several checks for each value. These fill typed arrays directly.
import {
  Bool,
  Dictionary,
  Field,
  Int32,
  makeData,
  RecordBatch,
  Schema,
  Struct,
  Table,
  Utf8,
  Vector,
  type Data,
  type DataType,
} from 'apache-arrow';
import { Encoder } from './categories.js';
import type { Metadata } from './metadata.js';

export type Physical = Float32Array | Float64Array | Int32Array | BigInt64Array;

/** Collects a column in parts, in any order, up to a known capacity. Rows that are never set are null. */
export interface ColumnBuilder {
  set(start: number, values: ArrayLike<unknown>): void;
  /** A quicker way for numbers, which have no nulls among them. `present` then says which rows they belong to. */
  setNumbers?(start: number, values: Physical, present?: Uint8Array): void;
  /** For categories that have an order: names them in that order, before the rows that have them. */
  declare?(labels: string[]): void;
  /** The first `length` rows, which must be all that have been set. More may be set afterwards. */
  finish(length: number): Data;
}

export function setBit(bytes: Uint8Array, index: number): void {
  bytes[index >> 3] |= 1 << (index & 7);
}

export const bitmap = (length: number): Uint8Array => new Uint8Array(Math.ceil(length / 64) * 8);

function nullable(
  capacity: number,
  store: (row: number, value: unknown) => void,
  props: () => object,
): ColumnBuilder & { markPresent(start: number, end: number): void } {
  const nullBitmap = bitmap(capacity);
  let present = 0;
  return {
    set(start, values) {
      for (let i = 0; i < values.length; i++) {
        const value = values[i];
        if (value === null || value === undefined) continue;
        store(start + i, value);
        setBit(nullBitmap, start + i);
        present++;
      }
    },
    markPresent(start, end) {
      present += end - start;
      for (; start < end && start % 8 > 0; start++) setBit(nullBitmap, start);
      for (; start < end && end % 8 > 0; end--) setBit(nullBitmap, end - 1);
      nullBitmap.fill(255, start >> 3, end >> 3);
    },
    finish: (length) =>
      makeData({ length, nullCount: length - present, nullBitmap, ...props() } as Parameters<
        typeof makeData
      >[0]),
  };
}

/** Numbers, dates and timestamps, given in the type's own unit. */
export function fixedWidthBuilder(type: DataType, capacity: number): ColumnBuilder {
  const data: unknown[] & { set(values: Physical, at: number): void } = new type.ArrayType(capacity);
  const { set, finish, markPresent } = nullable(
    capacity,
    (row, value) => (data[row] = value),
    () => ({ type, data }),
  );
  return {
    set,
    finish,
    setNumbers(start, values, present) {
      if (!present) {
        data.set(values, start);
        return markPresent(start, start + values.length);
      }
      for (let i = 0, next = 0; i < present.length; i++) {
        if (!present[i]) continue;
        data[start + i] = values[next++];
        markPresent(start + i, start + i + 1);
      }
    },
  };
}

export function booleanBuilder(capacity: number): ColumnBuilder {
  const data = bitmap(capacity);
  return nullable(
    capacity,
    (row, value) => value && setBit(data, row),
    () => ({ type: new Bool(), data }),
  );
}

/** Text in an ordered dictionary. Any that `declare` has not named follows, in the order of its first row. */
export function orderedTextBuilder(capacity: number): ColumnBuilder {
  const encoder = new Encoder<string>();
  const data = new Int32Array(capacity);
  const builder = nullable(
    capacity,
    (row, value) => (data[row] = encoder.encode(value as string)),
    () => ({
      type: new Dictionary(new Utf8(), new Int32(), null, true),
      data,
      dictionary: utf8Vector(encoder.labels),
    }),
  );
  return { ...builder, declare: (labels) => labels.forEach((label) => encoder.encode(label)) };
}

/** Text goes in a dictionary. It is sorted, so categories come in the same order as from plain strings. */
export function textBuilder(capacity: number): ColumnBuilder {
  const encoder = new Encoder<string>();
  const data = new Int32Array(capacity);
  return nullable(
    capacity,
    (row, value) => (data[row] = encoder.encode(value as string)),
    () => {
      const { labels, places } = encoder.sorted();
      return {
        type: new Dictionary(new Utf8(), new Int32()),
        data: data.map((code) => places[code]),
        dictionary: utf8Vector(labels),
      };
    },
  );
}

function utf8Vector(labels: string[]): Vector {
  const encoder = new TextEncoder();
  const room = new Uint8Array(labels.reduce((sum, label) => sum + label.length * 3, 0));
  const valueOffsets = new Int32Array(labels.length + 1);
  labels.forEach((label, i) => {
    valueOffsets[i + 1] = valueOffsets[i] + encoder.encodeInto(label, room.subarray(valueOffsets[i])).written;
  });
  const data = room.slice(0, valueOffsets[labels.length]);
  return new Vector([makeData({ type: new Utf8(), length: labels.length, valueOffsets, data })]);
}

export function buildTable(
  names: string[],
  builders: ColumnBuilder[],
  length: number,
  metadata: { schema?: Metadata; fields?: (Metadata | undefined)[] } = {},
): Table {
  const children = builders.map((builder) => builder.finish(length));
  const fields = names.map((name, i) => new Field(name, children[i].type, true, metadata.fields?.[i]));
  const schema = new Schema(fields, metadata.schema);
  return new Table([new RecordBatch(schema, makeData({ type: new Struct(fields), length, children }))]);
}
