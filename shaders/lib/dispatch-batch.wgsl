// For kernels that may be dispatched in several batches, so that no submit takes too long.
#include "lib/threads.wgsl"

struct DispatchBatch {
  first: u32,
  count: u32,
}

var<uniform> dispatchBatch: DispatchBatch;

const NO_ITEM = 0xffffffffu;

// Where a thread takes one item.
fn itemOf(thread: Thread) -> u32 {
  let i = groupOf(thread) * LANES + thread.lane;
  return select(NO_ITEM, dispatchBatch.first + i, i < dispatchBatch.count);
}
