// What the tests of rows share. An item is one word of the mask, and so 32 rows.

#include "lib/threads.wgsl"
#include "glyphs/coordinates.wgsl"

struct Stretch {
  // The columns' buffers start at this row. This dispatch has the indexes in them from `first` to `end`.
  start: u32,
  first: u32,
  end: u32,
}

var<uniform> stretch: Stretch;
var<storage, read_write> mask: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, (stretch.end - stretch.first + 31u) / 32u);
  for (var word = items.first; word < items.end; word += LANES) {
    let first = stretch.first + 32u * word;
    let exists = ~0u >> (32u - min(stretch.end - first, 32u));
    mask[(stretch.start + first) / 32u] = testRows(first) & exists;
  }
}
