// A shape that covered no pixel's centre still reaches the pixel that holds its own.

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
