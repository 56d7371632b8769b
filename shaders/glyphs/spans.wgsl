// Draws vertical spans. The host puts one in place of the blocks of a line that lie within a single column.

#include "glyphs/column-span.wgsl"

// Column, lowest row and highest row.
var<storage> spans: array<i32>;
var<uniform> spanCount: u32;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, spanCount);
  for (var i = items.first; i < items.end; i += LANES) {
    emitColumn(spans[3u * i], spans[3u * i + 1u], spans[3u * i + 2u], plainSample(0u));
  }
}
