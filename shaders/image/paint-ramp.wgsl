// Colours each pixel by its position, from a table.

#include "lib/threads.wgsl"

var<uniform> pixels: u32;
var<storage> ramp: array<u32>;
var<storage, read_write> image: array<u32>;
// For the colour bar: one pixel from each of EXAMPLES parts of the scale, plus 1.
var<storage, read_write> examples: array<atomic<u32>>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let placing = startPlacing();
  let items = itemsOf(thread, pixels);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    let position = positionAt(placing, pixel);
    let step = u32(i32(max(position, 0.0) * f32(RAMP_STEPS) + 0.5));
    image[pixel] = select(0u, ramp[step], position >= 0.0);
    if (RANKED) {
      let part = step * (EXAMPLES - 1u) / RAMP_STEPS;
      if (position >= 0.0 && atomicLoad(&examples[part]) <= pixel) {
        atomicMax(&examples[part], pixel + 1u);
      }
    }
  }
}
