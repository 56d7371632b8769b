// Moves each vertex uphill.
#include "lib/dispatch-batch.wgsl"
#include "graph/bundle/vertex.wgsl"

struct Climb {
  steps: u32,
  stride: f32,
  // The greatest coordinate that a vertex may have.
  limit: f32,
}

var<uniform> climb: Climb;
var<storage, read> slopes: array<u32>;
var<storage, read_write> source: array<vec4f>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let i = itemOf(thread);
  if (i == NO_ITEM) { return; }
  let vertex = source[i];
  let stride = vertex.w * climb.stride;
  var place = vertex.xy;
  for (var k = 0u; k < climb.steps; k++) {
    place = clamp(place + stride * unpack2x16snorm(slopes[cellOf(place)]), vec2f(), vec2f(climb.limit));
  }
  source[i] = vec4f(place, vertex.zw);
}
