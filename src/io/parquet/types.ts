// Which Arrow type each leaf of a Parquet column becomes.
import * as arrow from 'apache-arrow';
import type { SchemaElement } from 'hyparquet';

const TIME_UNITS: Record<string, arrow.TimeUnit> = {
  MILLIS: arrow.TimeUnit.MILLISECOND,
  MICROS: arrow.TimeUnit.MICROSECOND,
  NANOS: arrow.TimeUnit.NANOSECOND,
};

const isMarkedText = ({ type, converted_type: converted, logical_type: logical }: SchemaElement): boolean =>
  type === 'BYTE_ARRAY' && /^(UTF8|STRING|ENUM|JSON)$/.test(converted ?? logical?.type ?? '');

const zoneOf = (original?: arrow.DataType): string | undefined =>
  (arrow.DataType.isTimestamp(original) && original.timezone) || undefined;

/** `original` is the leaf's type in the file's Arrow schema. */
export function leafType(element: SchemaElement, original?: arrow.DataType): arrow.DataType {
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
      return isMarkedText(element) || logical?.type === 'UUID' ? new arrow.Utf8() : new arrow.Binary();
  }
}
