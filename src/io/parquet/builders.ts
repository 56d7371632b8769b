// Columns whose Arrow type depends on the values that they turn out to hold.
import * as arrow from 'apache-arrow';
import { parseDecimal } from 'hyparquet/src/convert.js';
import { fixedWidthBuilder, textBuilder, type ColumnBuilder } from '../../core/table/arrow-builders.js';
import { nestedBuilder } from '../../core/table/arrow-nested.js';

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

const strictDecoder = new TextDecoder('utf-8', { fatal: true });

/** The text that some bytes hold, unless they are no UTF-8 or have a NUL, as all WKB has. */
export function validText(bytes: Uint8Array): string | undefined {
  try {
    return bytes.includes(0) ? undefined : strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Text if every value is, as it often is in a column of bytes. */
export function bytesBuilder(
  length: number,
  textOf: (bytes: Uint8Array) => string | undefined,
): ColumnBuilder {
  const bytes = nestedBuilder(new arrow.Binary());
  let text: ColumnBuilder | undefined = textBuilder(length);
  return {
    set(start, values) {
      bytes.set(start, values);
      if (!text) return;
      const decoded = Array.from(values, (value) => (value instanceof Uint8Array ? textOf(value) : null));
      if (decoded.includes(undefined)) text = undefined;
      else text.set(start, decoded);
    },
    finish: (rows) => (text ?? bytes).finish(rows),
  };
}

/** A float64 gives back any number of 15 digits. */
const MOST_IN_FLOAT = 1e15;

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
  return {
    set(start, values) {
      const floats = Array.from(values as ArrayLike<Unscaled | null | undefined>, (value, i) => {
        if (value === null || value === undefined) return null;
        const float = value instanceof Uint8Array ? parseDecimal(value) : Number(value);
        if (Math.abs(float) >= MOST_IN_FLOAT)
          store((words ??= new Uint32Array(length * stride)), start + i, integerOf(value));
        return float;
      });
      unscaled.set(start, floats);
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
