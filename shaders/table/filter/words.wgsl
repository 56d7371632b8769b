// What the tests of rows share. An item is one word of the mask, and so 32 rows.

#include "lib/threads.wgsl"
#include "glyphs/coordinates.wgsl"

struct RowRange {
  // The columns' buffers start at this row. This dispatch has the indexes in them from `first` to `end`.
  start: u32,
  first: u32,
  end: u32,
}

var<uniform> rowRange: RowRange;
var<storage, read_write> mask: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, (rowRange.end - rowRange.first + 31u) / 32u);
  for (var word = items.first; word < items.end; word += LANES) {
    let first = rowRange.first + 32u * word;
    let exists = ~0u >> (32u - min(rowRange.end - first, 32u));
    mask[(rowRange.start + first) / 32u] = testRows(first) & exists;
  }
}
