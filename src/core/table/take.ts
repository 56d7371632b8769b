// Some of a table's rows as an Arrow table. This needs the Arrow library, so it is loaded on demand.
import {
  Binary,
  DataType,
  Field,
  Float64,
  List,
  makeData,
  makeVector,
  RecordBatch,
  Schema,
  Struct,
  Table as ArrowTable,
  TimestampMillisecond,
  type Data,
  type Vector,
} from 'apache-arrow';
import { ArrowColumn } from './arrow-column.js';
import type { Column } from './column.js';
import { PlainColumn, GatheredColumn, NullableColumn } from './computed.js';
import { listsOf } from './lists.js';
import { longIntegers } from './long-integers.js';
import {
  bitmap,
  booleanBuilder,
  fixedWidthBuilder,
  setBit,
  textBuilder,
  type ColumnBuilder,
} from './arrow-builders.js';
import {
  PARSE_WARNING,
  EXTENSION,
  EXTENSION_METADATA,
  ILLEGIBLE,
  metadataOf,
  PRIMARY_GEOMETRY,
  STORED_TYPE,
} from './metadata.js';
import { nestedBuilder, textOf } from './arrow-nested.js';
import { gather } from './row-map.js';
import type { Table } from './table.js';

const SLICE = 2 ** 14;

/** Arrow's numbers and times keep their types. Text becomes a dictionary unless it is unique, and objects such as GeoJSON their JSON. */
export function takeRows(table: Table, rows: Uint32Array): ArrowTable {
  const children = table.names.map((name) => take(table.column(name, 'filter'), rows));
  const fields = table.names.map((name, i) => {
    const column = table.column(name, 'filter');
    const source = column instanceof GatheredColumn ? column.source : column;
    const { parseWarning, illegible, field } =
      source instanceof ArrowColumn ? source : ({} as Partial<ArrowColumn>);
    const metadata = {
      [EXTENSION]: table.extensions.get(name),
      [EXTENSION_METADATA]: field?.metadata?.get(EXTENSION_METADATA),
      [PRIMARY_GEOMETRY]: field?.metadata?.get(PRIMARY_GEOMETRY),
      [PARSE_WARNING]: parseWarning,
      [ILLEGIBLE]: illegible,
      [STORED_TYPE]: field?.metadata?.get(STORED_TYPE),
    };
    return new Field(name, children[i].type, true, metadataOf(metadata));
  });
  const data = makeData({ type: new Struct(fields), length: rows.length, children });
  return new ArrowTable([new RecordBatch(new Schema(fields), data)]);
}

export const toArrow = (table: Table): ArrowTable => takeRows(table, everyRow(table.length));

function take(column: Column, rows: Uint32Array): Data {
  if (column instanceof GatheredColumn) return takeGathered(column, rows);
  if (column instanceof PlainColumn) return takePlain(column, rows);
  if (column instanceof NullableColumn && column.type === 'number') {
    // NaN stays beneath each null, since Arrow's toArray() ignores nulls.
    const data = new Float64Array(gather(column.values, rows));
    return makeData({
      type: new Float64(),
      data,
      ...validity(rows, (row) => !Number.isNaN(column.values[row])),
    });
  }
  const { length } = rows;
  const build = (builder: ColumnBuilder, valueAt: (row: number) => unknown): Data => {
    // In slices, since the values are objects until they are set.
    for (let start = 0; start < length; start += SLICE)
      builder.set(start, Array.from(rows.subarray(start, start + SLICE), valueAt));
    return builder.finish(length);
  };
  const vector = column instanceof ArrowColumn ? column.vector : undefined;
  if (column.type === 'boolean') return build(booleanBuilder(length), (row) => column.at(row));
  // Text outside a dictionary may be unique, and then has too many categories to list.
  if (column.type === 'text' && !column.ordered && !hasLabels(column))
    return build(textBuilder(length), (row) => column.at(row));
  if (column.type === 'text') {
    const { codes, labels } = column.categories;
    const builder = textBuilder(length, column.ordered ? 'ordered' : undefined);
    builder.declare?.(labels.filter((label) => typeof label === 'string'));
    return build(builder, (row) => labels[codes.values[row]]);
  }
  if (vector && holdsBytes(vector.type)) return build(nestedBuilder(new Binary()), (row) => column.at(row));
  if (vector && DataType.isInterval(vector.type)) return takeFixedWidth(vector, rows);
  if (column.type === 'other')
    return takeNested(column, rows) ?? build(textBuilder(length), (row) => textOf(column.at(row)));
  if (vector && !DataType.isDictionary(vector.type) && !DataType.isNull(vector.type))
    return takeFixedWidth(vector, rows);

  const { values } = column.numbers;
  const present = (convert: (value: number) => unknown) => (row: number) =>
    Number.isNaN(values[row]) ? null : convert(values[row]);
  if (column.type === 'time') {
    const times = fixedWidthBuilder(new TimestampMillisecond(column.meaning.zone), length);
    return build(
      times,
      present((value) => BigInt(Math.floor(value))),
    );
  }
  // A float64 would round the long integers of a BigInt64Array.
  if (rows.some((row) => Math.abs(values[row]) >= 2 ** 53 && typeof column.at(row) === 'bigint'))
    return longIntegers(
      Array.from(rows, (row) => (Number.isNaN(values[row]) ? null : BigInt(column.at(row) as number))),
    );
  return build(fixedWidthBuilder(new Float64(), length), present(Number));
}

const hasLabels = (column: Column): boolean =>
  column instanceof ArrowColumn && DataType.isDictionary(column.vector.type) && !column.illegible;

const everyRow = (length: number): Uint32Array => new Uint32Array(length).map((_, row) => row);

/** If the source column is shorter than the result, it is converted first, and then only numbers or codes are copied. */
function takeGathered({ source, rows: { values } }: GatheredColumn, own: Uint32Array): Data {
  const rows = new Uint32Array(own.length);
  for (let i = 0; i < rows.length; i++) rows[i] = values[own[i]];
  if (source.type === 'boolean' || source.type === 'other' || source.length >= rows.length)
    return take(source, rows);
  const whole = take(source, everyRow(source.length));
  const { type, stride, dictionary, nullCount, values: words } = whole;
  if (DataType.isUtf8(type)) return take(source, rows);
  const data = new words.constructor(rows.length * stride);
  for (let word = 0; word < stride; word++)
    for (let i = 0; i < rows.length; i++) data[i * stride + word] = words[rows[i] * stride + word];
  const present = nullCount > 0 ? validity(rows, (row) => whole.getValid(row)) : { length: rows.length };
  const buffers = { type, data, dictionary, ...present };
  return makeData(buffers);
}

function takePlain({ values }: PlainColumn, rows: Uint32Array): Data {
  const taken = new (values.constructor as Float64ArrayConstructor)(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]];
  return makeVector(taken).data[0];
}

const holdsBytes = (type: DataType): boolean =>
  [DataType.isBinary, DataType.isLargeBinary, DataType.isFixedSizeBinary, DataType.isBinaryView].some((is) =>
    is(DataType.isDictionary(type) ? type.dictionary : type),
  );

function validity(
  rows: Uint32Array,
  isValid: (row: number) => boolean,
): { length: number; nullBitmap: Uint8Array } {
  const nullBitmap = bitmap(rows.length);
  rows.forEach((row, i) => isValid(row) && setBit(nullBitmap, i));
  return { length: rows.length, nullBitmap };
}

/** Rows mostly ascend, so the search for a row's batch begins at the last one. */
function takeFixedWidth(vector: Vector, rows: Uint32Array): Data {
  const { stride, type } = vector;
  const data = new type.ArrayType(rows.length * stride);
  let batch = 0;
  let start = 0;
  let i = 0;
  const copy = (row: number): boolean => {
    while (row < start) start -= vector.data[--batch].length;
    while (row >= start + vector.data[batch].length) start += vector.data[batch++].length;
    const source = vector.data[batch];
    for (let word = 0; word < stride; word++) data[i++] = source.values[(row - start) * stride + word];
    return source.getValid(row - start);
  };
  return makeData({ type, data, ...validity(rows, copy) } as Parameters<typeof makeData>[0]);
}

function takeNested(column: Column, rows: Uint32Array): Data | undefined {
  const vector = column instanceof ArrowColumn ? column.vector : undefined;
  const present = validity(rows, (row) => (vector ? vector.isValid(row) : column.at(row) !== null));
  if (vector && DataType.isStruct(vector.type)) {
    const members = vector.type.children as Field[];
    const children = members.map((_, i) => take(new ArrowColumn(vector.getChildAt(i) as Vector), rows));
    const type = new Struct(
      members.map(({ name, metadata }, i) => new Field(name, children[i].type, true, metadata)),
    );
    return makeData({ type, children, ...present });
  }
  const lists = listsOf(column);
  if (!lists) return undefined;
  const valueOffsets = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (valueOffsets[i + 1] = valueOffsets[i] + lists.ends[row] - lists.starts[row]));
  const items = new Uint32Array(valueOffsets[rows.length]);
  rows.forEach((row, i) => {
    for (let k = valueOffsets[i]; k < valueOffsets[i + 1]; k++)
      items[k] = lists.starts[row] + k - valueOffsets[i];
  });
  const child = take(lists.items, items);
  return makeData({
    type: new List(new Field('item', child.type, true, vector?.type.children[0].metadata)),
    valueOffsets,
    child,
    ...present,
  });
}
