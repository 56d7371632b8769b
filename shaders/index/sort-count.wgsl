// Counts each digit in each tile.
#include "index/sort-layout.wgsl"

var<workgroup> tileCounts: array<atomic<u32>, DIGITS>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, batch.length);
  for (var i = items.first; i < items.end; i += LANES) { atomicAdd(&tileCounts[digitOf(pairs[i])], 1u); }
  workgroupBarrier();
  for (var value = thread.lane; value < DIGITS; value += LANES) {
    counts[slotOf(value, groupOf(thread))] = atomicLoad(&tileCounts[value]);
  }
}
