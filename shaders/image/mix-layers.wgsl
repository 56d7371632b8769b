// Mixes the colours of a pixel's layers by their values.

#include "image/cells.wgsl"
#include "image/read-levels.wgsl"

var<storage> colors: array<vec4f>;

fn mixedColor(pixel: u32) -> vec4f {
  let baseline = scale.baseline;
  var plain = vec4f();
  var present = 0.0;
  // Weights may be of any size, so these two are kept in units of the largest so far.
  var weighted = vec4f();
  var weights = 0.0;
  var unit = ZERO_EXPONENT;
  for (var layer = 0u; layer < shape.depth; layer++) {
    let cell = cellAt(pixel * shape.depth + layer);
    if (!isFilled(cell)) {
      continue;
    }
    let color = colors[layer];
    plain += color;
    present += 1.0;
    let level = keyOf(float64OfCell(cell));
    if (less64(baseline, level)) {
      let height = heightAbove(level, baseline);
      let shrink = powerOfTwo(min(unit - height.exponent, 0));
      unit = max(unit, height.exponent);
      let weight = leadingOf(height) * powerOfTwo(height.exponent - unit);
      weighted = weighted * shrink + color * weight;
      weights = weights * shrink + weight;
    }
  }
  return select(plain, weighted, weights > 0.0) / select(present, weights, weights > 0.0);
}
