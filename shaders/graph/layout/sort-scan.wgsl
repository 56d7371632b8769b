// Replaces each count with how many of its digit the earlier runs have.
#include "graph/layout/sort-layout.wgsl"

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let digit = itemOf(thread);
  if (digit == NO_ITEM) { return; }
  var before = 0u;
  for (var run = 0u; run <= sort.runs; run++) {
    let count = counts[run * DIGITS + digit];
    counts[run * DIGITS + digit] = before;
    before += count;
  }
}
