// Which Arrow type each Parquet column becomes.
import * as arrow from 'apache-arrow';
import type { SchemaElement, SchemaTree } from 'hyparquet';
import {
  booleanBuilder,
  fixedWidthBuilder,
  textBuilder,
  type ColumnBuilder,
} from '../../core/table/arrow-builders.js';
import { nestedBuilder } from '../../core/table/arrow-nested.js';

const TIME_UNITS: Record<string, arrow.TimeUnit> = {
  MILLIS: arrow.TimeUnit.MILLISECOND,
  MICROS: arrow.TimeUnit.MICROSECOND,
  NANOS: arrow.TimeUnit.NANOSECOND,
};

/** hyparquet knows some types by their old annotation only, and refuses the whole file for others. */
export function annotate(element: SchemaElement): void {
  const { logical_type: logical, converted_type: converted } = element;
  if (logical?.type === 'DECIMAL')
    Object.assign(element, { converted_type: 'DECIMAL', scale: logical.scale });
  else if (logical?.type === 'LIST' || logical?.type === 'MAP') element.converted_type = logical.type;
  else if (converted === 'INTERVAL') element.converted_type = undefined;
}

export const isNested = (column: SchemaTree): boolean => isNestedType(typeOf(column));

const isNestedType = (type: arrow.DataType): boolean =>
  arrow.DataType.isList(type) || arrow.DataType.isStruct(type) || arrow.DataType.isBinary(type);

/** The least that a row of this column takes in memory. */
export function bytesPerRow(column: SchemaTree): number {
  const type = typeOf(column);
  if (arrow.DataType.isBool(type)) return 1 / 8;
  return isNestedType(type) || arrow.DataType.isUtf8(type) ? 4 : type.ArrayType.BYTES_PER_ELEMENT;
}

export function builderFor(column: SchemaTree, length: number): ColumnBuilder {
  const type = typeOf(column);
  if (isNestedType(type)) return nestedBuilder(type);
  if (arrow.DataType.isUtf8(type)) return textBuilder(length);
  if (arrow.DataType.isBool(type)) return booleanBuilder(length);
  return column.element.type === 'INT96' ? int96Builder(length) : fixedWidthBuilder(type, length);
}

/** Nanoseconds in 64 bits reach only from 1677 to 2262, and 9999-12-31 is a common stand-in for "never". */
function int96Builder(length: number): ColumnBuilder {
  const nanoseconds = fixedWidthBuilder(new arrow.TimestampNanosecond(), length);
  const microseconds = fixedWidthBuilder(new arrow.TimestampMicrosecond(), length);
  let overflows = false;
  return {
    set(start, values) {
      const times = Array.from(values as ArrayLike<bigint | null | undefined>);
      overflows ||= times.some((time) => time && BigInt.asIntN(64, time) !== time);
      nanoseconds.set(start, times);
      microseconds.set(
        start,
        times.map((time) => time && time / 1000n),
      );
    },
    finish: (rows) => (overflows ? microseconds : nanoseconds).finish(rows),
  };
}

function typeOf(column: SchemaTree): arrow.DataType {
  const type = itemType(column);
  // Old writers make a list by marking a field as repeated.
  return column.element.repetition_type === 'REPEATED' ? listOf(type) : type;
}

const listOf = (type: arrow.DataType, name = 'element'): arrow.List =>
  new arrow.List(new arrow.Field(name, type, true));

function itemType({ element, children }: SchemaTree): arrow.DataType {
  const field = (child: SchemaTree): arrow.Field => new arrow.Field(child.element.name, typeOf(child), true);
  if (children.length === 0) return leafType(element);
  const [repeated] = children;
  if (element.converted_type === 'MAP' && repeated.children.length === 2) {
    // hyparquet gives a map as an object, whose keys are text.
    const key = new arrow.Field('key', new arrow.Utf8(), true);
    return listOf(new arrow.Struct([key, new arrow.Field('value', typeOf(repeated.children[1]), true)]));
  }
  if (element.converted_type !== 'LIST' || repeated.children.length > 1)
    return new arrow.Struct(children.map(field));
  const [item] = repeated.children;
  return item ? listOf(typeOf(item), item.element.name) : listOf(itemType(repeated), repeated.element.name);
}

function leafType({ type, converted_type: converted, logical_type: logical }: SchemaElement): arrow.DataType {
  if (converted === 'DECIMAL') return new arrow.Float64();
  if (converted === 'DATE' || logical?.type === 'DATE') return new arrow.DateDay();
  if (logical?.type === 'TIMESTAMP') {
    return new arrow.Timestamp(TIME_UNITS[logical.unit], logical.isAdjustedToUTC ? 'UTC' : null);
  }
  if (converted?.startsWith('TIMESTAMP_')) return new arrow.Timestamp(TIME_UNITS[converted.slice(10)], 'UTC');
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
