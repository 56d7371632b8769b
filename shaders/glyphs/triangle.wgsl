// What both passes over triangles share: where a triangle lies, and its value inside.

#include "lib/projection.wgsl"
#include "glyphs/coordinates.wgsl"
#include "glyphs/screen.wgsl"
#include "glyphs/slope.wgsl"
#include "glyphs/work.wgsl"
#include "reductions/sample.wgsl"

struct Triangle {
  a: vec4u,
  b: vec4u,
  c: vec4u,
  sample: Sample,
  slope: Slope,
  // The centres in its bounding box.
  first: vec2i,
  size: vec2i,
  // Whether they are few enough for one thread. Only a box that is not small is cut to the view.
  small: bool,
  cut: bool,
}

fn triangleAt(i: u32) -> Triangle {
  var triangle = Triangle();
  let corners = array(vertexAt(3u * i), vertexAt(3u * i + 1u), vertexAt(3u * i + 2u));
  triangle.sample = sampleAt(i);
  triangle.sample.present &= isFiniteVertex(corners[0]) & isFiniteVertex(corners[1]) & isFiniteVertex(corners[2]);
  triangle.a = projectVertex(corners[0]);
  triangle.b = projectVertex(corners[1]);
  triangle.c = projectVertex(corners[2]);

  if (INTERPOLATES) {
    triangle.slope = slopeOf(valueAt(3u * i), valueAt(3u * i + 1u), valueAt(3u * i + 2u));
    triangle.sample.present &= triangle.slope.finite;
  }

  let below = array(centreBelow(triangle.a), centreBelow(triangle.b), centreBelow(triangle.c));
  let above = array(
    below[0] + vec2i(subpixelsOf(triangle.a) != vec2u()),
    below[1] + vec2i(subpixelsOf(triangle.b) != vec2u()),
    below[2] + vec2i(subpixelsOf(triangle.c) != vec2u()),
  );
  let first = min(min(above[0], above[1]), above[2]);
  let end = max(max(below[0], below[1]), below[2]) + 1;
  let size = end - first;
  triangle.small = all(size <= vec2i(64)) & (size.x * size.y <= 1024) & all(abs(first) < vec2i(1 << 28u));
  triangle.first = select(max(first, vec2i()), first, triangle.small);
  triangle.size = select(max(min(end, vec2i(screen.size)) - triangle.first, vec2i()), size, triangle.small);
  triangle.cut = any(triangle.size != size);
  return triangle;
}

// `weights` are those of the second and third corners.
fn paint(triangle: Triangle, place: vec2i, weights: vec2f) {
  var sample = triangle.sample;
  if (INTERPOLATES) {
    sample.value = valueOn(triangle.slope, weights);
  }
  if (isOnScreen(place)) {
    emit(pixelAt(place), sample);
  }
}
