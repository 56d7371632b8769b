// For a grid so small that a dispatch would cost more than a stage. One workgroup runs many stages, with a
// barrier between them.

#include "models/stage.wgsl"

struct Run {
  // The stages repeat, this many at a time, until `count` are done.
  period: u32,
  count: u32,
  // Each one's source, base and result, and the bits of its dt.
  stages: array<vec4u, 3>,
}

var<uniform> run: Run;

@compute @workgroup_size(LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
  for (var done = 0u; done < run.count; done++) {
    let stage = run.stages[done % run.period];
    if (lane < stripCount()) {
      advanceStrip(Stage(stage.x, stage.y, stage.z, bitcast<f32>(stage.w)), lane);
    }
    storageBarrier();
  }
}
