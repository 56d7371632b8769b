// The first pass over a mesh whose triangles are about as large as pixels, from vertices that are projected already.
// It draws those whose boxes hold up to 4 × 4 centres, in float32, and queues the others for triangles-exact.wgsl.

#include "glyphs/enqueue.wgsl"
#include "glyphs/screen.wgsl"
#include "glyphs/slope.wgsl"
#include "glyphs/weights.wgsl"
#include "reductions/sample.wgsl"

// The numbers of a triangle's vertices.
struct Corners {
  a: f32,
  b: f32,
  c: f32,
}

var<storage> corners: array<Corners>;
// As mesh-vertices.wgsl writes them.
var<storage> vertices: array<vec4u>;

// A bit for each centre of a box: four for each tile of 2 × 2, and the tiles in the same order as a tile's centres.
struct Coverage {
  centres: u32,
  unsure: bool,
}

fn coverageOf(weights: Weights, size: vec2u) -> Coverage {
  let terms = weights.terms;
  let tiles = select(select(1u, 2u, size.x > 2u), 4u, size.y > 2u);
  // Doubled, to be unsure wherever triangles-small.wgsl is, which rounds its sums in another order.
  let error = vec4f(2.0 * weights.error);
  var coverage = Coverage(0u, weights.isSliver);
  var bits = vec4u(1u, 2u, 4u, 8u);
  for (var tile = 0u; tile < tiles; tile++) {
    let columns = vec4f(0.0, 1.0, 0.0, 1.0) + f32(2 * i32(tile & 1u));
    let rows = vec4f(0.0, 0.0, 1.0, 1.0) + f32(i32(tile & 2u));
    let first = terms[0].x + terms[1].x * columns + terms[2].x * rows;
    let second = terms[0].y + terms[1].y * columns + terms[2].y * rows;
    let third = terms[0].z + terms[1].z * columns + terms[2].z * rows;
    let least = min(min(first, second), third);
    let inBox = (columns < vec4f(f32(i32(size.x)))) & (rows < vec4f(f32(i32(size.y))));
    let isInside = inBox & (least > vec4f());
    let isClose = inBox & ((abs(first) <= error) | (abs(second) <= error) | (abs(third) <= error));
    let inside = select(vec4u(), bits, isInside);
    coverage.centres |= inside.x | inside.y | inside.z | inside.w;
    coverage.unsure |= any(isClose);
    bits *= 16u;
  }
  return coverage;
}

// The view's upper bound joins its last pixel.
fn pixelHolding(position: vec2u, upperBound: vec2u) -> vec2u {
  return (position + PIXEL / 2u - vec2u(position == upperBound)) >> vec2u(SUBPIXEL_BITS);
}

fn drawTriangle(i: u32, upperBound: vec2u) {
  let numbers = corners[i];
  let a = vertices[i32(numbers.a)];
  let b = vertices[i32(numbers.b)];
  let c = vertices[i32(numbers.c)];
  let low = min(min(a.xy, b.xy), c.xy);
  let high = max(max(a.xy, b.xy), c.xy);
  var sample = sampleAt(i);
  var slope = Slope();
  if (INTERPOLATES) {
    slope = slopeOf(a.zw, b.zw, c.zw);
    sample.present &= slope.finite;
  }
  let isDrawn = sample.present & (high.x != NO_POSITION) & all(low <= upperBound) & all(high >= vec2u((SHORT_MARGIN - 1u) * PIXEL));

  var first = (low + PIXEL - 1u) >> vec2u(SUBPIXEL_BITS);
  let size = (high >> vec2u(SUBPIXEL_BITS)) + 1u - first;
  let weights = weightsOf(a.xy, b.xy, c.xy, first << vec2u(SUBPIXEL_BITS));
  let isTiny = all(size <= vec2u(4u));
  var coverage = coverageOf(weights, select(vec2u(), size, isTiny));
  var isQueued = isDrawn & (size.x * size.y > 0u) & (coverage.unsure | !isTiny);
  var terms = weights.terms;

  // A triangle within one pixel gives that its mean, whether or not it holds the centre.
  let pixel = pixelHolding(low, upperBound);
  if (all(pixel == pixelHolding(high, upperBound))) {
    first = pixel;
    terms = mat3x3f(vec3f(1.0 / 3.0), vec3f(), vec3f());
    coverage.centres = 1u;
    isQueued = false;
  }
  if (isQueued) {
    enqueue(i, size.x * size.y > 8192u);
  }
  for (var waiting = select(0u, coverage.centres, isDrawn & !isQueued); waiting != 0u;) {
    let bit = i32(takeBit(&waiting));
    let offset = vec2i((bit & 1) | ((bit >> 1u) & 2), ((bit >> 1u) & 1) | ((bit >> 2u) & 2));
    if (INTERPOLATES) {
      sample.value = valueOn(slope, weightsAt(terms, f32(offset.x), f32(offset.y)));
    }
    let place = vec2i(first - SHORT_MARGIN) + offset;
    if (isOnScreen(place)) {
      emit(pixelAt(place), sample);
    }
  }
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let upperBound = (screen.size + SHORT_MARGIN) * PIXEL - PIXEL / 2u;
  let items = primitivesOf(thread, 1u);
  for (var i = items.first; i < items.end; i += LANES) {
    drawTriangle(i, upperBound);
  }
}
