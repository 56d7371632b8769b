// levels.wgsl for WHOLE counts, which are their own levels.

#include "lib/threads.wgsl"
#include "image/scale-layout.wgsl"

var<uniform> pixels: u32;
var<storage> cells: array<vec4u>;
var<storage, read_write> partials: array<Scale>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  // Taking 1 first makes an empty pixel the highest.
  var lowest = vec4u(~0u);
  var highest = vec4u();
  var filled = vec4u();
  let items = itemsOf(thread, (pixels + 3u) / 4u);
  for (var quad = items.first; quad < items.end; quad += LANES) {
    let counts = select(vec4u(), cells[quad], vec4u(0u, 1u, 2u, 3u) < vec4u(pixels - 4u * quad));
    lowest = min(lowest, counts - 1u);
    highest = max(highest, counts);
    filled += min(counts, vec4u(1u));
  }
  let low = add64(vec2u(min(min(lowest.x, lowest.y), min(lowest.z, lowest.w)), 0u), vec2u(1u, 0u));
  let high = vec2u(max(max(highest.x, highest.y), max(highest.z, highest.w)), 0u);
  partials[groupOf(thread) * LANES + thread.lane] = Scale(low, high, vec2u(), dot(filled, vec4u(1u)));
}
