// Areas: a step fills one column, between a curve and its base. `ys` holds both for each vertex.

#include "glyphs/clip.wgsl"
#include "glyphs/column-span.wgsl"
#include "glyphs/coordinates.wgsl"

// For each axis, the float64 factor and offset that turn a value into pixels.
struct Scaling {
  x: vec4u,
  y: vec4u,
}

var<uniform> scaling: Scaling;

struct Shape {
  steps: u32,
  deferred: bool,
  large: bool,
  sample: Sample,
  columns: vec2i,
  // The rows at both ends, as 64-bit integers, since they may lie far outside the view.
  curve: vec4u,
  base: vec4u,
  skipped: u32,
}

fn isVertex(i: u32) -> bool {
  let held = min(i, chunk.length - 1u);
  let finite = isFiniteValue(yAt(2u * held), Y_WIDE) & isFiniteValue(yAt(2u * held + 1u), Y_WIDE);
  return (i == held) & finite & isFiniteValue(xAt(held), X_WIDE);
}

// trunc(value × factor + offset), limited to 2^45 either way. The upper bound joins the last bin.
fn binAnywhere(value: vec2u, isY: bool) -> vec2u {
  let constants = select(scaling.x, scaling.y, isY);
  let scaled = roundReal(multiplyReal(unpackReal(value), unpackReal(constants.xy)));
  let position = roundReal(addReal(scaled, unpackReal(constants.zw)));
  let magnitude = shiftDown64(position.digits, u32(max(-position.exponent, 19)));
  let bin = select(magnitude, negate64(magnitude), position.negative);
  return bin - vec2u(u32(all(bin == vec2u(select(screen.size.x, screen.size.y, isY), 0u))), 0u);
}

fn prepare(i: u32) -> Shape {
  var shape = Shape();
  shape.sample = sampleAt(i);
  let x = vec4u(widen(xAt(i), X_WIDE), widen(xAt(min(i + 1u, chunk.length - 1u)), X_WIDE));
  if (QUICK) {
    let outside = (isBeyond(x.xy, 0u) & isBeyond(x.zw, 0u)) | (isBeyond(x.xy, 1u) & isBeyond(x.zw, 1u));
    shape.deferred = shape.sample.present & isVertex(i) & isVertex(i + 1u) & !outside;
    let width = ratioOf(difference(x.xy, x.zw), difference(window.x.xy, window.x.zw)) * f32(screen.size.x);
    shape.large = width > 64.0;
    return shape;
  }

  let clip = clipSegment(x.xyxy, x.zwzw, 2u);
  var outside = vec2<bool>(true);
  var bins = array<vec2u, 6>();
  for (var k = 0u; k < 6u; k++) {
    var ends = x;
    let isY = k >= 2u;
    if (isY) {
      let first = 2u * i + k / 4u;
      ends = vec4u(widen(yAt(first), Y_WIDE), widen(yAt(first + 2u), Y_WIDE));
      let own = select(ends.xy, ends.zw, (k & 1u) == 1u);
      outside &= vec2<bool>(isBeyond(own, 2u), isBeyond(own, 3u));
    }
    bins[k] = binAnywhere(clippedCoordinate(clip, k & 1u, u32(isY), ends.xy, ends.zw), isY);
  }
  shape.columns = clamp(vec2i(vec2u(bins[0].x, bins[1].x)), vec2i(), vec2i(i32(screen.size.x) - 1));
  shape.curve = vec4u(bins[2], bins[3]);
  shape.base = vec4u(bins[4], bins[5]);
  // A column that two segments share belongs to the earlier. A segment inside one column fills it at its end.
  let length = max(u32(abs(shape.columns.y - shape.columns.x)), u32(all(clip.sides == vec2u(UNCLIPPED))));
  shape.skipped = u32((clip.sides.x == UNCLIPPED) & isVertex(i - 1u));
  shape.steps = select(length + 1u - shape.skipped, 0u, any(outside));
  return shape;
}

// The row nearest to a boundary, `step` columns along, limited to just outside the view.
fn rowAt(ends: vec4u, step: u32, columns: i32) -> i32 {
  let delta = subtract64(ends.zw, ends.xy);
  let falls = delta.y >= SIGN;
  let length = u32(max(abs(columns), 1));
  let rise = multiply64(select(delta, negate64(delta), falls), vec2u(2u * step, 0u)).xy;
  let moved = divide64(add64(rise, vec2u(length - u32(columns < 0), 0u)), 2u * length).xy;
  let row = add64(ends.xy, select(moved, negate64(moved), falls));
  return select(i32(select(screen.size.y, min(row.x, screen.size.y), row.y == 0u)), -1, row.y >= SIGN);
}

fn draw(shape: ptr<function, Shape>, step: u32) {
  let along = step + (*shape).skipped;
  let columns = (*shape).columns.y - (*shape).columns.x;
  let curve = rowAt((*shape).curve, along, columns);
  let base = rowAt((*shape).base, along, columns);
  var span = vec2i(min(curve, base), max(curve, base));
  if (!INCLUDES_BASE) {
    span += select(vec2i(0, -1), vec2i(1, 0), base < curve);
  }
  let column = (*shape).columns.x + sign(columns) * i32(along);
  emitColumn(column, max(span.x, 0), min(span.y, i32(screen.size.y) - 1), (*shape).sample);
}
