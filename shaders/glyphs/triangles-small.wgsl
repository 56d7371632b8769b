// Small triangles, tested in f32. If a pixel's centre is too near an edge to tell, the triangle is queued for
// triangles-exact.wgsl. A step fills one row.

#include "glyphs/triangle-rows.wgsl"

struct Shape {
  steps: u32,
  deferred: bool,
  large: bool,
  triangle: Triangle,
  firstRow: i32,
  // The corners' weights at the box's first centre, and their change by column and by row.
  weights: mat3x3f,
}

fn prepare(i: u32) -> Shape {
  var shape = Shape();
  let triangle = triangleAt(i);
  shape.triangle = triangle;
  let present = triangle.sample.present;
  let centres = u32(triangle.size.x * triangle.size.y);
  let rows = rowsOf(triangle);
  shape.weights = rows.weights;
  shape.firstRow = rows.covered.x;
  shape.deferred = present & (centres > 0u) & rows.unsure;
  shape.large = centres > 8192u;
  shape.steps = select(0u, u32(max(rows.covered.y - rows.covered.x, 0)), present & !shape.deferred);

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
