// Arithmetic for inner loops.

const POWERS = Float64Array.from({ length: 2001 }, (_, i) => 2 ** (i - 1000));

/** value × 2^exponent. In two steps, since the power alone may be out of range. */
export function timesPower(value: number, exponent: number): number {
  return value * POWERS[1000 + (exponent >> 1)] * POWERS[1000 + exponent - (exponent >> 1)];
}

const bits = new DataView(new ArrayBuffer(8));

/** An exponent whose power of two is above a value's magnitude: the least one, except near zero. */
export function exponentAbove(value: number): number {
  bits.setFloat64(0, value);
  return ((bits.getUint16(0) >> 4) & 0x7ff) - 1022;
}

// Without a branch, which a processor would often guess wrongly. For integers less than 2^31 apart.
export const lesser = (a: number, b: number): number => (b + ((a - b) & ((a - b) >> 31))) | 0;
export const greater = (a: number, b: number): number => (a - ((a - b) & ((a - b) >> 31))) | 0;
