#include "grid/each.wgsl"

struct Options {
  low: vec2u,
  high: vec2u,
  // With 0 slots, the span is `low` to `high`. Otherwise each slot has its own in `extremes`.
  slots: u32,
  clip: u32,
}

var<uniform> options: Options;
var<storage> extremes: array<vec4u>;

fn calculate(cell: u32) -> vec2u {
  var value = valueOf(cell, 0u);
  if (isEmpty(value)) {
    return NAN;
  }
  let found = extremes[cell % max(options.slots, 1u)];
  let low = select(fromOrderKey(~found.xy), options.low, options.slots == 0u);
  let high = select(fromOrderKey(found.zw), options.high, options.slots == 0u);
  value = select(value, packReal(shareOf(value, low, high)), isFiniteValue(value, true));
  let one = float64OfCount(1u);
  let clipped = select(select(value, one, isBelow(one, value)), vec2u(), value.y >= SIGN);
  return select(value, clipped, options.clip == 1u);
}
