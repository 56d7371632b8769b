// Finds how many pixels lie below each node of the root, and whether any bin may need cutting.

#include "image/histogram-layout.wgsl"

var<workgroup> totals: array<u32, 256>;

@compute @workgroup_size(LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
  for (var node = lane; node < 256u; node += LANES) {
    var total = 0u;
    var most = 0u;
    for (var slot = node * 256u; slot < (node + 1u) * 256u; slot++) {
      let count = atomicLoad(&bins[slot].count);
      total += count;
      most = max(most, count);
    }
    if (most > max(scale.filled / CROWDED, 1u) && !(WHOLE && node < EXACT_BINS / 256u)) {
      atomicStore(&tree.needed[0], 1u);
    }
    totals[node] = total;
  }
  workgroupBarrier();
  if (lane == 0u) {
    var below = 0u;
    for (var node = 0u; node < 256u; node++) {
      tree.below[node] = below;
      below += totals[node];
    }
    atomicStore(&tree.nodesAtDepth[0], 256u);
  }
}
