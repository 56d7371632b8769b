// Adds each vertex's weight to its cell. Weights are whole numbers, so their order does not matter.
#include "lib/dispatch-batch.wgsl"
#include "graph/bundle/vertex.wgsl"

var<storage, read> source: array<vec4f>;
var<storage, read_write> density: array<atomic<u32>>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let i = itemOf(thread);
  if (i == NO_ITEM) { return; }
  let vertex = source[i];
  atomicAdd(&density[cellOf(vertex.xy)], u32(vertex.z));
}
