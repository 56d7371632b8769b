// Partial sums of swinging and traction, each in a fixed order.
#include "lib/dispatch-batch.wgsl"

var<uniform> nodes: u32;
var<storage, read> forces: array<vec4f>;
var<storage, read_write> totals: array<vec2f>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let part = itemOf(thread);
  if (part == NO_ITEM) { return; }
  var total = vec2f();
  for (var node = part; node < nodes; node += dispatchBatch.count) { total += forces[node].zw; }
  totals[part] = total;
}
