// For regrid.wgsl: cells as RGBA. Means are weighted by alpha, so that transparent pixels lend no colour.

#include "image/color.wgsl"
#include "lib/bits64.wgsl"

const EMPTY = vec2u();

var<storage, read_write> output: array<u32>;

struct Moments {
  // Premultiplied.
  sum: vec4f,
  weight: f32,
}

// The high word marks a cell as present, which a transparent one is too.
fn decode(cell: vec2u) -> vec2u {
  return vec2u(cell.x, 1u);
}

fn store(index: u32, value: vec2u) {
  output[index] = value.x;
}

fn isPresent(value: vec2u) -> bool {
  return value.y != 0u;
}

fn keyOf(value: vec2u) -> vec2u {
  return value;
}

fn extremeOf(a: vec2u, b: vec2u, lowest: bool) -> vec2u {
  let channels = select(max(unpackColor(a.x), unpackColor(b.x)), min(unpackColor(a.x), unpackColor(b.x)), lowest);
  return vec2u(packColor(channels), 1u);
}

fn include(moments: ptr<function, Moments>, value: vec2u, weight: f32) {
  let color = vec4f(unpackColor(value.x));
  (*moments).sum += vec4f(color.rgb, 1.0) * color.a * weight;
  (*moments).weight += weight;
}

fn blendOf(moments: Moments) -> vec2u {
  let color = vec4f(moments.sum.rgb / max(moments.sum.a, 1e-20), moments.sum.a / moments.weight);
  return vec2u(truncateColor(color + 0.5), 1u);
}

fn statisticOf(moments: Moments) -> vec2u {
  return blendOf(moments);
}
