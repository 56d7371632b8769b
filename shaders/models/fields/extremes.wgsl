// The range of a grid, or of the length of a vector of two.

#include "lib/threads.wgsl"
#include "models/fields/range.wgsl"

struct Source {
  count: u32,
  // Where the grids start.
  first: u32,
  second: u32,
  isVector: u32,
}

var<uniform> source: Source;
var<storage> planes: array<f32>;
var<storage, read_write> found: array<atomic<u32>>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  var keys = vec2u();
  let items = itemsOf(thread, source.count);
  for (var node = items.first; node < items.end; node += LANES) {
    let values = vec2f(planes[source.first + node], planes[source.second + node]);
    keys = max(keys, rangeKeys(select(values.x, length(values), source.isVector != 0u)));
  }
  atomicMax(&found[0], keys.x);
  atomicMax(&found[1], keys.y);
}
