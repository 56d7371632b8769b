#include "glyphs/point.wgsl"

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = primitivesOf(thread);
  for (var i = items.first; i < items.end; i += LANES) {
    plot(i);
  }
}
