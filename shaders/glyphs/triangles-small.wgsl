// Small triangles, tested in f32. If a pixel's centre is too near an edge to tell, the triangle is queued for
// triangles-exact.wgsl. A step fills one row.

#include "glyphs/triangle.wgsl"
#include "glyphs/weights.wgsl"

struct Shape {
  steps: u32,
  deferred: bool,
  large: bool,
  triangle: Triangle,
  firstRow: i32,
  // The corners' weights at the box's first centre, and their change by column and by row.
  weights: mat3x3f,
}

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

fn prepare(i: u32) -> Shape {
  var shape = Shape();
  let triangle = triangleAt(i);
  shape.triangle = triangle;
  let present = triangle.sample.present;
  let centres = u32(triangle.size.x * triangle.size.y);

  let weights = weightsOf(triangle.a.xz, triangle.b.xz, triangle.c.xz, positionOfCentre(triangle.first).xz);
  var unsure = weights.isSliver;
  shape.weights = weights.terms;

  let rows = select(0, triangle.size.y, triangle.small & (centres > 0u));
  var covered = vec2i(rows, 0);
  for (var row = 0; row < rows; row++) {
    let span = spanOf(shape.weights, f32(row), f32(triangle.size.x));
    unsure |= span.clearance <= weights.error;
    covered = select(covered, vec2i(min(covered.x, row), row + 1), span.columns.x <= span.columns.y);
  }
  shape.firstRow = covered.x;
  shape.deferred = present & (centres > 0u) & (unsure | !triangle.small);
  shape.large = centres > 8192u;
  shape.steps = select(0u, u32(max(covered.y - covered.x, 0)), present & !shape.deferred);

  if (IS_MESH) {
    let pixel = pixelHolding(triangle.a, screen.size);
    if (present & all(pixel == pixelHolding(triangle.b, screen.size)) & all(pixel == pixelHolding(triangle.c, screen.size))) {
      shape.steps = 1u;
      shape.firstRow = 0;
      shape.deferred = false;
      shape.weights = mat3x3f(vec3f(1.0 / 3.0), vec3f(), vec3f());
      shape.triangle.first = pixel;
      shape.triangle.size.x = 1;
    }
  } else if (present & ((shape.steps > 0u) | triangle.cut)) {
    // A triangle that the view cuts off is assumed to cover a pixel's centre. Otherwise a view into a shape's hole
    // would show the dot that centres.wgsl draws.
    markCovered(triangle.sample.row);
  }
  return shape;
}

fn draw(shape: ptr<function, Shape>, step: u32) {
  let weights = (*shape).weights;
  let row = (*shape).firstRow + i32(step);
  let columns = vec2i(spanOf(weights, f32(row), f32((*shape).triangle.size.x)).columns);
  for (var column = columns.x; column <= columns.y; column++) {
    let here = weightsAt(weights, f32(column), f32(row));
    paint((*shape).triangle, (*shape).triangle.first + vec2i(column, row), here);
  }
}
