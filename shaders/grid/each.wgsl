// Runs `calculate` for each cell of a dispatch batch, on the operands that grid/gather.wgsl has put together.

#include "lib/threads.wgsl"
#include "lib/float64.wgsl"

struct Shape {
  width: u32,
  height: u32,
  depth: u32,
  operands: u32,
  first: u32,
  count: u32,
}

var<uniform> shape: Shape;
var<storage> values: array<vec2u>;
var<storage, read_write> results: array<Result>;

// A zero keeps its sign, since -0 marks an empty count.
fn valueOf(cell: u32, operand: u32) -> vec2u {
  return values[cell * shape.operands + operand];
}

// For an operand that is an image: red, green, blue and alpha, each from 0 to 255.
fn colorOf(cell: u32, operand: u32) -> vec4u {
  return (vec4u(valueOf(cell, operand).x) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
}

fn isEmpty(value: vec2u) -> bool {
  return isMissing(value, true) | all(value == vec2u(0u, SIGN));
}

fn isBelow(a: vec2u, b: vec2u) -> bool {
  return less64(valueKey(a, true), valueKey(b, true));
}

fn placeOf(cell: u32) -> vec2i {
  let pixel = cell / shape.depth;
  return vec2i(vec2u(pixel % shape.width, pixel / shape.width));
}

// The same layer at another place.
fn cellAt(place: vec2i, like: u32) -> u32 {
  return (u32(place.y) * shape.width + u32(place.x)) * shape.depth + like % shape.depth;
}

fn isInside(place: vec2i) -> bool {
  return all(vec2u(place) < vec2u(shape.width, shape.height));
}

// Float32 does the arithmetic in units of 2^unit, so that values of any size keep its precision.
fn inUnits(a: Real, unit: i32) -> f32 {
  return floatOf(Real(a.digits, a.exponent - unit, a.negative));
}

fn fromUnits(value: f32, unit: i32) -> vec2u {
  let real = realOfFloat(value);
  return packReal(Real(real.digits, real.exponent + unit, real.negative));
}

// Where a value lies between two finite ones. If they are equal, that is 0.
fn shareOf(value: vec2u, low: vec2u, high: vec2u) -> Real {
  let above = difference(value, low);
  let whole = difference(high, low);
  let ratio = realOfFloat(select(leadingOf(above) / max(leadingOf(whole), 1.0), 1.0, all(above.digits == whole.digits)));
  if ((whole.digits.y == 0u) | (above.digits.y == 0u)) {
    return ZERO;
  }
  return Real(ratio.digits, ratio.exponent + above.exponent - whole.exponent, above.negative);
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, shape.count);
  for (var i = items.first; i < items.end; i += LANES) {
    results[shape.first + i] = calculate(shape.first + i);
  }
}
