#include "glyphs/coordinates.wgsl"
#include "reductions/sample.wgsl"

// A vertex of a path. Beyond the path's ends it is missing, as in a gap.
fn pathVertex(i: u32) -> vec4u {
  return select(vec4u(~0u), vertexAt(min(i, chunk.length - 1u)), i < chunk.length);
}
