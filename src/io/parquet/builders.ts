// Columns whose Arrow type depends on the values that they turn out to hold.
import * as arrow from 'apache-arrow';
import { parseDecimal } from 'hyparquet/src/convert.js';
import { fixedWidthBuilder, type ColumnBuilder } from '../../core/table/arrow-builders.js';

/** Nanoseconds in 64 bits reach only from 1677 to 2262, and 9999-12-31 is a common stand-in for "never". */
export function int96Builder(length: number, zone?: string | null): ColumnBuilder {
  const nanoseconds = fixedWidthBuilder(new arrow.TimestampNanosecond(zone), length);
  const microseconds = fixedWidthBuilder(new arrow.TimestampMicrosecond(zone), length);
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

/** A float64 gives back any number of this many digits. */
export const FLOAT_DIGITS = 15;
const MOST_IN_FLOAT = 10 ** FLOAT_DIGITS;

type Unscaled = Uint8Array | bigint | number;

function integerOf(value: Unscaled): bigint {
  if (!(value instanceof Uint8Array)) return BigInt(value);
  return BigInt.asIntN(
    8 * value.length,
    value.reduce((sum, byte) => (sum << 8n) + BigInt(byte), 0n),
  );
}

/** Takes unscaled integers. It gives float64, unless that would lose a digit of some value. */
export function decimalBuilder(length: number, precision: number, scale: number): ColumnBuilder {
  const unscaled = fixedWidthBuilder(new arrow.Float64(), length);
  const type = new arrow.Decimal(scale, precision, precision > 38 ? 256 : 128);
  const stride = type.bitWidth / 32;
  /** Made at the first long value. It holds only the long ones until it is finished. */
  let words: Uint32Array | undefined;
  const store = (into: Uint32Array, row: number, value: bigint): void => {
    for (let word = 0; word < stride; word++, value >>= 32n)
      into[row * stride + word] = Number(value & 0xffffffffn);
  };
  const storeLong = (row: number, value: Unscaled): void =>
    store((words ??= new Uint32Array(length * stride)), row, integerOf(value));
  return {
    set(start, values) {
      const floats = Array.from(values as ArrayLike<Unscaled | null | undefined>, (value, i) => {
        if (value === null || value === undefined) return null;
        const float = value instanceof Uint8Array ? parseDecimal(value) : Number(value);
        if (Math.abs(float) >= MOST_IN_FLOAT) storeLong(start + i, value);
        return float;
      });
      unscaled.set(start, floats);
    },
    setNumbers(start, values, present) {
      const floats = new Float64Array(values.length);
      if (values instanceof BigInt64Array) {
        const halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
        for (let i = 0; i < floats.length; i++)
          floats[i] = halves[2 * i + 1] * 2 ** 32 + (halves[2 * i] >>> 0);
      } else floats.set(values);
      unscaled.setNumbers?.(start, floats, present);
      for (let i = 0, row = 0; i < floats.length; i++, row++) {
        while (present?.[row] === 0) row++;
        if (Math.abs(floats[i]) >= MOST_IN_FLOAT) storeLong(start + row, values[i]);
      }
    },
    finish(rows) {
      const { values, nullBitmap, nullCount } = unscaled.finish(rows);
      const floats: Float64Array = values.subarray(0, rows);
      const validity = { length: rows, nullBitmap, nullCount };
      if (!words) {
        const factor = 10 ** scale;
        return arrow.makeData({
          type: new arrow.Float64(),
          data: floats.map((value) => value / factor),
          ...validity,
        });
      }
      for (let row = 0; row < rows; row++)
        if (Math.abs(floats[row]) < MOST_IN_FLOAT) store(words, row, BigInt(floats[row]));
      return arrow.makeData({ type, data: words, ...validity });
    },
  };
}
