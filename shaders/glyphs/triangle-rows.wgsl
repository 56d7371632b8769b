// The centres that a small triangle covers in each row, as far as float32 can tell.

#include "glyphs/triangle.wgsl"
#include "glyphs/weights.wgsl"

struct Span {
  columns: vec2f,
  // The smallest weight among the centres that are nearest to an edge.
  clearance: f32,
}

// Rounding can affect only the centre nearest to where an edge crosses the row.
fn spanOf(weights: mat3x3f, row: f32, width: f32) -> Span {
  let start = weights[0] + weights[2] * row;
  let rising = weights[1] >= vec3f();
  let crossing = -start / select(weights[1], max(weights[1], vec3f(1e-20)), rising);
  let nearest = floor(clamp(crossing, vec3f(), vec3f(width - 1.0)) + 0.5);
  let there = start + weights[1] * nearest;
  let outside = select(vec3f(), vec3f(1.0), there < vec3f());
  let firsts = select(vec3f(), nearest + outside, rising);
  let lasts = select(nearest - outside, vec3f(width - 1.0), rising);
  let columns = vec2f(max(max(firsts.x, firsts.y), firsts.z), min(min(lasts.x, lasts.y), lasts.z));
  return Span(columns, min(min(abs(there.x), abs(there.y)), abs(there.z)));
}

struct Rows {
  weights: mat3x3f,
  // The first that holds a centre, and the one after the last.
  covered: vec2i,
  // Whether the triangle needs exact tests instead.
  unsure: bool,
}

fn rowsOf(triangle: Triangle) -> Rows {
  let weights = weightsOf(triangle.a.xz, triangle.b.xz, triangle.c.xz, positionOfCentre(triangle.first).xz);
  var unsure = weights.isSliver | !triangle.small;
  let rows = select(0, triangle.size.y, triangle.small & (triangle.size.x > 0));
  var covered = vec2i(rows, 0);
  for (var row = 0; row < rows; row++) {
    let span = spanOf(weights.terms, f32(row), f32(triangle.size.x));
    unsure |= span.clearance <= weights.error;
    covered = select(covered, vec2i(min(covered.x, row), row + 1), span.columns.x <= span.columns.y);
  }
  return Rows(weights.terms, covered, unsure);
}
