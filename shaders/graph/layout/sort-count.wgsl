#include "graph/layout/sort-layout.wgsl"

var<storage, read> pairs: array<vec2u>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let run = itemOf(thread);
  if (run == NO_ITEM) { return; }
  let items = runOf(run);
  for (var i = items.first; i < items.end; i++) { counts[run * DIGITS + digitOf(pairs[i])]++; }
}
