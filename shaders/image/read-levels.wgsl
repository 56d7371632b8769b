#include "image/scale-layout.wgsl"

var<storage> scale: Scale;
var<storage> levels: array<Level>;

fn levelAt(pixel: u32) -> vec2u {
  return vec2u(levels[pixel]) & vec2u(~0u, select(~0u, 0u, WHOLE));
}
