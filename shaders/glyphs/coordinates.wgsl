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

// The four values from i, a multiple of 4. A narrow column fills only the first element.
fn xWordsAt(i: u32) -> array<vec4u, 2> {
  if (X_WIDE) {
    return array(xs[i >> 1u], xs[(i >> 1u) + 1u]);
  }
  return array(xs[i >> 2u], vec4u());
}

fn yWordsAt(i: u32) -> array<vec4u, 2> {
  if (Y_WIDE) {
    return array(ys[i >> 1u], ys[(i >> 1u) + 1u]);
  }
  return array(ys[i >> 2u], vec4u());
}

// x and then y.
fn vertexAt(i: u32) -> vec4u {
  return vec4u(xAt(i), yAt(i));
}

fn isFiniteVertex(vertex: vec4u) -> bool {
  return isFiniteValue(vertex.xy, X_WIDE) & isFiniteValue(vertex.zw, Y_WIDE);
}
