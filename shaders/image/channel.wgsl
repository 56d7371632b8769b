// A weighted sum of a pixel's bytes, divided as float64 would.

#include "grid/each.wgsl"

struct Options {
  // Of red, green, blue and alpha.
  weights: vec4u,
  divisor: u32,
  keepsTransparent: u32,
}

var<uniform> options: Options;

fn calculate(cell: u32) -> vec2u {
  let color = colorOf(cell, 0u);
  if (color.a == 0u && options.keepsTransparent == 0u) {
    return NAN;
  }
  let sum = dot(color, options.weights);
  return packReal(divideByCount(realOfCount(sum), options.divisor));
}
