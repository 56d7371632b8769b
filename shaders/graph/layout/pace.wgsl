// Sets the speed of the whole graph, as high as its swinging allows.
#include "graph/layout/state.wgsl"

struct Control {
  parts: u32,
  // How much swinging there may be for each unit of traction.
  tolerance: f32,
}

var<uniform> control: Control;
var<storage, read> totals: array<vec2f>;
var<storage, read_write> pace: Pace;

const MAX_RISE = 1.5;

@compute @workgroup_size(1)
fn main() {
  var total = vec2f();
  for (var part = 0u; part < control.parts; part++) { total += totals[part]; }
  let allowed = control.tolerance * total.y / max(total.x, 1e-20);
  pace = Pace(clamp(min(allowed, MAX_RISE * pace.speed), 1e-12, 1e6), 0u);
}
