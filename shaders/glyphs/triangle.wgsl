// What both passes over triangles share: where a triangle lies, and its value inside.

#include "lib/float64.wgsl"
#include "lib/projection.wgsl"
#include "glyphs/coordinates.wgsl"
#include "glyphs/screen.wgsl"
#include "glyphs/work.wgsl"
#include "reductions/sample.wgsl"

// The first corner's value as a signed integer times 2^exponent, and the others' differences from it.
struct Slope {
  base: vec2u,
  rises: vec2f,
  exponent: i32,
}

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
    let z = array(valueAt(3u * i), valueAt(3u * i + 1u), valueAt(3u * i + 2u));
    let largest = max(max(z[0].y & ~SIGN, z[1].y & ~SIGN), z[2].y & ~SIGN);
    let exponent = digitsOf(vec2u(largest), COLUMN_WIDE).exponent;
    let base = toFixed(z[0], COLUMN_WIDE, exponent);
    let toB = floatOfSigned64(subtract64(toFixed(z[1], COLUMN_WIDE, exponent), base));
    let toC = floatOfSigned64(subtract64(toFixed(z[2], COLUMN_WIDE, exponent), base));
    triangle.slope = Slope(base, vec2f(toB, toC), exponent - i32(fixedShift(COLUMN_WIDE)));
    triangle.sample.present &= isFiniteValue(vec2u(largest), COLUMN_WIDE);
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
    let rises = triangle.slope.rises;
    let rise = clamp(dot(weights, rises), min(min(rises.x, rises.y), 0.0), max(max(rises.x, rises.y), 0.0));
    let value = add64(triangle.slope.base, signed64OfFloat(rise));
    let negative = value.y >= SIGN;
    sample.value = packReal(makeReal(select(value, negate64(value), negative), triangle.slope.exponent, negative));
  }
  if (isOnScreen(place)) {
    emit(pixelAt(place), sample);
  }
}
