// Places each pixel on the colour scale by its value: from 0 to 1, or -1 if it is empty.

#include "lib/threads.wgsl"
#include "image/scale-layout.wgsl"

const LOG = 1u;
const CBRT = 2u;

var<uniform> pixels: u32;
var<storage> scale: Scale;
var<storage> levels: array<vec2u>;
var<storage, read_write> positions: array<f32>;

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

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let known = scale;
  let range = heightAbove(known.high, known.low);
  let items = itemsOf(thread, pixels);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    let level = levels[pixel];
    var position = -1.0;
    if (!isZero64(level)) {
      position = min(positionOf(heightAbove(clip(level, known), known.low), range), 1.0);
    }
    positions[pixel] = position;
  }
}
