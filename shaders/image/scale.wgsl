// Merges the threads' scales into one, in a single workgroup, and applies the user's span and baseline.

#include "image/scale-layout.wgsl"

struct Given {
  // Each is NaN if not given.
  low: vec2u,
  high: vec2u,
  baseline: vec2u,
  partials: u32,
}

var<uniform> given: Given;
var<storage> partials: array<Scale>;
var<storage, read_write> scale: Scale;

var<workgroup> lanes: array<Scale, LANES>;

fn givenOr(value: vec2u, found: vec2u) -> vec2u {
  // With no finite value at all, anything finite will do.
  let fallback = select(found, keyOf(vec2u()), !WHOLE & !isFiniteValue(fromOrderKey(found), true));
  return select(keyOf(value), fallback, isMissing(value, true));
}

@compute @workgroup_size(LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
  var merged = EMPTY_SCALE;
  for (var i = lane; i < given.partials; i += LANES) {
    merged = mergeScales(merged, partials[i]);
  }
  lanes[lane] = merged;
  workgroupBarrier();
  if (lane == 0u) {
    for (var i = 1u; i < LANES; i++) {
      merged = mergeScales(merged, lanes[i]);
    }
    let baseline = givenOr(given.baseline, merged.baseline);
    scale = Scale(givenOr(given.low, merged.low), givenOr(given.high, merged.high), baseline, merged.filled);
  }
}
