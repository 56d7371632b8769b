// The sum of mass / distance away from all other nodes, with far groups taken as one (Barnes and Hut 1986). Four
// neighbours on the curve share a walk of the tree.
#include "graph/layout/tree-layout.wgsl"

// A group is opened if a node is nearer to its centre than this many radii.
var<uniform> opening: f32;
var<storage, read> pairs: array<vec2u>;
var<storage, read_write> forces: array<vec4f>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let quad = itemOf(thread);
  if (quad == NO_ITEM) { return; }
  let own = min(4u * quad + vec4u(0u, 1u, 2u, 3u), vec4u(tree.nodes - 1u));
  let places = transpose(mat4x2f(groups[own.x].xy, groups[own.y].xy, groups[own.z].xy, groups[own.w].xy));
  var across = vec4f();
  var up = vec4f();
  var level = tree.top;
  for (var i = 0u; i < tree.nodes;) {
    let group = groups[groupAt(level, i)];
    let dx = places[0] - group.x;
    let dy = places[1] - group.y;
    let squares = dx * dx + dy * dy;
    let near = opening * group.w;
    let opens = any(squares < vec4f(near * near));
    // A node is no distance from itself, so it adds nothing.
    let push = select(group.z, 0.0, opens) / max(squares, vec4f(1e-12));
    across += push * dx;
    up += push * dy;
    i += select(1u << (2u * level), 0u, opens);
    // The walk goes on with the largest group that starts where this one ends.
    level = select(min(countTrailingZeros(i) / 2u, tree.top), level - 1u, opens);
  }
  for (var k = 0u; k < 4u; k++) { forces[pairs[own[k]].y] = vec4f(across[k], up[k], 0.0, 0.0); }
}
