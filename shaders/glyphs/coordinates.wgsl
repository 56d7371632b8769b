#include "lib/float-bits.wgsl"

var<storage> xs: array<XCell>;
var<storage> ys: array<YCell>;

// x and then y.
fn vertexAt(i: u32) -> vec4u {
  return vec4u(vec2u(xs[i]), vec2u(ys[i]));
}

fn isFiniteVertex(vertex: vec4u) -> bool {
  return isFiniteValue(vertex.xy, X_WIDE) & isFiniteValue(vertex.zw, Y_WIDE);
}
