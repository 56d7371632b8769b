// Plain lines: each segment is clipped, its ends are binned as points, and Bresenham's walk joins them.

#include "lib/axis.wgsl"
#include "glyphs/clip.wgsl"
#include "glyphs/path.wgsl"
#include "glyphs/screen.wgsl"

const QUICK_STEPS = 128u;

struct Shape {
  steps: u32,
  deferred: bool,
  large: bool,
  sample: Sample,
  start: vec2i,
  delta: vec2i,
  // 1 if the walk leaves out its first pixel.
  skipped: u32,
}

// Where the float64 edges of each axis start in `edges`. Clipped ends are float64 whatever their columns are.
var<uniform> wideEdges: vec2u;

fn clippedBins(clip: Clip, start: vec4u, end: vec4u) -> vec4i {
  var bins = vec4i();
  for (var i = 0u; i < 4u; i++) {
    let isY = (i & 1u) == 1u;
    let value = clippedCoordinate(clip, i / 2u, i & 1u, select(start.xy, start.zw, isY), select(end.xy, end.zw, isY));
    let count = select(screen.size.x, screen.size.y, isY);
    let bin = searchEdges(select(wideEdges.x, wideEdges.y, isY), count, orderKey(value, true), count / 2u);
    bins = vec4i(bins.yzw, i32(bin));
  }
  return bins;
}

fn prepare(i: u32) -> Shape {
  var shape = Shape();
  let a = pathVertex(i);
  let b = pathVertex(i + 1u);
  let sides = vec2u(sidesOf(a), sidesOf(b));
  shape.sample = sampleAt(i);
  var visible = shape.sample.present & isFiniteVertex(a) & isFiniteVertex(b) & ((sides.x & sides.y) == 0u);
  let clipped = (sides.x | sides.y) != 0u;

  var bins = vec4i();
  if (QUICK) {
    if (visible & !clipped) {
      bins = vec4i(binsOf(a), binsOf(b));
    }
  } else {
    let start = vec4u(widen(a.xy, X_WIDE), widen(a.zw, Y_WIDE));
    let end = vec4u(widen(b.xy, X_WIDE), widen(b.zw, Y_WIDE));
    let clip = clipSegment(start, end, 4u);
    visible &= clip.visible;
    bins = clippedBins(clip, start, end);
  }
  shape.start = bins.xy;
  shape.delta = bins.zw - bins.xy;
  let length = u32(max(abs(shape.delta.x), abs(shape.delta.y)));
  let follows = isFiniteVertex(pathVertex(i - 1u));
  if (CLOSED) {
    // A ring's first segment repeats its last.
    visible &= follows;
  }
  let startsLine = (sides.x != 0u) | !follows;
  shape.skipped = u32(!startsLine & (clipped | (length > 0u)));
  shape.deferred = QUICK & visible & (clipped | (length > QUICK_STEPS));
  shape.steps = select(0u, length + 1u - shape.skipped, visible & !shape.deferred);
  return shape;
}

fn draw(shape: ptr<function, Shape>, step: u32) {
  let delta = (*shape).delta;
  let size = vec2u(abs(delta));
  let major = max(max(size.x, size.y), 1u);
  // At an exact half step, the minor axis advances only if the major axis is increasing.
  let holdsBack = u32(select(delta.y, delta.x, size.x >= size.y) < 0);
  let moved = (2u * (step + (*shape).skipped) * size + major - holdsBack) / (2u * major);
  emit(pixelAt((*shape).start + sign(delta) * vec2i(moved)), (*shape).sample);
}
