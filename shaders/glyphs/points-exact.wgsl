// Points on any axes, one at a time.

#include "glyphs/point.wgsl"

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = primitivesOf(thread, 1u);
  for (var i = items.first; i < items.end; i += LANES) {
    plot(i);
  }
}
