// Floats as bit patterns. WGSL may assume that NaN and infinity never occur, and may flush tiny values to
// zero, so data is only ever tested and compared as integers.
//
// A column's value is a vec2u. For a `wide` column it is the float64; otherwise its high word is the float32.

#include "lib/bits64.wgsl"

const SIGN = 0x80000000u;
const NAN = vec2u(0u, 0x7ff80000u);
const INFINITY = vec2u(0u, 0x7ff00000u);

fn isMissing(bits: vec2u, wide: bool) -> bool {
  if (wide) {
    return less64(INFINITY, vec2u(bits.x, bits.y & ~SIGN));
  }
  return (bits.y & ~SIGN) > 0x7f800000u;
}

fn isFiniteValue(bits: vec2u, wide: bool) -> bool {
  return (bits.y & ~SIGN) < select(0x7f800000u, INFINITY.y, wide);
}

// An integer that sorts as the float does. NaNs lie beyond the infinities, and -0 just below 0.
fn orderKey(bits: vec2u, wide: bool) -> vec2u {
  let flip = bitcast<u32>(bitcast<i32>(bits.y) >> 31u);
  return vec2u(select(0u, bits.x ^ flip, wide), bits.y ^ (flip | SIGN));
}

fn fromOrderKey(key: vec2u) -> vec2u {
  return select(~key, vec2u(key.x, key.y ^ SIGN), key.y >= SIGN);
}

// Makes -0 tie with 0.
fn withoutNegativeZero(bits: vec2u, wide: bool) -> vec2u {
  return select(bits, vec2u(), (bits.y == SIGN) & (!wide | (bits.x == 0u)));
}

// Like `orderKey`, but -0 ties with 0.
fn valueKey(bits: vec2u, wide: bool) -> vec2u {
  return orderKey(withoutNegativeZero(bits, wide), wide);
}

// A finite value's magnitude as digits × 2^exponent.
struct Digits {
  digits: vec2u,
  exponent: i32,
}

fn digitsOf(bits: vec2u, wide: bool) -> Digits {
  let fractionBits = select(23u, 20u, wide);
  let field = (bits.y & ~SIGN) >> fractionBits;
  let top = (bits.y & ((1u << fractionBits) - 1u)) | (u32(field != 0u) << fractionBits);
  return Digits(select(vec2u(top, 0u), vec2u(bits.x, top), wide), i32(max(field, 1u)) - select(150, 1075, wide));
}

fn fixedShift(wide: bool) -> u32 {
  return select(37u, 8u, wide);
}

// A finite value as a signed integer below 2^61, given that its exponent is at most `exponent`.
fn toFixed(bits: vec2u, wide: bool, exponent: i32) -> vec2u {
  let parts = digitsOf(bits, wide);
  let magnitude = shiftDown64(shiftUp64(parts.digits, fixedShift(wide)), u32(exponent - parts.exponent));
  return select(magnitude, negate64(magnitude), bits.y >= SIGN);
}
