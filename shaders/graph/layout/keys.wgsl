// Pairs each node with its place along a Hilbert curve. Nodes that follow each other on it are close.
#include "lib/dispatch-batch.wgsl"
#include "graph/layout/state.wgsl"

var<storage, read> pace: Pace;
var<storage, read> bodies: array<vec4f>;
var<storage, read_write> pairs: array<vec2u>;

fn alongCurve(start: vec2u) -> u32 {
  var cell = start;
  var key = 0u;
  for (var bit = 15; bit >= 0; bit--) {
    let side = (cell >> vec2u(u32(bit))) & vec2u(1u);
    key = (key << 2u) | ((3u * side.x) ^ side.y);
    // In the two lower quarters, the curve is mirrored in a diagonal.
    cell = select(cell, select(cell.yx, ~cell.yx, side.x == 1u), side.y == 0u);
  }
  return key;
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let node = itemOf(thread);
  if (node == NO_ITEM) { return; }
  let unit = bodies[node].xy / max(bitcast<f32>(pace.reach), 1e-20);
  pairs[node] = vec2u(alongCurve(vec2u(clamp(32768.0 * (unit + 1.0), vec2f(), vec2f(65535.0)))), node);
}
