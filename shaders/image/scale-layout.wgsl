// What shading knows about a grid. A pixel's value is held as a level, an integer that sorts as the value does
// and is 0 for an empty pixel. That is its order key, or where the grid is WHOLE counts, the count itself.

#include "lib/float64.wgsl"

struct Scale {
  // The range of the finite values, or the span.
  low: vec2u,
  high: vec2u,
  // The lowest single layer, always as an order key.
  baseline: vec2u,
  filled: u32,
}

const EMPTY_SCALE = Scale(vec2u(~0u), vec2u(), vec2u(~0u), 0u);

fn mergeScales(a: Scale, b: Scale) -> Scale {
  return Scale(min64(a.low, b.low), max64(a.high, b.high), min64(a.baseline, b.baseline), a.filled + b.filled);
}

fn keyOf(value: vec2u) -> vec2u {
  return valueKey(value, true);
}

fn valueOf(level: vec2u) -> vec2u {
  if (WHOLE) {
    return float64OfCount(level.x);
  }
  return fromOrderKey(level);
}

// Counts are taken as WHOLE only without a span.
fn clip(level: vec2u, scale: Scale) -> vec2u {
  if (WHOLE) {
    return level;
  }
  return min64(max64(level, scale.low), scale.high);
}

fn heightAbove(level: vec2u, base: vec2u) -> Real {
  if (WHOLE) {
    return realOfCount(level.x - base.x);
  }
  return subtractReal(unpackReal(fromOrderKey(level)), unpackReal(fromOrderKey(base)));
}
