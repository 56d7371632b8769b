// Positions on screen as signed 64-bit integers, in the units of subpixels.wgsl.
// A vertex gets the same position in every shape that has it, and tests on integers are exact, so shapes that
// share an edge neither overlap nor leave a gap.

#include "lib/float-bits.wgsl"
#include "lib/subpixels.wgsl"

// Where a coordinate beyond `lowest` or `highest` is put: 2^42 pixels away, less a little.
const FARTHEST = vec2u(0u, 0x3c000000u);

struct Projection {
  // The pixels in one data unit, as factor × 2^exponent.
  factor: vec2u,
  offset: vec2u,
  // Order keys.
  lowest: vec2u,
  highest: vec2u,
  exponent: i32,
}

struct Projections {
  x: Projection,
  @align(16) y: Projection,
}

var<uniform> projections: Projections;

// The product may overflow, as the offset may. Their sum is right all the same whenever it fits.
fn project(projection: Projection, bits: vec2u, wide: bool) -> vec2u {
  let parts = digitsOf(bits, wide);
  let product = multiply64(parts.digits, projection.factor);
  // One more bit than is kept, for rounding.
  let shift = u32(max(-(parts.exponent + projection.exponent + i32(SUBPIXEL_BITS) + 1), 0));
  var words = select(product.xyz, product.yzw, shift >= 32u);
  words = select(words, vec3u(product.zw, 0u), shift >= 64u);
  words = select(words, vec3u(select(product.w, 0u, shift >= 128u), 0u, 0u), shift >= 96u);
  let magnitude = (words.xy >> vec2u(shift & 31u)) | ((words.yz << vec2u(1u)) << vec2u(~shift & 31u));
  let doubled = add64(select(magnitude, negate64(magnitude), bits.y >= SIGN), projection.offset);
  let position = halveSigned64(doubled);
  let key = orderKey(bits, wide);
  return select(select(position, FARTHEST, less64(projection.highest, key)), negate64(FARTHEST), less64(key, projection.lowest));
}

fn projectVertex(vertex: vec4u) -> vec4u {
  return vec4u(project(projections.x, vertex.xy, X_WIDE), project(projections.y, vertex.zw, Y_WIDE));
}

fn offsetBetween(a: vec4u, b: vec4u) -> vec4u {
  return vec4u(subtract64(b.xy, a.xy), subtract64(b.zw, a.zw));
}

fn positionOfCentre(place: vec2i) -> vec4u {
  let low = vec2u(place) << vec2u(SUBPIXEL_BITS);
  let high = vec2u(place >> vec2u(32u - SUBPIXEL_BITS));
  return vec4u(low.x, high.x, low.y, high.y);
}

// The last centre at or before a position, limited to 2^29 either way.
fn centreBelow(position: vec4u) -> vec2i {
  let high = vec2i(position.yw);
  let whole = (high << vec2u(32u - SUBPIXEL_BITS)) | vec2i(position.xz >> vec2u(SUBPIXEL_BITS));
  return select(whole, sign(high) << vec2u(29u), abs(high) >= vec2i(1 << 17u));
}

fn subpixelsOf(position: vec4u) -> vec2u {
  return position.xz & vec2u(PIXEL - 1u);
}

// The view's upper bound joins its last pixel.
fn pixelHolding(position: vec4u, size: vec2u) -> vec2i {
  let below = centreBelow(position);
  return below + vec2i(subpixelsOf(position) >= PIXEL / 2u + vec2u(below + 1 == vec2i(size)));
}

fn inPixels(offset: vec4u) -> vec2f {
  return vec2f(floatOfSigned64(offset.xy), floatOfSigned64(offset.zw)) * PER_SUBPIXEL;
}

fn multiplySigned64(a: vec2u, b: vec2u) -> vec4u {
  let product = multiply64(a, b);
  let correction = add64(select(vec2u(), b, a.y >= SIGN), select(vec2u(), a, b.y >= SIGN));
  return vec4u(product.xy, subtract64(product.zw, correction));
}

// The cross product of two offsets, in square pixels. It is rounded only at the end, so its sign is exact.
fn exactCross(a: vec4u, b: vec4u) -> f32 {
  let first = multiplySigned64(a.xy, b.zw);
  let second = multiplySigned64(a.zw, b.xy);
  var low = subtract64(first.xy, second.xy);
  var high = subtract64(subtract64(first.zw, second.zw), vec2u(u32(less64(first.xy, second.xy)), 0u));
  let negative = high.y >= SIGN;
  high = select(high, add64(~high, vec2u(u32(isZero64(low)), 0u)), negative);
  low = select(low, negate64(low), negative);
  let magnitude = dot(vec4f(vec4u(low, high)), vec4f(0x1p-40f, 0x1p-8f, 0x1p24f, 0x1p56f));
  return select(magnitude, -magnitude, negative);
}
