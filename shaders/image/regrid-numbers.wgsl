// For regrid.wgsl: cells as float64.

#include "reductions/moments.wgsl"

const EMPTY = NAN;

var<storage, read_write> output: array<vec2u>;

// Sums are taken from the first value, so that a large offset costs no digits.
struct Moments {
  started: bool,
  origin: Real,
  weight: Real,
  sum: Real,
  squares: Real,
  // Whether there was a positive infinity, and a negative one.
  infinite: vec2<bool>,
}

fn decode(cell: vec2u) -> vec2u {
  return widen(cell, CELL_WIDE);
}

fn store(index: u32, value: vec2u) {
  output[index] = value;
}

fn isPresent(value: vec2u) -> bool {
  return !isMissing(value, true);
}

fn keyOf(value: vec2u) -> vec2u {
  return valueKey(value, true);
}

fn extremeOf(a: vec2u, b: vec2u, lowest: bool) -> vec2u {
  return select(b, a, less64(keyOf(a), keyOf(b)) == lowest);
}

fn include(moments: ptr<function, Moments>, value: vec2u, weight: f32) {
  if (!(*moments).started) {
    *moments = Moments(true, unpackReal(value), ZERO, ZERO, ZERO, vec2<bool>());
  }
  let deviation = subtractReal(unpackReal(value), (*moments).origin);
  let weighted = multiplyReal(deviation, realOfFloat(weight));
  (*moments).weight = addReal((*moments).weight, realOfFloat(weight));
  (*moments).sum = addReal((*moments).sum, weighted);
  if (SQUARES) {
    (*moments).squares = addReal((*moments).squares, multiplyReal(weighted, deviation));
  }
  (*moments).infinite |= vec2u(value.y) == vec2u(INFINITY.y, INFINITY.y | SIGN);
}

fn unlessInfinite(moments: Moments, value: Real) -> vec2u {
  let infinite = select(INFINITY | vec2u(0u, select(0u, SIGN, moments.infinite.y)), NAN, all(moments.infinite));
  return select(packReal(value), infinite, any(moments.infinite));
}

// For weights that add up to 1.
fn blendOf(moments: Moments) -> vec2u {
  return unlessInfinite(moments, addReal(moments.origin, moments.sum));
}

alias Weight = Real;

fn divideByWeight(total: Real, weight: Real) -> Real {
  return divideReal(total, weight);
}

fn statisticOf(moments: Moments) -> vec2u {
  let shift = divideReal(moments.sum, moments.weight);
  if (!SQUARES) {
    return unlessInfinite(moments, addReal(moments.origin, shift));
  }
  let deviations = subtractReal(moments.squares, multiplyReal(moments.sum, shift));
  return select(packReal(finishMoments(deviations, moments.weight)), NAN, any(moments.infinite));
}
