// Reads Arrow buffers directly: toArray() ignores nulls, and get() is too slow for millions of rows.
// Only Arrow's types are imported, so a page that plots typed arrays never loads the library.
import type { Data, DataType } from 'apache-arrow';
import type { Floats } from './numbers.js';
import { DAY } from '../util.js';

/** From the Arrow format's Schema.fbs; Dictionary is the JavaScript library's own. */
export const TypeId = {
  Dictionary: -1,
  Null: 1,
  Int: 2,
  Float: 3,
  Utf8: 5,
  Bool: 6,
  Decimal: 7,
  Date: 8,
  Time: 9,
  Timestamp: 10,
  Interval: 11,
  List: 12,
  Struct: 13,
  Union: 14,
  FixedSizeList: 16,
  Map: 17,
  Duration: 18,
  LargeUtf8: 20,
  LargeList: 21,
  Utf8View: 24,
} as const;

const WORD = 2 ** 32;
/** By Arrow's TimeUnit: seconds, milliseconds, microseconds, nanoseconds. */
const TICKS_PER_MILLISECOND = [0.001, 1, 1000, 1_000_000];

/** With the settings that only some types have. */
export type AnyType = DataType & { unit: number; scale: number; bitWidth: number; timezone?: string | null };

const bitAt = (bytes: Uint8Array, index: number): number => (bytes[index >> 3] >> (index & 7)) & 1;

/** Writes one batch into `out`, with NaN for nulls. A dictionary batch gives its indices. */
export function readFloats(data: Data, out: Floats): void {
  readValues(data, out);
  if (data.nullCount === 0 || !data.nullBitmap?.length) return;
  for (let i = 0; i < data.length; i++) if (!bitAt(data.nullBitmap, data.offset + i)) out[i] = NaN;
}

function readValues(data: Data, out: Floats): void {
  const { length, values } = data;
  const type = data.type as AnyType;
  const typeId: number = type.typeId;
  if (typeId === TypeId.Null) {
    out.fill(NaN);
  } else if (typeId === TypeId.Bool) {
    for (let i = 0; i < length; i++) out[i] = bitAt(values, data.offset + i);
  } else if (typeId === TypeId.Decimal) {
    readDecimals(values, type.bitWidth / 32, type.scale, out);
  } else if (typeId === TypeId.Float && values.BYTES_PER_ELEMENT === 2) {
    for (let i = 0; i < length; i++) out[i] = halfToFloat(values[i]);
  } else {
    const ticks = ticksPerUnit(type);
    if (values instanceof BigInt64Array || values instanceof BigUint64Array)
      readInt64(values, Math.max(ticks, 1), out);
    else out.set(values.subarray(0, length));
    if (ticks < 1) for (let i = 0; i < length; i++) out[i] *= Math.round(1 / ticks);
  }
}

/** Times and durations are counted in milliseconds. */
function ticksPerUnit(type: AnyType): number {
  const typeId: number = type.typeId;
  if (typeId === TypeId.Date) return type.unit === 0 ? 1 / DAY : 1;
  const timed = typeId === TypeId.Timestamp || typeId === TypeId.Time || typeId === TypeId.Duration;
  return timed ? TICKS_PER_MILLISECOND[type.unit] : 1;
}

/** Divides in parts that each fit a float64, so that nanoseconds on a whole millisecond stay on it. */
function readInt64(values: BigInt64Array | BigUint64Array, divisor: number, out: Floats): void {
  const words = new Uint32Array(values.buffer, values.byteOffset, out.length * 2);
  const signed = values instanceof BigInt64Array;
  const wholePerWord = Math.floor(WORD / divisor);
  const restPerWord = WORD % divisor;
  for (let i = 0; i < out.length; i++) {
    const high = signed ? words[2 * i + 1] | 0 : words[2 * i + 1];
    const rest = high * restPerWord + words[2 * i];
    const whole = Math.floor(rest / divisor);
    out[i] = high * wholePerWord + whole + (rest - whole * divisor) / divisor;
  }
}

function readDecimals(words: Uint32Array, stride: number, scale: number, out: Floats): void {
  for (let i = 0; i < out.length; i++) {
    let value = words[(i + 1) * stride - 1] | 0;
    for (let word = stride - 2; word >= 0; word--) value = value * WORD + words[i * stride + word];
    // Only the positive powers of ten are exact.
    out[i] = scale < 0 ? value * 10 ** -scale : value / 10 ** scale;
  }
}

function halfToFloat(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}
