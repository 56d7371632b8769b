#include "grid/each.wgsl"

struct Options {
  level: vec2u,
  low: vec2u,
  high: vec2u,
}

var<uniform> options: Options;

fn calculate(cell: u32) -> vec2u {
  let value = valueOf(cell, 0u);
  return select(select(options.low, options.high, isBelow(options.level, value)), NAN, isEmpty(value));
}
