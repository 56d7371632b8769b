#include "graph/layout/tree-layout.wgsl"

var<storage, read> pairs: array<vec2u>;
var<storage, read> bodies: array<vec4f>;
var<storage, read> masses: array<f32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let i = itemOf(thread);
  if (i == NO_ITEM) { return; }
  let node = pairs[i].y;
  groups[i] = vec4f(bodies[node].xy, masses[node], 0.0);
}
