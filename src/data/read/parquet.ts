import * as arrow from 'apache-arrow';
import {
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type SchemaElement,
  type SchemaTree,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import {
  booleanBuilder,
  buildTable,
  fixedWidthBuilder,
  textBuilder,
  type ColumnBuilder,
} from './builders.js';
import { onDoubling, type DecodeOptions } from './decoders.js';
import { breathe } from './source.js';

const keep = <T>(value: T): T => value;

// hyparquet's defaults make a Date of every timestamp, which is slow and drops what is below a millisecond.
const PARSERS = {
  timestampFromMilliseconds: keep,
  timestampFromMicroseconds: keep,
  timestampFromNanoseconds: keep,
  dateFromDays: keep,
  jsonFromBytes: (bytes: Uint8Array) => bytes && new TextDecoder().decode(bytes),
};

const TIME_UNITS: Record<string, arrow.TimeUnit> = {
  MILLIS: arrow.TimeUnit.MILLISECOND,
  MICROS: arrow.TimeUnit.MICROSECOND,
  NANOS: arrow.TimeUnit.NANOSECOND,
};

export async function readParquet(bytes: Uint8Array, options: DecodeOptions): Promise<arrow.Table> {
  if (String.fromCharCode(...bytes.subarray(-4)) !== 'PAR1') {
    throw new Error('the Parquet file has no footer, so it was probably cut short.');
  }
  const file = {
    byteLength: bytes.length,
    slice: (start: number, end?: number) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
  const metadata = await parquetMetadataAsync(file, { geoparquet: false });
  const length = Number(metadata.num_rows);
  const columns = parquetSchema(metadata).children;
  const names = columns.map(({ element }) => element.name);
  const builders = columns.map((column) => builderFor(column, length));

  let decoded = 0;
  const decodeColumns = async (
    indexes: number[],
    onGroup?: (rows: number, isLast: boolean) => void,
  ): Promise<void> => {
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      for (const i of indexes) {
        const chunks: { rowStart: number; columnData: ArrayLike<unknown> }[] = [];
        const part = { rowStart, rowEnd, columns: [names[i]] };
        await parquetRead({
          file,
          metadata,
          compressors,
          parsers: PARSERS,
          ...part,
          onChunk: (chunk) => chunks.push(chunk),
        });
        for (const chunk of chunks) builders[i].set(chunk.rowStart, chunk.columnData);
        await breathe(options, (decoded += rowEnd - rowStart), length * names.length);
      }
      onGroup?.(rowEnd, rowEnd === length && indexes.length < names.length);
      rowStart = rowEnd;
    }
  };

  const wanted = [...names.keys()].filter((i) => options.first?.includes(names[i]));
  // The builder of a nested column can be finished only once.
  const early = options.onPartial && wanted.every((i) => !isNested(typeOf(columns[i]))) ? wanted : [];
  if (early.length > 0) {
    const pick = <T>(all: T[]): T[] => early.map((i) => all[i]);
    await decodeColumns(
      early,
      onDoubling((rows) => options.onPartial?.(buildTable(pick(names), pick(builders), rows))),
    );
  }
  await decodeColumns([...names.keys()].filter((i) => !early.includes(i)));
  return buildTable(names, builders, length);
}

const isNested = (type: arrow.DataType): boolean =>
  arrow.DataType.isList(type) || arrow.DataType.isStruct(type) || arrow.DataType.isBinary(type);

function builderFor(column: SchemaTree, length: number): ColumnBuilder {
  const type = typeOf(column);
  if (arrow.DataType.isUtf8(type)) return textBuilder(length);
  if (arrow.DataType.isBool(type)) return booleanBuilder(length);
  if (!isNested(type)) return fixedWidthBuilder(type, length);
  const builder = arrow.makeBuilder({ type, nullValues: [null, undefined] });
  return {
    set(_, values) {
      for (let i = 0; i < values.length; i++) builder.append(values[i] as never);
    },
    finish: () => builder.finish().flush(),
  };
}

function typeOf({ element, children }: SchemaTree): arrow.DataType {
  const field = (child: SchemaTree): arrow.Field => new arrow.Field(child.element.name, typeOf(child), true);
  if (children.length === 0) return leafType(element);
  if (element.converted_type !== 'LIST' && element.logical_type?.type !== 'LIST') {
    return new arrow.Struct(children.map(field));
  }
  const [repeated] = children;
  return new arrow.List(field(repeated.children.length === 1 ? repeated.children[0] : repeated));
}

function leafType({ type, converted_type: converted, logical_type: logical }: SchemaElement): arrow.DataType {
  if (converted === 'DECIMAL') return new arrow.Float64();
  if (converted === 'DATE' || logical?.type === 'DATE') return new arrow.DateDay();
  if (logical?.type === 'TIMESTAMP') {
    return new arrow.Timestamp(TIME_UNITS[logical.unit], logical.isAdjustedToUTC ? 'UTC' : null);
  }
  if (converted?.startsWith('TIMESTAMP_')) return new arrow.Timestamp(TIME_UNITS[converted.slice(10)], 'UTC');
  if (logical?.type === 'FLOAT16') return new arrow.Float32();
  switch (type) {
    case 'BOOLEAN':
      return new arrow.Bool();
    case 'FLOAT':
      return new arrow.Float32();
    case 'DOUBLE':
      return new arrow.Float64();
    case 'INT96':
      return new arrow.TimestampNanosecond();
    case 'INT32':
    case 'INT64': {
      const unsigned = converted?.startsWith('UINT') || (logical?.type === 'INTEGER' && !logical.isSigned);
      const bits =
        logical?.type === 'INTEGER'
          ? logical.bitWidth
          : Number(/INT_?(\d+)/.exec(`${converted} ${type}`)?.[1]);
      return new arrow.Int(!unsigned, bits as 8 | 16 | 32 | 64);
    }
    default:
      return type === 'BYTE_ARRAY' || logical?.type === 'UUID' ? new arrow.Utf8() : new arrow.Binary();
  }
}
