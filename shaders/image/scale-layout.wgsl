// What shading knows about a grid. Values are held as order keys, and a key of 0 is an empty pixel.

#include "lib/float64.wgsl"

struct Scale {
  // The range of the finite values, or the span.
  low: vec2u,
  high: vec2u,
  // The lowest single layer.
  baseline: vec2u,
  filled: u32,
}

const EMPTY_SCALE = Scale(vec2u(~0u), vec2u(), vec2u(~0u), 0u);

fn mergeScales(a: Scale, b: Scale) -> Scale {
  return Scale(min64(a.low, b.low), max64(a.high, b.high), min64(a.baseline, b.baseline), a.filled + b.filled);
}

fn levelOf(value: vec2u) -> vec2u {
  return orderKey(withoutNegativeZero(value, true), true);
}

fn clip(level: vec2u, scale: Scale) -> vec2u {
  return min64(max64(level, scale.low), scale.high);
}

fn heightAbove(level: vec2u, base: vec2u) -> Real {
  return subtractReal(unpackReal(fromOrderKey(level)), unpackReal(fromOrderKey(base)));
}
