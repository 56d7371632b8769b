// Round levels strictly inside a range, as src/steps/grid/levels.ts finds them: 1, 2 or 5 times a power of ten apart.
// They are worked out in float64, since a GPU's powers and quotients are not exact, and a field may lie at a level.

#include "lib/float64.wgsl"
#include "models/fields/range.wgsl"

var<uniform> about: u32;
var<storage> found: vec2u;
// The count, and then the levels.
var<storage, read_write> levels: array<f32>;

// a × 10^power, rounded to float64.
fn timesTenTo(a: Real, power: i32) -> Real {
  var scale = realOfCount(1u);
  for (var i = 0; i < abs(power); i++) {
    scale = multiplyReal(scale, realOfCount(10u));
  }
  if (power < 0) {
    return roundReal(divideReal(a, scale));
  }
  return roundReal(multiplyReal(a, scale));
}

// Ties go to even. floatOf would only drop the digits that do not fit.
fn nearestFloat(a: Real) -> f32 {
  let kept = a.digits.y >> 8u;
  let up = (a.digits.y & 0xffu) + (u32(a.digits.x != 0u) | (kept & 1u)) > 0x80u;
  return floatOf(makeReal(vec2u(kept + u32(up), 0u), a.exponent + 40, a.negative));
}

// Returns whether any round value lies in the range, its ends included.
fn writeLevels(range: vec2f, parts: u32) -> bool {
  let low = realOfFloat(range.x);
  let high = realOfFloat(range.y);
  let rough = divideByCount(subtractReal(high, low), parts);
  // Near a power of ten, this may be 1 off, and the factor then makes up for it.
  let power = i32(floor((log2(leadingOf(rough)) + f32(magnitudeOf(rough))) / log2(10.0)));
  let ratio = floatOf(timesTenTo(rough, -power));
  let factor = realOfCount(select(select(select(1u, 2u, ratio >= sqrt(2.0)), 5u, ratio >= sqrt(10.0)), 10u, ratio >= sqrt(50.0)));
  let first = realOfFloat(floor(floatOf(timesTenTo(divideReal(low, factor), -power))) - 1.0);

  var count = 0u;
  var isAny = false;
  // Levels are at least a third of `rough` apart.
  for (var i = 0u; (i < 3u * parts + 4u) & (count < MAX_LEVELS); i++) {
    let level = timesTenTo(multiplyReal(addReal(first, realOfCount(i)), factor), power);
    if (subtractReal(high, level).negative) {
      break;
    }
    isAny |= !subtractReal(level, low).negative;
    if (subtractReal(low, level).negative & subtractReal(level, high).negative) {
      count++;
      levels[count] = nearestFloat(level);
    }
  }
  levels[0] = f32(count);
  return isAny;
}

@compute @workgroup_size(1)
fn main() {
  let range = rangeOfKeys(found);
  levels[0] = 0.0;
  if (range.x >= range.y) {
    return;
  }
  // One part may hold no round value, and two are then tried.
  for (var parts = about; parts <= max(about, 2u); parts++) {
    if (writeLevels(range, parts)) {
      return;
    }
  }
}
