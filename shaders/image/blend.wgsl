// Cairo's operators on two pixels. HOW picks one.

#include "image/color.wgsl"

const ADD = 0u;
const SOURCE = 1u;
const OVER = 2u;
const SATURATE = 3u;
const MAX = 4u;
const MIN = 5u;

fn blend(top: u32, bottom: u32) -> u32 {
  let over = vec4f(vec4i(unpackColor(top)));
  let under = vec4f(vec4i(unpackColor(bottom)));
  if (over.a == 0.0) {
    return bottom;
  }
  if (HOW == SOURCE || under.a == 0.0) {
    return top;
  }
  var weights = vec2f(over.a, under.a);
  if (HOW == OVER) {
    weights.y *= 1.0 - over.a / 255.0;
  } else if (HOW == SATURATE) {
    weights.x = min(over.a, 255.0 - under.a);
  }
  let alpha = min(weights.x + weights.y, 255.0);
  return truncateColor(vec4f((over.rgb * weights.x + under.rgb * weights.y) / alpha, alpha));
}
