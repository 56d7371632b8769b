// Colours each pixel by its position along evenly spaced colours.

#include "lib/threads.wgsl"
#include "image/color.wgsl"

struct Ramp {
  pixels: u32,
  stops: u32,
}

var<uniform> ramp: Ramp;
var<storage> positions: array<f32>;
var<storage> colors: array<vec4f>;
var<storage, read_write> image: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, ramp.pixels);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    let position = positions[pixel];
    var color = 0u;
    if (position >= 0.0) {
      let along = position * f32(ramp.stops - 1u);
      let stop = u32(i32(along));
      color = truncateColor(mix(colors[stop], colors[min(stop + 1u, ramp.stops - 1u)], along - f32(stop)));
    }
    image[pixel] = color;
  }
}
