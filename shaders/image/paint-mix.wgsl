// Mixes the colours of a pixel's layers by their values. Alpha follows the position of the total.

#include "lib/threads.wgsl"
#include "image/cells.wgsl"
#include "image/color.wgsl"
#include "image/read-levels.wgsl"

var<uniform> alphas: vec2f;
var<storage> colors: array<vec4f>;
var<storage, read_write> image: array<u32>;

fn mixLayers(pixel: u32, baseline: vec2u) -> vec4f {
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

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let placing = startPlacing();
  let items = itemsOf(thread, shape.width * shape.height);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    let position = positionAt(placing, pixel);
    var color = 0u;
    if (position >= 0.0) {
      let mixed = mixLayers(pixel, scale.baseline);
      color = truncateColor(vec4f(mixed.rgb, mixed.a / 255.0 * mix(alphas.x, alphas.y, position)));
    }
    image[pixel] = color;
  }
}
