// Gives each pixel the colour of its code. Codes that are not listed stay transparent.

#include "lib/threads.wgsl"
#include "image/cells.wgsl"
#include "image/color.wgsl"
#include "image/scale-layout.wgsl"

var<uniform> count: u32;
// Float64 values, ascending.
var<storage> codes: array<vec2u>;
var<storage> colors: array<vec4f>;
var<storage, read_write> image: array<u32>;

fn colorOf(level: vec2u) -> u32 {
  var low = 0u;
  var high = count;
  while (high - low > 1u) {
    let middle = (low + high) / 2u;
    if (less64(level, keyOf(codes[middle]))) {
      high = middle;
    } else {
      low = middle;
    }
  }
  return select(0u, truncateColor(colors[low]), all(keyOf(codes[low]) == level));
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, shape.width * shape.height);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    let cell = cellAt(pixel);
    var color = 0u;
    // In a grid of integers, 0 may well be a code.
    if (FORMAT == COUNTS || isFilled(cell)) {
      color = colorOf(keyOf(float64OfCell(cell)));
    }
    image[pixel] = color;
  }
}
