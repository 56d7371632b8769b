// Triangles of any size. A step fills one row, whose ends are found by exact tests.

#include "glyphs/triangle-rows.wgsl"

struct Shape {
  steps: u32,
  triangle: Triangle,
  // Twice the area, in square pixels: positive if the corners turn anticlockwise.
  area: f32,
  // triangles-tiny.wgsl also queues triangles that triangles-small.wgsl would draw. They take that kernel's weights, so
  // that no bit of a value depends on which of the two came first.
  takesWeights: bool,
  weights: mat3x3f,
}

fn prepare(i: u32) -> Shape {
  let triangle = triangleAt(i);
  let area = exactCross(offsetBetween(triangle.a, triangle.b), offsetBetween(triangle.a, triangle.c));
  var shape = Shape(select(u32(triangle.size.y), 0u, area == 0.0), triangle, area, false, mat3x3f());
  if (AFTER_TINY & INTERPOLATES) {
    let rows = rowsOf(triangle);
    shape.takesWeights = !rows.unsure;
    shape.weights = rows.weights;
  }
  return shape;
}

fn draw(shape: ptr<function, Shape>, step: u32) {
  let triangle = (*shape).triangle;
  let start = triangle.first + vec2i(0, i32(step));
  let turn = sign((*shape).area);
  var span = vec2i(0, triangle.size.x - 1);
  // For the edge opposite each corner: how far inside it the row starts, and the change by column.
  var depths = vec3f();
  var changes = vec3f();
  var corners = array(triangle.b, triangle.c, triangle.a);
  for (var edge = 0; edge < 3; edge++) {
    let along = offsetBetween(corners[0], corners[1]);
    let direction = inPixels(along) * turn;
    let depth = exactCross(along, offsetBetween(corners[0], positionOfCentre(start))) * turn;
    let change = -direction.y;
    // Only the centre nearest to the crossing needs the exact test.
    // One on the edge is inside if that is a right or bottom edge.
    let nearest = i32(round(clamp(-depth / select(change, 1.0, change == 0.0), -1.0, f32(triangle.size.x))));
    let there = exactCross(along, offsetBetween(corners[0], positionOfCentre(start + vec2i(nearest, 0)))) * turn;
    if (change > 0.0) {
      span.x = max(span.x, nearest + i32(there <= 0.0));
    } else if (change < 0.0) {
      span.y = min(span.y, nearest - i32(there < 0.0));
    } else if (depth < 0.0 || (depth == 0.0 && direction.x < 0.0)) {
      span.y = -1;
    }
    depths = vec3f(depths.yz, depth);
    changes = vec3f(changes.yz, change);
    corners = array(corners[1], corners[2], corners[0]);
  }
  if (!IS_MESH && span.x <= span.y) {
    markCovered(triangle.sample.row);
  }
  for (var column = span.x; column <= span.y; column++) {
    let own = (depths.yz + changes.yz * f32(column)) / abs((*shape).area);
    let taken = weightsAt((*shape).weights, f32(column), f32(step));
    paint(triangle, start + vec2i(column, 0), select(own, taken, (*shape).takesWeights));
  }
}
