// A dispatch for each stage.

#include "models/stage.wgsl"

var<uniform> stage: Stage;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, stripCount());
  if (items.first < items.end) {
    advanceStrip(stage, items.first);
  }
}
