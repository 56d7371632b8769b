// A triangle's value between its corners.

#include "lib/float64.wgsl"

// The first corner's value as a signed integer times 2^exponent, and the others' differences from it.
struct Slope {
  base: vec2u,
  rises: vec2f,
  exponent: i32,
  finite: bool,
}

fn slopeOf(a: vec2u, b: vec2u, c: vec2u) -> Slope {
  let largest = vec2u(max(max(a.y & ~SIGN, b.y & ~SIGN), c.y & ~SIGN));
  let exponent = digitsOf(largest, COLUMN_WIDE).exponent;
  let base = toFixed(a, COLUMN_WIDE, exponent);
  let toB = floatOfSigned64(subtract64(toFixed(b, COLUMN_WIDE, exponent), base));
  let toC = floatOfSigned64(subtract64(toFixed(c, COLUMN_WIDE, exponent), base));
  return Slope(base, vec2f(toB, toC), exponent - i32(fixedShift(COLUMN_WIDE)), isFiniteValue(largest, COLUMN_WIDE));
}

// A float64. `weights` are those of the second and third corners.
fn valueOn(slope: Slope, weights: vec2f) -> vec2u {
  let rises = slope.rises;
  let rise = clamp(dot(weights, rises), min(min(rises.x, rises.y), 0.0), max(max(rises.x, rises.y), 0.0));
  let value = add64(slope.base, signed64OfFloat(rise));
  let negative = value.y >= SIGN;
  return packReal(makeReal(select(value, negate64(value), negative), slope.exponent, negative));
}
