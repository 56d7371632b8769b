// Ranks the bins of one depth, a node a thread, and gives each crowded bin a child.

#include "image/histogram-layout.wgsl"

var<uniform> depth: u32;

fn mixedBits(slot: u32) -> vec2u {
  let bin = &bins[slot];
  let ones = vec2u(atomicLoad(&(*bin).ones[0]), atomicLoad(&(*bin).ones[1]));
  return ones & vec2u(atomicLoad(&(*bin).zeros[0]), atomicLoad(&(*bin).zeros[1]));
}

fn addChild(parent: u32, mixed: vec2u, below: u32) {
  let child = firstNodeAt(depth + 1u) + atomicAdd(&tree.nodesAtDepth[depth + 1u], 1u);
  atomicStore(&tree.needed[depth + 1u], 1u);
  tree.below[child] = below;
  bins[parent].child = child;
  bins[parent].childShift = 56u - min(leadingZeros64(mixed), 56u);
  // Only the root is cleared beforehand, since most frames need nothing more.
  for (var slot = child * 256u; slot < (child + 1u) * 256u; slot++) {
    atomicStore(&bins[slot].count, 0u);
    bins[slot].child = 0u;
    for (var word = 0; word < 2; word++) {
      atomicStore(&bins[slot].ones[word], 0u);
      atomicStore(&bins[slot].zeros[word], 0u);
    }
  }
}

@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= atomicLoad(&tree.nodesAtDepth[depth])) {
    return;
  }
  let node = firstNodeAt(depth) + id.x;
  var below = tree.below[node];
  for (var slot = node * 256u; slot < (node + 1u) * 256u; slot++) {
    let count = atomicLoad(&bins[slot].count);
    if (count == 0u) {
      continue;
    }
    let mixed = mixedBits(slot);
    if (depth < DEPTH && count > scale.filled / CROWDED && !isZero64(mixed)) {
      addChild(slot, mixed, below);
    } else {
      bins[slot].rank = below + count;
      atomicAdd(&tree.distinct, 1u);
      if (below == 0u) {
        atomicStore(&tree.lowestRank, count);
      }
    }
    below += count;
  }
}
