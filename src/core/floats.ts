// Exact facts about floats.

const float64 = new Float64Array(1);
const bits64 = new BigInt64Array(float64.buffer);
const float32 = new Float32Array(1);
const bits32 = new Int32Array(float32.buffer);

/** The next float64 below a value, or with a `side` of 1 above it. With it a closed range can leave that value out. */
export function nextTo(value: number, side: -1 | 1): number {
  if (value === 0) return side * Number.MIN_VALUE;
  const float = Float64Array.of(value);
  new BigInt64Array(float.buffer)[0] += BigInt(side * Math.sign(value));
  return float[0];
}

/** The lowest float32 that is not below a value. */
export function ceilToFloat32(value: number): number {
  float32[0] = value;
  if (float32[0] < value) bits32[0] += value > 0 ? 1 : -1;
  return float32[0];
}

/** A finite float64's magnitude as digits × 2^exponent, as lib/float-bits.wgsl splits it. */
export function exponentOf(value: number): number {
  float64[0] = Math.abs(value);
  return Math.max(Number(bits64[0] >> 52n), 1) - 1075;
}
