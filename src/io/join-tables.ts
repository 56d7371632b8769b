// The tables of several files as one, with the columns that their folders' names give.
import {
  DataType,
  Field,
  makeData,
  RecordBatch,
  Schema,
  Struct,
  Table,
  type Data,
  type Vector,
} from 'apache-arrow';
import { PixelfoldError, quote } from '../core/errors.js';
import { TextBuilder } from '../core/table/arrow-builders.js';
import { ArrowColumn } from '../core/table/arrow-column.js';
import { matchingNames } from '../core/table/names.js';
import { notIn, partitionsOf, withPartitions } from './partitions.js';
import { nameOf, type FileSource } from './source.js';

/** One dictionary for all files, so that the order of categories does not depend on how the rows are divided. */
function joinText(vectors: Vector[], length: number): Data {
  const { ordered } = new ArrowColumn(vectors[0]);
  const builder = new TextBuilder(length, ordered ? 'ordered' : undefined);
  let start = 0;
  for (const vector of vectors) {
    if (DataType.isDictionary(vector.type)) {
      const { codes, labels } = new ArrowColumn(vector).categories;
      const pooled = labels.map((label) => (label === null ? -1 : builder.pool.addText(String(label))));
      codes.values.forEach((code, row) => code >= 0 && builder.setCode(start + row, pooled[code]));
    } else for (let row = 0; row < vector.length; row++) builder.set(start + row, [vector.get(row)]);
    start += vector.length;
  }
  return builder.finish(length);
}

/** It has the columns of the first file, which the others must have too. */
export function joinTables(loaded: Table[], files: readonly FileSource[]): Table {
  const partitions = partitionsOf(files);
  const tables = loaded.map((table, i) => withPartitions(table, notIn(table, partitions[i])));
  const length = tables.reduce((sum, { numRows }) => sum + numRows, 0);
  const lengths = tables.flatMap(({ batches }) => batches.map(({ numRows }) => numRows));
  const [{ schema: first }] = tables;
  let nextId = Math.max(-1, ...first.dictionaries.keys()) + 1;

  const columns = first.fields.map((field) => {
    const vectors = tables.map((table, i): Vector => {
      const [name] = matchingNames(
        field.name,
        table.schema.fields.map((each) => each.name),
      );
      const vector = table.getChild(name);
      if (vector) return vector;
      throw new PixelfoldError(
        'unknown-column',
        `loadTable: in ${nameOf(files[i])}, there is no column ${quote(field.name)}.`,
      );
    });
    const odd = vectors.findIndex(({ type }) => String(type) !== String(field.type));
    const isText = vectors.every((vector) => new ArrowColumn(vector).type === 'text');
    if (isText && (odd >= 0 || DataType.isDictionary(field.type))) {
      const whole = joinText(vectors, length);
      if (DataType.isDictionary(whole.type)) Object.assign(whole.type, { id: nextId++ });
      let end = 0;
      const chunks = lengths.map((rows) => whole.slice((end += rows) - rows, rows));
      return { field: new Field(field.name, whole.type, true, field.metadata), chunks };
    }
    if (odd < 0)
      return { field: field.clone({ nullable: true }), chunks: vectors.flatMap(({ data }) => data) };
    throw new PixelfoldError(
      'column-type',
      `loadTable: in ${nameOf(files[odd])}, column ${quote(field.name)} is of type ${vectors[odd].type}, but in the first file of type ${field.type}.`,
    );
  });

  const schema = new Schema(
    columns.map(({ field }) => field),
    first.metadata,
  );
  const batches = lengths.map((rows, i) => {
    const children = columns.map(({ chunks }) => chunks[i]);
    return new RecordBatch(schema, makeData({ type: new Struct(schema.fields), length: rows, children }));
  });
  return new Table(schema, batches);
}
