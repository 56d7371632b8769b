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
  reversed: u32,
}

struct Axes {
  x: Axis,
  @align(16) y: Axis,
}

var<uniform> axes: Axes;
var<storage> edges: array<vec2u>;

// A float64 as a signed integer, in a unit that puts the view's largest value near 2^61.
fn toFixed(bits: vec2u, exponent: i32) -> vec2u {
  let parts = digitsOf(bits, true);
  let magnitude = shiftDown64(shiftUp64(parts.digits, 9u), u32(exponent - parts.exponent));
  return select(magnitude, negate64(magnitude), bits.y >= SIGN);
}

// A value in view, in pixels from the low end.
fn guessPosition(axis: Axis, bits: vec2u, wide: bool, curve: u32) -> f32 {
  if (curve == LINEAR) {
    if (wide) {
      let distance = subtract64(toFixed(bits, axis.exponent), axis.origin);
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

fn isInView(axis: Axis, key: vec2u, wide: bool) -> bool {
  if (wide) {
    return !less64(key, axis.lowest) & !less64(axis.highest, key);
  }
  return (key.y >= axis.lowest.y) & (key.y <= axis.highest.y);
}

// The last bin whose edge is not above the key. The guess and its neighbour are tried before halving.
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

fn pixelAt(column: u32, row: u32) -> u32 {
  let x = select(column, axes.x.bins - 1u - column, axes.x.reversed != 0u);
  let y = select(row, axes.y.bins - 1u - row, axes.y.reversed != 0u);
  return y * axes.x.bins + x;
}
