// Which Arrow type each Parquet column becomes.
import * as arrow from 'apache-arrow';
import type { SchemaElement, SchemaTree } from 'hyparquet';
import {
  booleanBuilder,
  fixedWidthBuilder,
  orderedTextBuilder,
  textBuilder,
  type ColumnBuilder,
} from '../../core/table/arrow-builders.js';
import { nestedBuilder } from '../../core/table/arrow-nested.js';
import { EXTENSION, type Metadata } from '../../core/table/metadata.js';
import { printableText } from '../../core/table/printable.js';
import { valueTypeOf } from './arrow-schema.js';
import { bytesBuilder, decimalBuilder, int96Builder, validText } from './builders.js';
import { fieldMetadata, isGeoColumn, type Element } from './metadata.js';

const TIME_UNITS: Record<string, arrow.TimeUnit> = {
  MILLIS: arrow.TimeUnit.MILLISECOND,
  MICROS: arrow.TimeUnit.MICROSECOND,
  NANOS: arrow.TimeUnit.NANOSECOND,
};

/** hyparquet knows some types by their old annotation only, and refuses the whole file for others. */
export function annotate(element: Element): void {
  const { logical_type: logical, converted_type: converted } = element;
  if (logical?.type === 'DECIMAL')
    Object.assign(element, { converted_type: 'DECIMAL', scale: logical.scale, precision: logical.precision });
  else if (logical?.type === 'LIST' || logical?.type === 'MAP') element.converted_type = logical.type;
  else if (converted === 'INTERVAL') Object.assign(element, { converted_type: undefined, isInterval: true });
}

const isDecimal = ({ element }: SchemaTree): boolean =>
  element.converted_type === 'DECIMAL' && element.repetition_type !== 'REPEATED';

/** Bytes that the file does not mark as text. Old writers leave text unmarked, so they may still be that. */
function isBytes(column: SchemaTree): boolean {
  const isMarked = column.element.converted_type ?? column.element.logical_type;
  return !isMarked && arrow.DataType.isUtf8(typeOf(column));
}

/** Whether its builder takes the values as they are stored, which hyparquet must then not convert. */
export const isReadRaw = (column: SchemaTree): boolean => isDecimal(column) || isBytes(column);

export const isNested = (column: SchemaTree): boolean => isNestedType(typeOf(column));

const isNestedType = (type: arrow.DataType): boolean =>
  arrow.DataType.isList(type) || arrow.DataType.isStruct(type) || arrow.DataType.isBinary(type);

/** The least that a row of this column takes in memory. */
export function bytesPerRow(column: SchemaTree): number {
  const type = typeOf(column);
  if (arrow.DataType.isBool(type)) return 1 / 8;
  return isNestedType(type) || arrow.DataType.isUtf8(type) ? 4 : type.ArrayType.BYTES_PER_ELEMENT;
}

/** `field` is the column's field in the file's Arrow schema. */
export function builderFor(
  column: SchemaTree,
  length: number,
  file: Metadata,
  field?: arrow.Field,
): ColumnBuilder {
  const original = field?.type;
  const { element } = column;
  const type = typeOf(column, original);
  if (isNestedType(type)) return nestedBuilder(type);
  if (isDecimal(column)) return decimalBuilder(length, element.precision ?? 38, element.scale ?? 0);
  if (isBytes(column)) {
    if (isGeoColumn(element.name, file) || field?.metadata.has(EXTENSION))
      return nestedBuilder(new arrow.Binary());
    return bytesBuilder(length, original ? printableText : validText);
  }
  if (arrow.DataType.isUtf8(type)) {
    const isOrdered = arrow.DataType.isDictionary(original) && original.isOrdered;
    return isOrdered ? orderedTextBuilder(length) : textBuilder(length);
  }
  if (arrow.DataType.isBool(type)) return booleanBuilder(length);
  return element.type === 'INT96' ? int96Builder(length, zoneOf(original)) : fixedWidthBuilder(type, length);
}

function zoneOf(original?: arrow.DataType): string | undefined {
  const type = valueTypeOf(original);
  return (arrow.DataType.isTimestamp(type) && type.timezone) || undefined;
}

function typeOf(column: SchemaTree, original?: arrow.DataType): arrow.DataType {
  const type = itemType(column, valueTypeOf(original));
  // Old writers make a list by marking a field as repeated.
  return column.element.repetition_type === 'REPEATED' ? listOf(type) : type;
}

const listOf = (type: arrow.DataType, name = 'element'): arrow.List =>
  new arrow.List(new arrow.Field(name, type, true));

const fieldOf = (column: SchemaTree, original?: arrow.DataType, name = column.element.name): arrow.Field =>
  new arrow.Field(name, typeOf(column, original), true, fieldMetadata(column.element));

function itemType({ element, children }: SchemaTree, original?: arrow.DataType): arrow.DataType {
  if (children.length === 0) return leafType(element, original);
  const parts = original?.children?.map(({ type }): arrow.DataType => type) ?? [];
  const [repeated] = children;
  if (element.converted_type === 'MAP' && repeated.children.length === 2) {
    // hyparquet gives a map as an object, whose keys are text.
    const key = new arrow.Field('key', new arrow.Utf8(), true);
    return listOf(
      new arrow.Struct([key, fieldOf(repeated.children[1], parts[0]?.children?.[1]?.type, 'value')]),
    );
  }
  if (element.converted_type !== 'LIST' || repeated.children.length > 1)
    return new arrow.Struct(children.map((child, i) => fieldOf(child, parts[i])));
  const [item] = repeated.children;
  return item ? new arrow.List(fieldOf(item, parts[0])) : listOf(itemType(repeated), repeated.element.name);
}

function leafType(element: SchemaElement, original?: arrow.DataType): arrow.DataType {
  const { type, converted_type: converted, logical_type: logical } = element;
  const zone = zoneOf(original) ?? 'UTC';
  if (converted === 'DECIMAL') return new arrow.Float64();
  if (converted === 'DATE' || logical?.type === 'DATE') return new arrow.DateDay();
  if (logical?.type === 'TIMESTAMP') {
    return new arrow.Timestamp(TIME_UNITS[logical.unit], logical.isAdjustedToUTC ? zone : null);
  }
  if (converted?.startsWith('TIMESTAMP_')) return new arrow.Timestamp(TIME_UNITS[converted.slice(10)], zone);
  if (logical?.type === 'TIME' || converted?.startsWith('TIME_')) {
    const unit = logical?.type === 'TIME' ? logical.unit : String(converted).slice(5);
    return new arrow.Time(TIME_UNITS[unit], type === 'INT32' ? 32 : 64);
  }
  if (type === 'INT64' && arrow.DataType.isDuration(original)) return new arrow.Duration(original.unit);
  if (logical?.type === 'GEOMETRY' || logical?.type === 'GEOGRAPHY') return new arrow.Binary();
  if (logical?.type === 'FLOAT16') return new arrow.Float32();
  switch (type) {
    case 'BOOLEAN':
      return new arrow.Bool();
    case 'FLOAT':
      return new arrow.Float32();
    case 'DOUBLE':
      return new arrow.Float64();
    case 'INT96':
      return new arrow.TimestampNanosecond(zoneOf(original));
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
