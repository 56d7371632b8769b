// Counts a leaf that lies within two columns and two rows, by comparing its points with the edge between them.
// That takes no arithmetic, is exact, and writes four times instead of 64.

#include "lib/axis.wgsl"
#include "glyphs/quads.wgsl"

fn atOrAbove(edge: vec2u, first: vec4u, second: vec4u, wide: bool) -> vec4u {
  if (wide) {
    let below = vec4<bool>(
      less64(orderKey(first.xy, true), edge),
      less64(orderKey(first.zw, true), edge),
      less64(orderKey(second.xy, true), edge),
      less64(orderKey(second.zw, true), edge),
    );
    return vec4u(!below);
  }
  return vec4u((first ^ (vec4u(vec4i(first) >> vec4u(31u)) | vec4u(SIGN))) >= vec4u(edge.y));
}

// The view's last bin has no edge after it.
fn edgeAfter(axis: Axis, bin: i32) -> vec2u {
  let next = u32(bin) + 1u;
  return select(vec2u(~0u), edges[axis.firstEdge + min(next, axis.bins - 1u)], next < axis.bins);
}

// The points in the bin at `corner`, in the one to its right, in the one above it, and in the one beyond both.
fn countQuarters(first: u32, quads: u32, corner: vec2i) -> vec4u {
  let xEdge = edgeAfter(axes.x, corner.x);
  let yEdge = edgeAfter(axes.y, corner.y);
  var sums = vec3u();
  for (var i = first; i < first + 4u * quads; i += 4u) {
    let words = wordsAt(i);
    let right = atOrAbove(xEdge, words[0], words[1], X_WIDE);
    let up = atOrAbove(yEdge, words[2], words[3], Y_WIDE);
    let both = right & up;
    sums += vec3u(right.x, up.x, both.x) + vec3u(right.y, up.y, both.y) + vec3u(right.z, up.z, both.z) + vec3u(right.w, up.w, both.w);
  }
  return vec4u(4u * quads - sums.x - sums.y + sums.z, sums.x - sums.z, sums.y - sums.z, sums.z);
}
