// Copies an image to a canvas, which wants its top row first and its colours premultiplied.

#include "image/cover.wgsl"

var<uniform> size: vec2u;
var<storage> image: array<u32>;

@fragment
fn paint(@builtin(position) place: vec4f) -> @location(0) vec4f {
  let color = unpack4x8unorm(image[(size.y - 1u - u32(place.y)) * size.x + u32(place.x)]);
  return vec4f(color.rgb * color.a, color.a);
}
