// One stage of a step: slot `result` becomes slot `base` plus `dt` times the tendency of slot `source`.
// With FORWARD, base and source are the same.

#include "models/shallow-water.wgsl"

struct Stage {
  source: u32,
  base: u32,
  result: u32,
  dt: f32,
}

fn advanceStrip(stage: Stage, strip: u32) {
  let plane = model.quads * model.rows;
  for (var walk = startWalk(stage.source, strip); walk.row < walk.end;) {
    let index = walk.row * model.quads + walk.quad;
    var base = walk.here;
    if (!FORWARD) {
      base = fieldsAt(stage.base, index);
    }
    let rates = tendency(&walk);
    let first = 3u * stage.result * plane + index;
    state[first] = base.u + stage.dt * rates.u;
    state[first + plane] = base.v + stage.dt * rates.v;
    state[first + 2u * plane] = base.p + stage.dt * rates.p;
  }
}
