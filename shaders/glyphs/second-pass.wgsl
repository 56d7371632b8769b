// Draws the queued primitives. The fewer they are, the larger the team of threads that shares each one's steps.

#include "glyphs/work.wgsl"
#include "reductions/sample.wgsl"

const QUICK = false;

@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let threads = groups.x * LANES;
  for (var tier = 0u; tier < 2u; tier++) {
    let large = tier == 1u;
    let count = atomicLoad(&work.queued[tier]);
    let team = clamp(threads / max(count, 1u), select(1u, LANES, large), select(8u, 8u * LANES, large));
    let teams = threads / team;
    for (var place = select(count, id.x / team, id.x < teams * team); place < count; place += teams) {
      var shape = prepare(atomicLoad(&work.words[queueSlot(large, place)]));
      for (var step = id.x % team; step < shape.steps; step += team) {
        draw(&shape, step);
      }
    }
  }
}
