// One stage of a step: slot `result` becomes slot `base` plus `dt` times the tendency of slot `source`.
// With FORWARD, base and source are the same.

#include "models/shallow-water.wgsl"

struct Stage {
  source: u32,
  base: u32,
  result: u32,
  dt: f32,
}

// A GPU may assume that there is no infinity or NaN, so fields that blow up stop here, where the host will see them.
const GREATEST = 1e17;

fn limited(values: vec4f) -> vec4f {
  if (MAY_DIVERGE) {
    return clamp(values, vec4f(-GREATEST), vec4f(GREATEST));
  }
  return values;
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
    state[first] = limited(base.u + stage.dt * rates.u);
    state[first + plane] = limited(base.v + stage.dt * rates.v);
    state[first + 2u * plane] = limited(base.p + stage.dt * rates.p);
  }
}
