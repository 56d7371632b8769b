// Bins exactly as float64 does. The host finds the first value of each bin; a kernel guesses the bin in f32,
// and looks at those edges only when the guess is too near one to be trusted.

#include "lib/float-bits.wgsl"

// How the guess is made.
const LINEAR = 0u;
const LOGARITHMIC = 1u;
const MERCATOR = 2u;

struct Axis {
  // The order keys of the lowest and highest value in view.
  lowest: vec2u,
  highest: vec2u,
  // The lowest value: its float32 bits, or for a wide column what `toFixed` makes of it.
  origin: vec2u,
  // No value in view has a higher exponent.
  exponent: i32,
  scale: f32,
  offset: f32,
  // How far from the middle of a bin a guess is still sure.
  trust: f32,
  bins: u32,
  firstEdge: u32,
}

struct Axes {
  x: Axis,
  @align(16) y: Axis,
}

var<uniform> axes: Axes;
var<storage> edges: array<vec2u>;

// A value in view, in pixels from the low end.
fn guessPosition(axis: Axis, bits: vec2u, wide: bool, curve: u32) -> f32 {
  if (curve == LINEAR) {
    if (wide) {
      let distance = subtract64(toFixed(bits, true, axis.exponent), axis.origin);
      return (f32(distance.y) * 0x1p32f + f32(distance.x)) * axis.scale;
    }
    // abs() changes nothing, but keeps a compiler from multiplying the difference out.
    return abs(bitcast<f32>(bits.y) - bitcast<f32>(axis.origin.y)) * axis.scale;
  }
  let parts = digitsOf(bits, wide);
  let octaves = log2(max(f32(parts.digits.y) * 0x1p32f + f32(parts.digits.x), 1.0)) + f32(parts.exponent);
  if (curve == LOGARITHMIC) {
    return octaves * axis.scale + axis.offset;
  }
  let north = log2(tan(radians(45.0 + exp2(octaves) / 2.0)));
  return select(north, -north, bits.y >= SIGN) * axis.scale + axis.offset;
}

// Bit 0 is set below the view, and bit 1 above it.
fn sideOf(axis: Axis, bits: vec2u, wide: bool) -> u32 {
  let key = orderKey(bits, wide);
  if (wide) {
    return u32(less64(key, axis.lowest)) | (u32(less64(axis.highest, key)) << 1u);
  }
  return u32(key.y < axis.lowest.y) | (u32(key.y > axis.highest.y) << 1u);
}

// The sides of the view that a vertex lies beyond, a bit each.
fn sidesOf(vertex: vec4u) -> u32 {
  return sideOf(axes.x, vertex.xy, X_WIDE) | (sideOf(axes.y, vertex.zw, Y_WIDE) << 2u);
}

// The last bin whose edge is not above the key. The guess and its neighbour are tried before a binary search.
fn searchEdges(firstEdge: u32, bins: u32, key: vec2u, guess: u32) -> u32 {
  var low = 0u;
  var high = bins;
  var probe = guess;
  for (var tries = 0u; high - low > 1u; tries++) {
    probe = clamp(probe, low + 1u, high - 1u);
    let above = less64(key, edges[firstEdge + probe]);
    low = select(probe, low, above);
    high = select(high, probe, above);
    probe = select((low + high) / 2u, probe + select(1u, 0xffffffffu, above), tries < 2u);
  }
  return low;
}

// The bin of a value in view, counted from the low end.
fn binOf(axis: Axis, bits: vec2u, wide: bool, curve: u32) -> u32 {
  let position = guessPosition(axis, bits, wide, curve);
  let guess = min(u32(i32(position)), axis.bins - 1u);
  if ((axis.trust > 0.0) & (abs(position - f32(i32(guess)) - 0.5) < axis.trust)) {
    return guess;
  }
  return searchEdges(axis.firstEdge, axis.bins, orderKey(bits, wide), guess);
}

fn binsOf(vertex: vec4u) -> vec2i {
  return vec2i(vec2u(binOf(axes.x, vertex.xy, X_WIDE, X_CURVE), binOf(axes.y, vertex.zw, Y_WIDE, Y_CURVE)));
}
