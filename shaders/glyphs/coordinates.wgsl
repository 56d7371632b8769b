// Coordinates are bound four words at a time, since a kernel that reads them so is much quicker.

#include "lib/float-bits.wgsl"

var<storage> xs: array<vec4u>;
var<storage> ys: array<vec4u>;

fn xAt(i: u32) -> vec2u {
  if (X_WIDE) {
    let pair = xs[i >> 1u];
    return select(pair.xy, pair.zw, (i & 1u) == 1u);
  }
  return vec2u(xs[i >> 2u][i & 3u]);
}

fn yAt(i: u32) -> vec2u {
  if (Y_WIDE) {
    let pair = ys[i >> 1u];
    return select(pair.xy, pair.zw, (i & 1u) == 1u);
  }
  return vec2u(ys[i >> 2u][i & 3u]);
}

// x and then y.
fn vertexAt(i: u32) -> vec4u {
  return vec4u(xAt(i), yAt(i));
}

fn isFiniteVertex(vertex: vec4u) -> bool {
  return isFiniteValue(vertex.xy, X_WIDE) & isFiniteValue(vertex.zw, Y_WIDE);
}
