// Joins each four groups into one on the next level.
#include "graph/layout/tree-layout.wgsl"

var<uniform> level: u32;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let group = itemOf(thread);
  if (group == NO_ITEM) { return; }
  let first = group << (2u * level);
  let start = groupAt(level - 1u, first);
  let end = min(start + 4u, groupAt(level - 1u, tree.nodes - 1u) + 1u);
  var moment = vec3f();
  for (var i = start; i < end; i++) {
    let part = groups[i];
    moment += part.z * vec3f(part.xy, 1.0);
  }
  let centre = moment.xy / moment.z;
  var radius = 0.0;
  for (var i = start; i < end; i++) {
    let part = groups[i];
    radius = max(radius, distance(part.xy, centre) + part.w);
  }
  groups[groupAt(level, first)] = vec4f(centre, moment.z, radius);
}
