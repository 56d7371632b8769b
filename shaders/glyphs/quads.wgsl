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
  // Adding a power of two leaves a position in the float's lower bits, as a fixed-point number whose `fraction` has
  // these bits. `bias` is that `power`, plus half of the `margin`.
  bias: f32,
  power: i32,
  fraction: i32,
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

// Four values' fixed-point positions, and the whole part of those that are in view.
struct Positions {
  fixed: vec4i,
  bins: vec4i,
}

fn quickPositions(axis: QuickAxis, words: array<vec4u, 2>, wide: bool) -> Positions {
  let first = words[0];
  let second = words[1];
  var distances: vec4f;
  if (wide) {
    distances = vec4f(wideDistance(axis, first.xy), wideDistance(axis, first.zw), wideDistance(axis, second.xy), wideDistance(axis, second.zw));
  } else {
    distances = bitcast<vec4f>(first) - bitcast<f32>(axis.origin.y);
  }
  // The limit also keeps a compiler from multiplying the difference out.
  let biased = select(distances, vec4f(axis.floor), distances < vec4f(axis.floor)) * axis.scale + axis.bias;
  var fixed = bitcast<vec4i>(biased) - axis.power;
  if (!(wide || SORTED)) {
    fixed = select(vec4i(-1), fixed, vec4i(first & vec4u(~SIGN)) < vec4i(0x7f800000));
  }
  // From 2^23 on, a float's lower bits are a whole number.
  let whole = trunc(biased) + (0x1p23f - bitcast<f32>(axis.power));
  return Positions(fixed, bitcast<vec4i>(whole) - 0x4b000000);
}

fn isClearOfEdges(axis: QuickAxis, fixed: vec4i) -> vec4<bool> {
  return (fixed & vec4i(axis.fraction)) >= vec4i(axis.margin);
}

fn quadAt(x: QuickAxis, y: QuickAxis, i: u32) -> Quad {
  let across = quickPositions(x, xWordsAt(i), X_WIDE);
  let up = quickPositions(y, yWordsAt(i), Y_WIDE);
  let u = across.fixed;
  let v = up.fixed;
  let near = (vec4u(u) < vec4u(u32(x.limit))) & (vec4u(v) < vec4u(u32(y.limit)));
  let clear = isClearOfEdges(x, u) & isClearOfEdges(y, v);
  let beyond = all(u < vec4i()) | all(u >= vec4i(x.limit)) | all(v < vec4i()) | all(v >= vec4i(y.limit));
  let sure = near & clear;
  let unsure = near & !clear;
  return Quad(across.bins, up.bins, sure, unsure, beyond);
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
