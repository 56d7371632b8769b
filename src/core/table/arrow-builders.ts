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
  type Binary,
  type Data,
  type DataType,
} from 'apache-arrow';
import { BytePool } from './byte-pool.js';
import { MAX_CATEGORIES } from './categories.js';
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

/**
 * How text is stored. A `sorted` dictionary gives categories in the same order as plain strings do. An `ordered` one has
 * them as they were declared, and then as they came.
 */
export type TextForm = 'sorted' | 'ordered' | 'plain';

/** Without a `form`, text goes in a sorted dictionary, unless it turns out to be unique or nearly so. */
export class TextBuilder implements ColumnBuilder {
  readonly pool = new BytePool();
  /** Each row's entry in the pool, or -1. */
  readonly #codes: Int32Array;
  readonly #form?: TextForm;
  #present = 0;

  constructor(capacity: number, form?: TextForm) {
    this.#codes = new Int32Array(capacity).fill(-1);
    this.#form = form;
    if (form === 'plain') this.pool.keepRepeats();
  }

  set(start: number, values: ArrayLike<unknown>): void {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value !== null && value !== undefined) this.setCode(start + i, this.pool.addText(value as string));
    }
  }

  /** Gives a row an entry of the pool. */
  setCode(row: number, code: number): void {
    this.#codes[row] = code;
    this.#present++;
    if (code < MAX_CATEGORIES || this.#form) return;
    // Hardly any value has come twice, or too many are distinct already for a dictionary to save anything.
    if (code > 0.99 * this.#present || 2 * code > this.#codes.length) this.pool.keepRepeats();
  }

  declare(labels: string[]): void {
    if (this.#form === 'ordered') for (const label of labels) this.pool.addText(label);
  }

  finish(length: number): Data {
    const { pool } = this;
    if (pool.keepsRepeats) return this.finishPlain(length, new Utf8());
    const isOrdered = this.#form === 'ordered';
    const labels = isOrdered ? new Int32Array(pool.count).map((_, code) => code) : pool.sortedCodes();
    const places = new Int32Array(labels.length);
    labels.forEach((code, place) => (places[code] = place));
    const codes = this.#codes;
    const data = new Int32Array(length);
    for (let row = 0; row < length; row++) if (codes[row] >= 0) data[row] = places[codes[row]];
    return makeData({
      type: new Dictionary(new Utf8(), new Int32(), null, isOrdered),
      data,
      dictionary: new Vector([makeData({ type: new Utf8(), length: labels.length, ...pool.gather(labels) })]),
      ...this.#validity(length),
    });
  }

  /** Without a dictionary, and as bytes if `type` says so. */
  finishPlain(length: number, type: Utf8 | Binary): Data {
    const buffers = this.pool.gather(this.#codes.subarray(0, length));
    return makeData({ type: type as DataType, ...buffers, ...this.#validity(length) });
  }

  #validity(length: number): { length: number; nullCount: number; nullBitmap: Uint8Array } {
    const codes = this.#codes;
    const nullBitmap = bitmap(length);
    const nullCount = length - this.#present;
    if (nullCount === 0) nullBitmap.fill(255);
    else for (let row = 0; row < length; row++) if (codes[row] >= 0) setBit(nullBitmap, row);
    return { length, nullCount, nullBitmap };
  }
}

export const textBuilder = (capacity: number, form?: TextForm): ColumnBuilder =>
  new TextBuilder(capacity, form);

export function buildTable(
  names: string[],
  builders: Pick<ColumnBuilder, 'finish'>[],
  length: number,
  metadata: { schema?: Metadata; fields?: (Metadata | undefined)[] } = {},
): Table {
  const children = builders.map((builder) => builder.finish(length));
  const fields = names.map((name, i) => new Field(name, children[i].type, true, metadata.fields?.[i]));
  const schema = new Schema(fields, metadata.schema);
  return new Table([new RecordBatch(schema, makeData({ type: new Struct(fields), length, children }))]);
}
