// Draws each vertex towards the middle of its two neighbours.
#include "lib/dispatch-batch.wgsl"

var<uniform> tension: f32;
var<storage, read> source: array<vec4f>;
var<storage, read_write> result: array<vec4f>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let i = itemOf(thread);
  if (i == NO_ITEM) { return; }
  let vertex = source[i];
  // An end is its own neighbour.
  let reach = u32(vertex.w);
  let middle = 0.5 * (source[i - reach].xy + source[i + reach].xy);
  result[i] = vec4f(vertex.xy + tension * (middle - vertex.xy), vertex.zw);
}
