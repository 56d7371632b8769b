// What a colour bar needs, as float64 pairs of value and position: the two ends, then any examples.
// NaN marks a pair that is absent.

#include "image/read-levels.wgsl"

var<storage> examples: array<u32>;
var<storage, read_write> legend: array<vec4u>;

@compute @workgroup_size(LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
  for (var i = lane; i < EXAMPLES + 2u; i += LANES) {
    var level = select(scale.low, scale.high, i == 1u);
    var position = f32(i);
    var present = scale.filled > 0u;
    if (i >= 2u) {
      let pixel = examples[i - 2u];
      present = pixel > 0u;
      level = clip(levelAt(max(pixel, 1u) - 1u), scale);
      position = positionAt(startPlacing(), max(pixel, 1u) - 1u);
    }
    let pair = vec4u(valueOf(level), widen(vec2u(bitcast<u32>(position)), false));
    legend[i] = select(vec4u(NAN, NAN), pair, present);
  }
}
