// The operands are red, green, blue and perhaps alpha.

#include "grid/each.wgsl"

struct Options {
  low: vec2u,
  high: vec2u,
  fill: f32,
}

var<uniform> options: Options;

fn calculate(cell: u32) -> u32 {
  var color = vec4f(1.0);
  var isFilled = false;
  for (var channel = 0u; channel < shape.operands; channel++) {
    let value = valueOf(cell, channel);
    let share = floatOf(shareOf(value, options.low, options.high));
    let present = select(select(1.0, 0.0, value.y >= SIGN), share, isFiniteValue(value, true));
    let level = select(present, select(options.fill, 0.0, channel == 3u), isEmpty(value));
    color = select(color, vec4f(level), vec4u(channel) == vec4u(0u, 1u, 2u, 3u));
    isFilled |= (channel < 3u) & !isEmpty(value);
  }
  return select(0u, pack4x8unorm(color), isFilled);
}
