// A tree over the nodes in the curve's order, in which a group on level k is 4^k nodes in a row. So it needs no
// pointers, and is as deep in a dense cluster as anywhere. A group is a vec4f: its centre of mass, its mass, and the
// radius that holds it.
#include "lib/dispatch-batch.wgsl"

struct Tree {
  nodes: u32,
  top: u32,
}

var<uniform> tree: Tree;
var<storage, read_write> groups: array<vec4f>;

// Where the group on a level is that holds the `i`th node. Each level has room for half of the one below.
fn groupAt(level: u32, i: u32) -> u32 {
  return 2u * tree.nodes - ((2u * tree.nodes) >> level) + level + (i >> (2u * level));
}
