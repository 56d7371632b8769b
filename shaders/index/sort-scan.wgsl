// Replaces each count with how many of its digit the earlier tiles have. A workgroup takes one digit.
#include "index/sort-layout.wgsl"

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let value = groupOf(thread);
  let perLane = (batch.tiles + LANES - 1u) / LANES;
  let first = thread.lane * perLane;
  let end = min(first + perLane, batch.tiles);
  var own = 0u;
  for (var tile = first; tile < end; tile++) { own += counts[slotOf(value, tile)]; }
  var before = sumBefore(thread.lane, own);
  for (var tile = first; tile < end; tile++) {
    let count = counts[slotOf(value, tile)];
    counts[slotOf(value, tile)] = before;
    before += count;
  }
  if (thread.lane == LANES - 1u) { counts[slotOf(value, batch.tiles)] = before; }
}
