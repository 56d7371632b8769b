// Float64 arithmetic in integers. WGSL has no f64, and pairs of f32 collapse where compilers reassociate.

#include "lib/float-bits.wgsl"

// A finite number, digits × 2^exponent, where digits is zero or has its top bit set. The 11 bits beyond
// float64's 53 guard the rounding, and the lowest is set whenever anything was dropped. So one operation on
// float64 values, once rounded, gives exactly what a CPU gives.
struct Real {
  digits: vec2u,
  exponent: i32,
  negative: bool,
}

const ZERO_EXPONENT = -100000;
const ZERO = Real(vec2u(), ZERO_EXPONENT, false);

fn makeReal(digits: vec2u, exponent: i32, negative: bool) -> Real {
  let zeros = leadingZeros64(digits);
  let isZero = zeros == 64u;
  let belowZero = negative & !isZero;
  return Real(shiftUp64(digits, zeros & 63u), select(exponent - i32(zeros), ZERO_EXPONENT, isZero), belowZero);
}

fn realOfCount(count: u32) -> Real {
  return makeReal(vec2u(count, 0u), 0, false);
}

fn realOfValue(bits: vec2u, wide: bool) -> Real {
  let parts = digitsOf(bits, wide);
  return makeReal(parts.digits, parts.exponent, bits.y >= SIGN);
}

fn unpackReal(bits: vec2u) -> Real {
  return realOfValue(bits, true);
}

fn realOfFloat(value: f32) -> Real {
  return realOfValue(vec2u(bitcast<u32>(value)), false);
}

fn shiftDownSticky(a: vec2u, n: u32) -> vec2u {
  let shifted = shiftDown64(a, n);
  return shifted | vec2u(u32(any(shiftUp64(shifted, n & 63u) != a)), 0u);
}

// The nearest float64, ties to even.
fn packReal(a: Real) -> vec2u {
  let field = a.exponent + 1086;
  let digits = shiftDownSticky(a.digits, u32(max(1 - field, 0)));
  let kept = shiftDown64(digits, 11u);
  let up = (digits.x & 0x7ffu) + (kept.x & 1u) > 0x400u;
  // The leading bit and a carry out of the digits both add to the exponent field, as they should.
  let packed = add64(kept, vec2u(u32(up), u32(clamp(field, 1, 2047) - 1) << 20u));
  return select(packed, INFINITY, field >= 2047) | vec2u(0u, select(0u, SIGN, a.negative));
}

// Rounds as float64 does, but without its limits of range.
fn roundReal(a: Real) -> Real {
  let up = (a.digits.x & 0x7ffu) + ((a.digits.x >> 11u) & 1u) > 0x400u;
  let digits = add64(vec2u(a.digits.x & ~0x7ffu, a.digits.y), vec2u(u32(up) << 11u, 0u));
  let wrapped = up & (digits.y == 0u);
  return Real(digits | vec2u(0u, select(0u, SIGN, wrapped)), a.exponent + i32(wrapped), a.negative);
}

// Any value of a column as a float64, NaN and infinity included.
fn widen(bits: vec2u, wide: bool) -> vec2u {
  if (wide) {
    return bits;
  }
  let magnitude = bits.y & ~SIGN;
  // A value below the normal range is an integer times 2^-149, and converting that integer normalises it.
  let tiny = magnitude < 0x800000u;
  let normal = select(magnitude, bitcast<u32>(f32(magnitude)), tiny);
  let rebias = select(select(896u, 1792u, magnitude >= 0x7f800000u), select(747u, 0u, magnitude == 0u), tiny);
  return vec2u(normal << 29u, (bits.y & SIGN) | ((normal >> 3u) + (rebias << 20u)));
}

// The digits move up until the leading one meets the exponent field, and adds to it.
fn float64OfCount(count: u32) -> vec2u {
  let top = u32(topBit(count | 1u));
  return select(add64(shiftUp64(vec2u(count, 0u), 52u - top), vec2u(0u, (1022u + top) << 20u)), vec2u(), count == 0u);
}

fn negateReal(a: Real) -> Real {
  let negative = !a.negative & (a.digits.y != 0u);
  return Real(a.digits, a.exponent, negative);
}

fn addReal(a: Real, b: Real) -> Real {
  let swap = (a.exponent < b.exponent) | ((a.exponent == b.exponent) & less64(a.digits, b.digits));
  let exponent = max(a.exponent, b.exponent);
  // Shifting down one bit leaves room for the carry.
  let large = shiftDown64(select(a.digits, b.digits, swap), 1u);
  let small = shiftDownSticky(select(b.digits, a.digits, swap), u32(exponent - min(a.exponent, b.exponent)) + 1u);
  let digits = select(subtract64(large, small), add64(large, small), a.negative == b.negative);
  return makeReal(digits, exponent + 1, select(a.negative, b.negative, swap));
}

fn subtractReal(a: Real, b: Real) -> Real {
  return addReal(a, negateReal(b));
}

fn multiplyReal(a: Real, b: Real) -> Real {
  let product = multiply64(a.digits, b.digits);
  let digits = vec2u(product.z | u32(!isZero64(product.xy)), product.w);
  return makeReal(digits, a.exponent + b.exponent + 64, a.negative != b.negative);
}

// b is not zero.
fn divideReal(a: Real, b: Real) -> Real {
  var rest = shiftDownSticky(a.digits, 1u);
  let divisor = shiftDown64(b.digits, 1u);
  var quotient = vec2u();
  for (var bit = 0; bit < 58; bit++) {
    let fits = !less64(rest, divisor);
    rest = shiftUp64(select(rest, subtract64(rest, divisor), fits), 1u);
    quotient = shiftUp64(quotient, 1u) | vec2u(u32(fits), 0u);
  }
  quotient.x |= u32(!isZero64(rest));
  return makeReal(quotient, a.exponent - b.exponent - 57, a.negative != b.negative);
}

// Most counts are small enough to divide by 16 bits at a time.
fn divideByCount(a: Real, count: u32) -> Real {
  if (count > 0xffffu) {
    return divideReal(a, realOfCount(count));
  }
  let quotient = divide64(a.digits, count);
  let beyond = quotient.z << 16u;
  let zeros = min(leadingZeros(quotient.y), 16u);
  let digits = shiftUp64(quotient.xy, zeros);
  let fraction = ((beyond / count) >> (16u - zeros)) | u32(beyond != 0u);
  return makeReal(digits | vec2u(fraction, 0u), a.exponent - i32(zeros), a.negative);
}

// Between 1 and 2, or 0: with `magnitudeOf`, a number in a form that f32 can work with at any size.
fn leadingOf(a: Real) -> f32 {
  return f32(a.digits.y >> 8u) * 0x1p-23f;
}

fn magnitudeOf(a: Real) -> i32 {
  return a.exponent + 63;
}

// Limited to what f32 holds with room to spare.
fn powerOfTwo(exponent: i32) -> f32 {
  return bitcast<f32>(u32(clamp(exponent, -120, 120) + 127) << 23u);
}

fn floatOf(a: Real) -> f32 {
  return select(leadingOf(a), -leadingOf(a), a.negative) * powerOfTwo(magnitudeOf(a));
}

// |a / b| to f32 precision. b is not zero.
fn ratioOf(a: Real, b: Real) -> f32 {
  return leadingOf(a) / leadingOf(b) * powerOfTwo(a.exponent - b.exponent);
}

// a + b for any float64 values but NaN.
fn addFloat64(a: vec2u, b: vec2u) -> vec2u {
  if (isFiniteValue(a, true) & isFiniteValue(b, true)) {
    return packReal(addReal(unpackReal(a), unpackReal(b)));
  }
  if (isFiniteValue(a, true)) {
    return b;
  }
  return select(NAN, a, isFiniteValue(b, true) | (a.y == b.y));
}

// a - b for finite float64 values, rounded as float64 rounds it.
fn difference(a: vec2u, b: vec2u) -> Real {
  return roundReal(subtractReal(unpackReal(a), unpackReal(b)));
}
