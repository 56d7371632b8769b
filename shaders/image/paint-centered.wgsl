// Colours each pixel on its side of the ramp's middle. The image comes with each pixel's step on the scale of distances.

#include "lib/threads.wgsl"
#include "image/center.wgsl"

var<storage> ramp: array<u32>;
var<storage, read_write> image: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, shape.width * shape.height);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    let cell = cellAt(pixel);
    let away = image[pixel] / 2u;
    let isBelow = (offsetOf(cell).y & SIGN) != 0u;
    let step = select(RAMP_STEPS / 2u + away, RAMP_STEPS / 2u - away, isBelow);
    image[pixel] = select(0u, ramp[step], isFilled(cell));
  }
}
