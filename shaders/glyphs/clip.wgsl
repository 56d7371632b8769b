// Clips a segment to the view in data space, rounding each operation as float64 does.

#include "lib/float64.wgsl"

// Float64 bounds: low x, high x, low y, high y.
struct Window {
  x: vec4u,
  y: vec4u,
}

var<uniform> window: Window;

const UNCLIPPED = 4u;

// Where along the segment its visible part starts and ends, as float64 from 0 to 1, and at which sides.
struct Clip {
  fractions: vec4u,
  sides: vec2u,
  visible: bool,
}

fn boundAt(side: u32) -> vec2u {
  let bounds = select(window.x, window.y, side >= 2u);
  return select(bounds.xy, bounds.zw, (side & 1u) == 1u);
}

fn isBeyond(value: vec2u, side: u32) -> bool {
  let key = valueKey(value, true);
  let bound = valueKey(boundAt(side), true);
  return select(less64(key, bound), less64(bound, key), (side & 1u) == 1u);
}

// The ends are float64. With two `sides`, only x is clipped.
fn clipSegment(start: vec4u, end: vec4u, sides: u32) -> Clip {
  var clip = Clip(vec4u(0u, 0u, 0u, 0x3ff00000u), vec2u(UNCLIPPED), true);
  for (var side = 0u; side < sides; side++) {
    let a = select(start.xy, start.zw, side >= 2u);
    let b = select(end.xy, end.zw, side >= 2u);
    let enters = isBeyond(a, side);
    let leaves = isBeyond(b, side);
    clip.visible &= !(enters & leaves);
    if (enters != leaves) {
      let fraction = packReal(divideReal(difference(boundAt(side), a), difference(b, a)));
      if (enters & !less64(fraction, clip.fractions.xy)) {
        clip = Clip(vec4u(fraction, clip.fractions.zw), vec2u(side, clip.sides.y), clip.visible);
      } else if (leaves & !less64(clip.fractions.zw, fraction)) {
        clip = Clip(vec4u(clip.fractions.xy, fraction), vec2u(clip.sides.x, side), clip.visible);
      }
    }
  }
  clip.visible &= !less64(clip.fractions.zw, clip.fractions.xy);
  return clip;
}

// One coordinate of the visible part's start (`end` 0) or end (1), given that coordinate at the segment's ends.
fn clippedCoordinate(clip: Clip, end: u32, axis: u32, a: vec2u, b: vec2u) -> vec2u {
  let side = select(clip.sides.x, clip.sides.y, end == 1u);
  let fraction = unpackReal(select(clip.fractions.xy, clip.fractions.zw, end == 1u));
  let between = packReal(addReal(unpackReal(a), roundReal(multiplyReal(fraction, difference(b, a)))));
  // On the side that cut it, the coordinate is known exactly, however far the ends are.
  return select(select(between, boundAt(side), side / 2u == axis), select(a, b, end == 1u), side == UNCLIPPED);
}
