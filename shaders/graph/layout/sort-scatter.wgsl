#include "graph/layout/sort-layout.wgsl"

var<storage, read> pairs: array<vec2u>;
var<storage, read_write> sorted: array<vec2u>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let run = itemOf(thread);
  if (run == NO_ITEM) { return; }
  var lower = 0u;
  for (var digit = 0u; digit < DIGITS; digit++) {
    counts[run * DIGITS + digit] += lower;
    lower += counts[sort.runs * DIGITS + digit];
  }
  let items = runOf(run);
  for (var i = items.first; i < items.end; i++) {
    let pair = pairs[i];
    let slot = run * DIGITS + digitOf(pair);
    let place = counts[slot];
    counts[slot] = place + 1u;
    sorted[place] = pair;
  }
}
