// Places pixels on the colour scale by their value.

#include "image/read-levels.wgsl"

const LOG = 1u;
const CBRT = 2u;

struct Placing {
  scale: Scale,
  range: Real,
}

// log(1 + a) at any size.
fn log1p(a: Real) -> f32 {
  if (magnitudeOf(a) > 24) {
    return log(leadingOf(a)) + f32(magnitudeOf(a)) * log(2.0);
  }
  let x = floatOf(a);
  return select(log(1.0 + x), x * (1.0 - x * (0.5 - x / 3.0)), x < 0.03);
}

fn positionOf(height: Real, range: Real) -> f32 {
  if (range.digits.y == 0u) {
    return 1.0;
  }
  if (height.digits.y == 0u) {
    return 0.0;
  }
  // Over a tiny range, log1p is a straight line.
  if (CURVE == LOG && magnitudeOf(range) > -20) {
    return log1p(height) / log1p(range);
  }
  let share = ratioOf(height, range);
  return select(share, pow(share, 1.0 / 3.0), CURVE == CBRT);
}

fn startPlacing() -> Placing {
  return Placing(scale, heightAbove(scale.high, scale.low));
}

// From 0 to 1, or -1 if the pixel is empty.
fn positionAt(placing: Placing, pixel: u32) -> f32 {
  let level = levelAt(pixel);
  let height = heightAbove(clip(level, placing.scale), placing.scale.low);
  return select(min(positionOf(height, placing.range), 1.0), -1.0, isZero64(level));
}
