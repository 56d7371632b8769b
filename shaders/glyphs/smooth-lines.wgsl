// Antialiased lines. A step covers one column of a segment, or one row of a steep one.
//
// With SHARES_JOINS, segments divide each join between them, so that their coverages can be added.
// Otherwise each covers its whole capsule.

#include "lib/float64.wgsl"
#include "glyphs/once-a-line.wgsl"
#include "glyphs/path.wgsl"
#include "glyphs/stroke.wgsl"

// What a sample's value becomes: WEIGHS is one of these.
const NOTHING = 0u;
const COVERAGE = 1u;
const PRODUCT = 2u;

struct Shape {
  steps: u32,
  deferred: bool,
  large: bool,
  sample: Sample,
  stroke: Stroke,
  previous: Stroke,
  startsLine: bool,
  endsLine: bool,
  firstStep: i32,
  vertex: u32,
  marks: u32,
}

fn isSteep(stroke: Stroke) -> bool {
  return abs(stroke.direction.y) > abs(stroke.direction.x);
}

fn prepare(i: u32) -> Shape {
  var shape = Shape();
  let start = pathVertex(i);
  let end = pathVertex(i + 1u);
  let a = projectVertex(start);
  var stroke = strokeBetween(a, projectVertex(end));
  // Only an isolated vertex is given twice. With any direction, its two caps make a disc.
  stroke.direction = select(stroke.direction, vec2f(1.0, 0.0), all(start == end));
  var near = isNear(stroke.start) & isNear(stroke.end);
  shape.sample = sampleAt(i);
  if (CLOSED) {
    // A ring's first and last segments repeat others.
    shape.sample.present &= isFiniteVertex(pathVertex(i - 1u)) & isFiniteVertex(pathVertex(i + 2u));
  }
  shape.stroke = stroke;
  shape.vertex = chunk.start + i;
  if (ONCE_A_LINE) {
    shape.marks = marksOfLine(shape.vertex);
  }
  if (SHARES_JOINS) {
    let before = pathVertex(i - 1u);
    shape.startsLine = !isFiniteVertex(before);
    shape.endsLine = !isFiniteVertex(pathVertex(i + 2u));
    shape.previous = strokeBetween(projectVertex(before), a);
    near &= shape.startsLine | isNear(shape.previous.start);
  }

  let low = vec2i(ceil(clamp(min(stroke.start, stroke.end) - pen.reach, vec2f(), vec2f(screen.size))));
  let high = vec2i(floor(clamp(max(stroke.start, stroke.end) + pen.reach, vec2f(-1.0), vec2f(screen.size) - 1.0)));
  let drawn = shape.sample.present & isFiniteVertex(start) & isFiniteVertex(end) & any(stroke.direction != vec2f()) & all(low <= high);
  let range = select(vec2i(low.x, high.x), vec2i(low.y, high.y), isSteep(stroke));
  let pixels = f32(range.y - range.x + 1) * 2.0 * pen.reach;
  shape.firstStep = range.x;
  shape.deferred = QUICK & drawn & (!near | (pixels > 256.0));
  shape.large = pixels > 8192.0;
  shape.steps = select(0u, u32(range.y - range.x + 1), drawn & !shape.deferred);
  return shape;
}

// A segment's coverage of a point, and how much of that the previous segment has given already.
fn coveragesAt(shape: ptr<function, Shape>, point: vec2f) -> vec2f {
  let stroke = (*shape).stroke;
  let before = dot(point - stroke.start, stroke.direction) < 0.0;
  let after = dot(point - stroke.end, stroke.direction) > 0.0;
  let toEnd = distance(point, select(stroke.end, stroke.start, before));
  let coverage = coverageAt(select(distanceAcross(stroke, point), toEnd, before | after));
  if (!SHARES_JOINS) {
    return vec2f(coverage, 0.0);
  }
  let previous = (*shape).previous;
  let joined = !(*shape).startsLine;
  let beyondPrevious = dot(point - previous.end, previous.direction) > 0.0;
  let ownsStart = !joined | beyondPrevious;
  let ownsRest = !after | (*shape).endsLine;
  let owned = select(ownsRest, ownsStart, before);
  let overlaps = joined & !before & !after & !beyondPrevious & any(previous.direction != vec2f())
    & (dot(point - previous.start, previous.direction) >= 0.0);
  return vec2f(select(0.0, coverage, owned), select(0.0, coverageAt(distanceAcross(previous, point)), overlaps));
}

fn weigh(value: vec2u, coverage: f32) -> vec2u {
  if (WEIGHS == COVERAGE) {
    return vec2u(bitcast<u32>(coverage));
  }
  if (WEIGHS == NOTHING || !isFiniteValue(value, VALUE_WIDE)) {
    return value;
  }
  if (VALUE_WIDE) {
    return packReal(multiplyReal(unpackReal(value), realOfFloat(coverage)));
  }
  return vec2u(bitcast<u32>(bitcast<f32>(value.y) * coverage));
}

fn draw(shape: ptr<function, Shape>, step: u32) {
  // From here on, x is the axis along which the steps go.
  let steep = isSteep((*shape).stroke);
  let start = select((*shape).stroke.start, (*shape).stroke.start.yx, steep);
  let direction = select((*shape).stroke.direction, (*shape).stroke.direction.yx, steep);
  let x = (*shape).firstStep + i32(step);
  let middle = start.y + (f32(x) - start.x) * direction.y / direction.x;
  let half = pen.reach / abs(direction.x);
  let limit = f32(select(screen.size.y, screen.size.x, steep));
  for (var y = i32(ceil(clamp(middle - half, 0.0, limit))); f32(y) <= min(middle + half, limit - 1.0); y++) {
    let place = select(vec2i(x, y), vec2i(y, x), steep);
    let coverages = coveragesAt(shape, vec2f(place));
    let excess = coverages.x - coverages.y;
    var emits = excess > 0.0;
    if (ONCE_A_LINE) {
      if (emits) {
        emits = wins((*shape).marks + pixelAt(place), (*shape).vertex, excess);
      }
    }
    if (emits) {
      var sample = (*shape).sample;
      sample.value = weigh(sample.value, excess);
      sample.supplement = coverages.y > 0.0;
      emit(pixelAt(place), sample);
    }
  }
}
