// A pixel's colour from the sums that reductions/mix.wgsl has made. They stand for a baseline of 0.

#include "image/cells.wgsl"
#include "image/color.wgsl"

fn mixedColor(pixel: u32) -> vec4f {
  let first = pixel * shape.depth;
  let total = f32(cells[first]);
  let low = vec4u(cells[first + 1u], cells[first + 2u], cells[first + 3u], cells[first + 4u]);
  let sums = vec4f(unpackColor(cells[first + 5u])) * 0x1p32f + vec4f(low);
  return vec4f(sums.rgb, 255.0 * total - sums.a) / total;
}
