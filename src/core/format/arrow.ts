// A value of any Arrow type as text, from the bits that the vector holds.
import type { Data, Field, Union, Vector } from 'apache-arrow';
import type { TimeZone } from '../options/time-zone.js';
import { floatsOf, meaningOf } from '../table/arrow-column.js';
import { TypeId, type AnyType } from '../table/arrow-floats.js';
import { EXTENSION, STORED_TYPE } from '../table/metadata.js';
import { printableText } from '../table/printable.js';
import { formatStored, MISSING } from './numbers.js';
import { formatClock, formatDuration, formatInstant, zoneFor } from './times.js';
import { formatValue, MAX_TEXT } from './values.js';

/** By Arrow's TimeUnit. */
const NANOSECONDS = [1_000_000_000n, 1_000_000n, 1000n, 1n];
/** A list is cut after the item that makes it longer than this. */
const MAX_LIST = 48;

/** A vector of one row, and its only batch. */
function sliceAt(vector: Vector, row: number): { one: Vector; data: Data } {
  const one = vector.slice(row, row + 1);
  return { one, data: one.data.find(({ length }) => length > 0) as Data };
}

/** The integer that is stored for an integer, a time or a decimal, which a float may have rounded. */
export function storedInteger(vector: Vector, row: number): bigint | undefined {
  const { values, type } = sliceAt(vector, row).data;
  if (type.typeId === TypeId.Decimal) return decimalOf(values, (type as AnyType).bitWidth);
  return type.typeId !== TypeId.Dictionary && typeof values?.[0] === 'bigint' ? values[0] : undefined;
}

export function formatArrow(vector: Vector, row: number, field?: Field, zone?: TimeZone): string {
  const { one, data } = sliceAt(vector, row);
  const type = data.type as AnyType;
  const typeId: number = type.typeId;
  const { values } = data;
  const child = (index: number, at: number): string =>
    formatArrow(one.getChildAt(index) as Vector, at, type.children[index], zone);
  if (typeId === TypeId.Union) {
    const index = (data.type as Union).typeIdToChildIndex[data.typeIds[0]];
    return child(index, data.valueOffsets?.[0] ?? 0);
  }
  if (typeId === TypeId.Null || !data.getValid(0)) return MISSING;
  const stored = field?.metadata?.get(STORED_TYPE);
  switch (typeId) {
    case TypeId.Dictionary:
      return formatArrow(data.dictionary as Vector, Number(values[0]), field, zone);
    case TypeId.Int:
      return Math.abs(Number(values[0])) < 1e15 ? formatStored(Number(values[0])) : String(values[0]);
    case TypeId.Float:
      return formatFloat(floatsOf(one)[0], values.BYTES_PER_ELEMENT === 2 ? 'float16' : stored);
    case TypeId.Decimal:
      return formatDecimal(decimalOf(values, type.bitWidth), type.scale);
    case TypeId.Date:
      return formatValue(new Date(floatsOf(one)[0]));
    case TypeId.Timestamp:
      return formatInstant(values[0] * NANOSECONDS[type.unit], zoneFor(meaningOf(type), zone));
    case TypeId.Time:
      return formatClock(BigInt(values[0]) * NANOSECONDS[type.unit]);
    case TypeId.Duration:
      return formatDuration(values[0] * NANOSECONDS[type.unit]);
    case TypeId.Interval:
      return formatArrowInterval(values, type.unit);
    case TypeId.Struct:
      return formatItems('{}', type.children.length, (i) => `${type.children[i].name}: ${child(i, 0)}`);
    case TypeId.Map:
      return formatEntries(
        (one.getChildAt(0) as Vector).slice(data.valueOffsets[0], data.valueOffsets[1]),
        zone,
      );
    case TypeId.List:
    case TypeId.LargeList:
    case TypeId.FixedSizeList: {
      const items: Vector = one.get(0);
      // Parquet's maps are read as lists of their entries.
      if (String(items.type.children?.map(({ name }: Field) => name)) === 'key,value')
        return formatEntries(items, zone);
      return formatItems('[]', items.length, (i) => formatArrow(items, i, type.children[0], zone));
    }
  }
  const value: unknown = one.get(0);
  if (!(value instanceof Uint8Array)) return formatValue(value);
  if (field?.metadata?.get(EXTENSION) === 'arrow.uuid')
    return hexOf(value).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  if (stored !== 'interval') return formatBytes(value);
  const [months, days, milliseconds] = new Uint32Array(new Uint8Array(value).buffer);
  return formatInterval(months, days, BigInt(milliseconds) * NANOSECONDS[1]);
}

export function formatItems(brackets: '[]' | '{}', count: number, format: (index: number) => string): string {
  const items: string[] = [];
  while (items.length < count && items.join(', ').length <= MAX_LIST) items.push(format(items.length));
  if (items.length < count) items.push('…');
  return `${brackets[0]}${items.join(', ')}${brackets[1]}`;
}

function formatEntries(entries: Vector, zone?: TimeZone): string {
  const part = (index: number, row: number): string =>
    formatArrow(entries.getChildAt(index) as Vector, row, entries.type.children[index], zone);
  return formatItems('{}', entries.length, (row) => `${part(0, row)}: ${part(1, row)}`);
}

const hexOf = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

/** As text if that is what they hold, or else in hexadecimal. */
export function formatBytes(bytes: Uint8Array): string {
  const text = printableText(bytes)?.slice(0, MAX_TEXT);
  return text ?? `0x${hexOf(bytes.subarray(0, 32))}${bytes.length > 32 ? '…' : ''}`;
}

/** `stored` is the type that the file had, if it was read as a wider float. */
function formatFloat(value: number, stored = ''): string {
  if (!Number.isFinite(value)) return formatStored(value);
  if (stored.startsWith('decimal:')) {
    const scale = Number(stored.slice('decimal:'.length));
    return formatDecimal(BigInt(Math.round(value * 10 ** scale)), scale);
  }
  if (stored !== 'float16' || Number.isInteger(value)) return formatStored(value);
  // The fewest digits that tell this half from its neighbours.
  const gap = 2 ** Math.max(Math.ceil(Math.log2(Math.abs(value))) - 11, -24);
  let digits = 1;
  while (Math.abs(Number(value.toPrecision(digits)) - value) >= gap / 2) digits++;
  return formatStored(Number(value.toPrecision(digits)));
}

function decimalOf(words: Uint32Array, bits: number): bigint {
  const whole = words.subarray(0, bits / 32).reduceRight((sum, word) => (sum << 32n) + BigInt(word), 0n);
  return BigInt.asIntN(bits, whole);
}

/** With all the places that its type has. */
function formatDecimal(unscaled: bigint, scale: number): string {
  if (unscaled < 0n) return `−${formatDecimal(-unscaled, scale)}`;
  const unit = 10n ** BigInt(Math.abs(scale));
  const whole = scale < 0 ? unscaled * unit : unscaled / unit;
  const shown = whole < 1e15 ? formatStored(Number(whole)) : String(whole);
  return scale > 0 ? `${shown}.${String(unscaled % unit).padStart(scale, '0')}` : shown;
}

/** Its units are months; days and milliseconds; or months, days and nanoseconds. */
function formatArrowInterval(words: Int32Array, unit: number): string {
  if (unit === 0) return formatInterval(words[0], 0, 0n);
  if (unit === 1) return formatInterval(0, words[0], BigInt(words[1]) * NANOSECONDS[1]);
  return formatInterval(words[0], words[1], (BigInt(words[3]) << 32n) + BigInt(words[2] >>> 0));
}

function formatInterval(months: number, days: number, nanoseconds: bigint): string {
  const parts = [months && `${formatStored(months)} mo`, days && `${formatStored(days)} d`].filter(Boolean);
  if (nanoseconds !== 0n || parts.length === 0) parts.push(formatDuration(nanoseconds));
  return parts.join(' ');
}
