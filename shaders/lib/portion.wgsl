// For kernels that may be dispatched in several parts.
#include "lib/threads.wgsl"

struct Portion {
  first: u32,
  count: u32,
}

var<uniform> portion: Portion;

const NO_ITEM = 0xffffffffu;

// Where a thread takes one item.
fn itemOf(thread: Thread) -> u32 {
  let i = groupOf(thread) * LANES + thread.lane;
  return select(NO_ITEM, portion.first + i, i < portion.count);
}
