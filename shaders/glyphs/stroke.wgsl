// A segment in pixels, brought near enough to the view for f32, and how much of a pixel it covers.

#include "lib/projection.wgsl"
#include "glyphs/screen.wgsl"

struct Pen {
  // Coverage falls to 0 at this distance.
  reach: f32,
  // Below 1 for a line that is thinner than a pixel.
  strength: f32,
}

var<uniform> pen: Pen;

struct Stroke {
  start: vec2f,
  end: vec2f,
  // Zero if the segment has no length.
  direction: vec2f,
}

fn coverageAt(distance: f32) -> f32 {
  return saturate(pen.reach - distance) * pen.strength;
}

fn distanceAcross(stroke: Stroke, point: vec2f) -> f32 {
  let offset = point - stroke.start;
  return abs(offset.x * stroke.direction.y - offset.y * stroke.direction.x);
}

// Beyond this distance from the view's first pixel, nothing can reach the view.
fn horizon() -> f32 {
  return f32(screen.size.x + screen.size.y) + 2.0 * pen.reach;
}

fn isNear(point: vec2f) -> bool {
  return all(abs(point) <= vec2f(horizon()));
}

fn strokeBetween(a: vec4u, b: vec4u) -> Stroke {
  let along = offsetBetween(a, b);
  let offset = inPixels(along);
  let perLength = select(inverseSqrt(max(dot(offset, offset), 0x1p-60f)), 0.0, all(along == vec4u()));
  // Exactly 1 along an axis, so that a join on a pixel's centre is seen alike from both sides.
  let direction = select(offset * perLength, sign(offset), any(offset == vec2f()));
  var stroke = Stroke(inPixels(a), inPixels(b), direction);
  if (!QUICK) {
    // An end beyond the horizon is moved along the line to it, so that float32 keeps its precision.
    let foot = vec2f(-direction.y, direction.x) * exactCross(along, a) * perLength;
    let limit = 2.0 * horizon();
    let distances = clamp(vec2f(dot(stroke.start, direction), dot(stroke.end, direction)), vec2f(-limit), vec2f(limit));
    stroke.start = select(foot + direction * distances.x, stroke.start, isNear(stroke.start));
    stroke.end = select(foot + direction * distances.y, stroke.end, isNear(stroke.end));
  }
  return stroke;
}
