// A shape that covered no pixel's centre is drawn as a point at its own centre, so that it does not vanish.

#include "glyphs/point.wgsl"
#include "glyphs/work.wgsl"

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = primitivesOf(thread, 1u);
  for (var i = items.first; i < items.end; i += LANES) {
    if (!isCovered(chunk.start + i)) {
      plot(i);
    }
  }
}
