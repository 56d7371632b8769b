// Spreads each path's vertices evenly along it. The path may get more of them, or fewer.
#include "lib/dispatch-batch.wgsl"

var<storage, read> oldStarts: array<u32>;
var<storage, read> starts: array<u32>;
var<storage, read> source: array<vec4f>;
var<storage, read_write> result: array<vec4f>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let edge = itemOf(thread);
  if (edge == NO_ITEM) { return; }
  let first = oldStarts[edge];
  let last = oldStarts[edge + 1u] - 1u;
  let head = source[first];
  var total = 0.0;
  var behind = head.xy;
  for (var i = first + 1u; i <= last; i++) {
    let ahead = source[i].xy;
    total += distance(behind, ahead);
    behind = ahead;
  }

  var next = starts[edge] + 1u;
  let end = starts[edge + 1u] - 1u;
  result[next - 1u] = head;
  result[end] = source[last];
  let spacing = total / f32(end + 1u - next);
  // How far along the present segment the next vertex lies.
  var due = spacing;
  behind = head.xy;
  for (var i = first + 1u; i <= last; i++) {
    let ahead = source[i].xy;
    let span = distance(behind, ahead);
    for (; next < end && (due <= span || i == last); next++) {
      result[next] = vec4f(mix(behind, ahead, min(due / max(span, 1e-20), 1.0)), head.z, 1.0);
      due += spacing;
    }
    due -= span;
    behind = ahead;
  }
}
