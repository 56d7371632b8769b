// Blends one image onto another, or with SOLID onto a single colour.

#include "lib/threads.wgsl"
#include "image/blend.wgsl"

var<uniform> pixels: u32;
var<storage> top: array<u32>;
var<storage> bottom: array<u32>;
var<storage, read_write> image: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, pixels);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    image[pixel] = blend(top[pixel], bottom[select(pixel, 0u, SOLID)]);
  }
}
