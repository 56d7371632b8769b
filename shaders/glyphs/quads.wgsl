// Bins four vertices at a time on linear axes, in a handful of operations each. The few that lie too near a bin's
// edge for float32 are flagged as unsure, and lib/axis.wgsl bins those exactly.

#include "glyphs/coordinates.wgsl"

struct QuickAxis {
  // As in the Axis of lib/axis.wgsl.
  origin: vec2u,
  exponent: i32,
  scale: f32,
  // A distance from the origin that is outside the view.
  floor: f32,
  // Adding a power of two leaves a position in the float's lower bits, as a fixed-point number with `shift`
  // bits of fraction. `bias` is that `power`, plus half of the `margin`.
  bias: f32,
  power: i32,
  shift: u32,
  // A position whose fraction is below this may be on either side of an edge.
  margin: i32,
  limit: i32,
}

struct QuickAxes {
  x: QuickAxis,
  @align(16) y: QuickAxis,
}

var<uniform> quick: QuickAxes;

// Four vertices' bins. Each is `sure`, `unsure`, or else certainly out of view.
struct Quad {
  columns: vec4i,
  rows: vec4i,
  sure: vec4<bool>,
  unsure: vec4<bool>,
  // Whether all four are beyond the same side.
  beyond: bool,
}

fn wideDistance(axis: QuickAxis, bits: vec2u) -> f32 {
  let distance = floatOfSigned64(subtract64(toFixed(bits, true, axis.exponent), axis.origin));
  // A higher exponent than any in view, which NaN has too, is far outside on the side of its sign.
  return select(distance, select(0x1p70f, -0x1p70f, bits.y >= SIGN), digitsOf(bits, true).exponent > axis.exponent);
}

fn quickPositions(axis: QuickAxis, words: array<vec4u, 2>, wide: bool) -> vec4i {
  let first = words[0];
  let second = words[1];
  var distances: vec4f;
  if (wide) {
    distances = vec4f(wideDistance(axis, first.xy), wideDistance(axis, first.zw), wideDistance(axis, second.xy), wideDistance(axis, second.zw));
  } else {
    distances = bitcast<vec4f>(first) - bitcast<f32>(axis.origin.y);
  }
  // max() also keeps a compiler from multiplying the difference out.
  let positions = bitcast<vec4i>(max(distances, vec4f(axis.floor)) * axis.scale + axis.bias) - axis.power;
  if (wide || SORTED) {
    return positions;
  }
  return select(vec4i(-1), positions, (first & vec4u(~SIGN)) < vec4u(0x7f800000u));
}

fn quadAt(x: QuickAxis, y: QuickAxis, i: u32) -> Quad {
  let u = quickPositions(x, xWordsAt(i), X_WIDE);
  let v = quickPositions(y, yWordsAt(i), Y_WIDE);
  let near = (vec4u(u) < vec4u(u32(x.limit))) & (vec4u(v) < vec4u(u32(y.limit)));
  let clear = ((u & vec4i((1 << x.shift) - 1)) >= vec4i(x.margin)) & ((v & vec4i((1 << y.shift) - 1)) >= vec4i(y.margin));
  let beyond = all(u < vec4i()) | all(u >= vec4i(x.limit)) | all(v < vec4i()) | all(v >= vec4i(y.limit));
  let sure = near & clear;
  let unsure = near & !clear;
  return Quad(u >> vec4u(x.shift), v >> vec4u(y.shift), sure, unsure, beyond);
}

// A set of up to 64 vertices, which grows by four at a time.
fn withFlags(flags: vec2u, quad: u32, four: vec4<bool>) -> vec2u {
  let bits = select(vec4u(), vec4u(1u, 2u, 4u, 8u), four);
  let shifted = (bits.x | bits.y | bits.z | bits.w) << ((4u * quad) & 31u);
  return flags | select(vec2u(shifted, 0u), vec2u(0u, shifted), quad >= 8u);
}

// Takes the highest out of a set, and returns its number.
fn takeFlag(flags: ptr<function, vec2u>) -> u32 {
  let number = (63u - leadingZeros64(*flags)) & 63u;
  *flags ^= shiftUp64(vec2u(1u, 0u), number);
  return number;
}
