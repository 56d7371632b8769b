// Geometries as an Arrow column of WKB, which is how a table holds those that a file has in no Arrow form.
import { Binary, Field, makeData, RecordBatch, Schema, Struct, Table, type Data } from 'apache-arrow';
import { readGeoJson } from '../../core/geometry/geojson.js';
import type { Part } from '../../core/geometry/parts.js';
import { MULTI, WkbType } from '../../core/geometry/wkb.js';
import { bitmap, setBit } from '../../core/table/arrow-builders.js';
import { EXTENSION, EXTENSION_METADATA, type Metadata } from '../../core/table/metadata.js';
import { checkLimit } from '../limits.js';

/** Takes the rows in order. Those that it is not given are missing. */
export class WkbBuilder {
  readonly #offsets: Int32Array;
  readonly #present: Uint8Array;
  #view = new DataView(new ArrayBuffer(2 ** 12));
  #size = 0;
  #rows = 0;

  constructor(length: number) {
    this.#offsets = new Int32Array(length + 1);
    this.#present = bitmap(length);
  }

  set(row: number, given: Part[]): void {
    const parts = given.flatMap(singleParts);
    if (parts.length === 0) return;
    const [{ kind }] = parts;
    if (parts.length > 1) {
      this.#begin(parts.every((part) => part.kind === kind) ? WkbType[kind] + MULTI : WkbType.collection);
      this.#writeInteger(parts.length);
    }
    for (const part of parts) this.#writePart(part);
    this.#offsets.fill(this.#offsets[this.#rows], this.#rows, row + 1);
    this.#rows = row + 1;
    this.#offsets[this.#rows] = this.#size;
    setBit(this.#present, row);
  }

  finish(): Data {
    return makeData({
      type: new Binary(),
      length: this.#offsets.length - 1,
      nullBitmap: this.#present,
      valueOffsets: this.#offsets.fill(this.#size, this.#rows),
      data: new Uint8Array(this.#view.buffer.slice(0, this.#size)),
    });
  }

  #writePart({ kind, rings }: Part): void {
    this.#begin(WkbType[kind]);
    if (kind === 'polygons') this.#writeInteger(rings.length);
    for (const ring of rings) {
      if (kind !== 'points') this.#writeInteger(ring.length / 2);
      const start = this.#reserve(8 * ring.length);
      ring.forEach((value, i) => this.#view.setFloat64(start + 8 * i, value, true));
    }
  }

  #begin(type: number): void {
    const start = this.#reserve(1);
    this.#view.setUint8(start, 1);
    this.#writeInteger(type);
  }

  #writeInteger(value: number): void {
    const start = this.#reserve(4);
    this.#view.setUint32(start, value, true);
  }

  /** Returns where the new bytes start. */
  #reserve(count: number): number {
    this.#size += count;
    if (this.#size > this.#view.byteLength) {
      checkLimit('geometryBytes', this.#size);
      const larger = new Uint8Array(2 ** Math.ceil(Math.log2(this.#size)));
      larger.set(new Uint8Array(this.#view.buffer));
      this.#view = new DataView(larger.buffer);
    }
    return this.#size - count;
  }
}

/** In WKB, each point and each line is a geometry of its own. */
function singleParts({ kind, rings }: Part): Part[] {
  if (kind === 'polygons') return rings.length > 0 ? [{ kind, rings }] : [];
  if (kind === 'lines') return rings.map((line) => ({ kind, rings: [line] }));
  return rings.flatMap((ring) =>
    Array.from({ length: ring.length / 2 }, (_, i) => ({ kind, rings: [ring.slice(2 * i, 2 * i + 2)] })),
  );
}

export function wkbOfGeoJson(geometries: unknown[]): Data {
  const builder = new WkbBuilder(geometries.length);
  geometries.forEach((geometry, row) => {
    const parts: Part[] = [];
    readGeoJson(
      geometry ?? null,
      (rings, kind) => parts.push({ kind, rings }),
      (problem) => {
        throw new Error(`the geometry in row ${row} ${problem}.`);
      },
    );
    builder.set(row, parts);
  });
  return builder.finish();
}

export function wkbField(name: string, crs: unknown, others: Metadata = new Map()): Field {
  const metadata = new Map(others).set(EXTENSION, 'geoarrow.wkb');
  return new Field(name, new Binary(), true, metadata.set(EXTENSION_METADATA, JSON.stringify({ crs })));
}

/** The table with one more column, or with this in place of the one of its name. */
export function withColumn(table: Table, field: Field, data: Data): Table {
  const old = table.schema.fields;
  const place = old.findIndex(({ name }) => name === field.name);
  const put = <T>(all: readonly T[], item: T): T[] => (place < 0 ? [...all, item] : all.with(place, item));
  const fields = put(old, field);
  // GeoParquet's description would now be wrong.
  const schema = new Schema(fields, new Map([...table.schema.metadata].filter(([key]) => key !== 'geo')));
  const batchOf = (children: Data[], length: number): RecordBatch =>
    new RecordBatch(schema, makeData({ type: new Struct(fields), length, children }));
  if (old.length === 0) return new Table([batchOf([data], data.length)]);
  let start = 0;
  const batches = table.batches.map(({ data: { children, length } }) => {
    const own = length === data.length ? data : data.slice(start, length);
    start += length;
    return batchOf(put(children, own), length);
  });
  return new Table(schema, batches);
}
