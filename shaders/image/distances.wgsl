// Each cell's distance from the centre of a diverging scale. A cell at the centre takes no part in the scale.

#include "lib/threads.wgsl"
#include "image/center.wgsl"

var<storage, read_write> distances: array<vec2u>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, shape.width * shape.height);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    let cell = cellAt(pixel);
    let distance = offsetOf(cell) & vec2u(~0u, ~SIGN);
    distances[pixel] = select(NAN, distance, isFilled(cell) && !isZero64(distance));
  }
}
