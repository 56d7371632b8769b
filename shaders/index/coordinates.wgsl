// A batch's coordinates, which are all finite, as lib/float-bits.wgsl takes them.
#include "lib/float-bits.wgsl"

const X_WORDS = 1u + u32(X_WIDE);
const Y_WORDS = 1u + u32(Y_WIDE);

var<storage, read> xs: array<u32>;
var<storage, read> ys: array<u32>;

fn xAt(i: u32) -> vec2u {
  return vec2u(xs[X_WORDS * i], xs[X_WORDS * (i + 1u) - 1u]);
}

fn yAt(i: u32) -> vec2u {
  return vec2u(ys[Y_WORDS * i], ys[Y_WORDS * (i + 1u) - 1u]);
}
