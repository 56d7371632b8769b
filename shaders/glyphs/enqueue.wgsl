// Leaves a primitive to second-pass.wgsl.

#include "glyphs/work.wgsl"

const MAX_GROUPS = 1024u;

fn enqueue(i: u32, large: bool) {
  let place = atomicAdd(&work.queued[u32(large)], 1u);
  atomicStore(&work.words[queueSlot(large, place)], i);
  // The second pass gets a few threads for each primitive, or a few workgroups for each large one.
  let groups = min(select(place / 16u + 1u, 8u * (place + 1u), large), MAX_GROUPS);
  if (atomicLoad(&work.groups[0]) < groups) {
    atomicMax(&work.groups[0], groups);
  }
}
