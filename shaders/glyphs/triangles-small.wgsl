// Triangles of a few pixels, tested in f32. One with a centre too near an edge to tell waits for exact tests.

#include "glyphs/triangle.wgsl"

struct Shape {
  steps: u32,
  deferred: bool,
  large: bool,
  triangle: Triangle,
  // A bit for each centre of the box that is still to be drawn.
  covered: u32,
  // The second and third corners' weights at the box's first centre, and their change by column and by row.
  weights: mat3x2f,
}

fn cross2(a: vec2f, b: vec2f) -> f32 {
  return a.x * b.y - a.y * b.x;
}

fn prepare(i: u32) -> Shape {
  var shape = Shape();
  let triangle = triangleAt(i);
  shape.triangle = triangle;
  let present = triangle.sample.present;
  let centres = u32(triangle.size.x * triangle.size.y);

  let toFirst = vec2f(vec2i(positionOfCentre(triangle.first).xz - triangle.a.xz));
  let toB = vec2f(vec2i(triangle.b.xz - triangle.a.xz));
  let toC = vec2f(vec2i(triangle.c.xz - triangle.a.xz));
  let area = cross2(toB, toC);
  let reach = max(abs(toB), abs(toC));
  let box = 4.0 * reach.x * reach.y;
  // A sliver's weights would be mostly rounding error.
  var unsure = abs(area) * 1024.0 <= box;
  let perArea = 1.0 / select(area, 1.0, unsure);
  let error = box * abs(perArea) * 0x1p-20f;
  let atFirst = vec2f(cross2(toFirst, toC), cross2(toB, toFirst));
  shape.weights = mat3x2f(atFirst, vec2f(toC.y, -toB.y) * f32(PIXEL), vec2f(-toC.x, toB.x) * f32(PIXEL)) * perArea;

  var offset = vec2i();
  for (var bit = 0u; bit < select(0u, centres, triangle.small); bit++) {
    let weights = shape.weights * vec3f(1.0, vec2f(offset));
    let least = min(min(weights.x, weights.y), 1.0 - weights.x - weights.y);
    unsure |= abs(least) <= error;
    shape.covered |= u32(least > 0.0) << bit;
    shape.steps += u32(least > 0.0);
    offset = select(offset + vec2i(1, 0), vec2i(0, offset.y + 1), offset.x + 1 == triangle.size.x);
  }
  shape.deferred = present & (centres > 0u) & (unsure | !triangle.small);
  shape.large = centres > 8192u;
  shape.steps = select(0u, shape.steps, present & !shape.deferred);

  if (IS_MESH) {
    let pixel = pixelHolding(triangle.a, screen.size);
    if (present & all(pixel == pixelHolding(triangle.b, screen.size)) & all(pixel == pixelHolding(triangle.c, screen.size))) {
      shape = Shape(1u, false, false, triangle, 1u, mat3x2f(vec2f(1.0 / 3.0), vec2f(), vec2f()));
      shape.triangle.first = pixel;
    }
  } else if (present & ((shape.steps > 0u) | triangle.cut)) {
    // What was cut off is taken to hold a centre, or a view into a shape's hole would show a dot there.
    markCovered(triangle.sample.row);
  }
  return shape;
}

fn draw(shape: ptr<function, Shape>, step: u32) {
  let lowest = (*shape).covered & (0u - (*shape).covered);
  (*shape).covered ^= lowest;
  let bit = topBit(lowest);
  let columns = max((*shape).triangle.size.x, 1);
  let offset = vec2i(bit % columns, bit / columns);
  paint((*shape).triangle, (*shape).triangle.first + offset, (*shape).weights * vec3f(1.0, vec2f(offset)));
}
