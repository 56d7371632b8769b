// Rectangles cover the pixels whose centres they contain. A step fills one row.

#include "lib/projection.wgsl"
#include "glyphs/coordinates.wgsl"
#include "glyphs/screen.wgsl"
#include "reductions/sample.wgsl"

struct Shape {
  steps: u32,
  deferred: bool,
  large: bool,
  sample: Sample,
  first: vec2i,
  columns: i32,
}

// As for triangles, the right and bottom edges belong to a rectangle.
fn firstCentreFrom(position: vec4u) -> vec2i {
  return centreBelow(position) + vec2i(1, i32(subpixelsOf(position).y != 0u));
}

fn prepare(i: u32) -> Shape {
  var shape = Shape();
  shape.sample = sampleAt(i);
  let corner = vertexAt(2u * i);
  let opposite = vertexAt(2u * i + 1u);
  let a = projectVertex(corner);
  let b = projectVertex(opposite);
  var first = min(firstCentreFrom(a), firstCentreFrom(b));
  var end = max(firstCentreFrom(a), firstCentreFrom(b));

  // A rectangle that contains no pixel's centre is drawn in the pixel that holds its own centre.
  let thin = select(vec2<bool>(any(first == end)), first == end, KEEPS_THIN);
  let centre = pixelHolding(vec4u(halveSigned64(add64(a.xy, b.xy)), halveSigned64(add64(a.zw, b.zw))), screen.size);
  first = select(first, centre, thin);
  end = select(end, centre + 1, thin);

  shape.first = max(first, vec2i());
  let size = max(min(end, vec2i(screen.size)) - shape.first, vec2i());
  let area = select(0, size.x * size.y, shape.sample.present & isFiniteVertex(corner) & isFiniteVertex(opposite));
  shape.columns = size.x;
  shape.deferred = QUICK & (area > 128);
  shape.large = area > 8192;
  shape.steps = select(0u, u32(size.y), (area > 0) & !shape.deferred);
  return shape;
}

fn draw(shape: ptr<function, Shape>, step: u32) {
  for (var column = 0; column < (*shape).columns; column++) {
    emit(pixelAt((*shape).first + vec2i(column, i32(step))), (*shape).sample);
  }
}
