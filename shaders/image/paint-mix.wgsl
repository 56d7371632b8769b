// Paints categories, with `mixedColor` from mix-layers.wgsl or mix-sums.wgsl. Alpha follows the position of the total.

#include "lib/threads.wgsl"
#include "image/cells.wgsl"
#include "image/color.wgsl"
#include "image/read-levels.wgsl"

var<uniform> alphas: vec2f;
var<storage, read_write> image: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let placing = startPlacing();
  let items = itemsOf(thread, shape.width * shape.height);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    let position = positionAt(placing, pixel);
    var color = 0u;
    if (position >= 0.0) {
      let mixed = mixedColor(pixel);
      color = truncateColor(vec4f(mixed.rgb, mixed.a / 255.0 * mix(alphas.x, alphas.y, position)));
    }
    image[pixel] = color;
  }
}
