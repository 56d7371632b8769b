// Places pixels on the colour scale by their rank.

#include "image/histogram-layout.wgsl"

// 1 for rescaleDiscreteLevels, or FROM_ZERO for a scale that starts below the lowest value's rank.
var<uniform> rescale: u32;
const FROM_ZERO = 2u;

struct Placing {
  filled: u32,
  perRank: f32,
}

fn startPlacing() -> Placing {
  var stretch = f32(scale.filled - atomicLoad(&tree.lowestRank));
  if (rescale == FROM_ZERO) {
    stretch = f32(scale.filled);
  } else if (rescale != 0u) {
    let factor = 1.5 - 0.5 * (f32(atomicLoad(&tree.distinct)) - 2.0) / 98.0;
    stretch = min(stretch * max(factor, 1.0), f32(scale.filled));
  }
  return Placing(scale.filled, 1.0 / max(stretch, 1.0));
}

// From 0 to 1, or -1 if the pixel is empty.
fn positionAt(placing: Placing, pixel: u32) -> f32 {
  let slot = slots[pixel];
  let empty = slot == NO_SLOT;
  let above = placing.filled - bins[select(slot, 0u, empty)].rank;
  return select(max(1.0 - f32(i32(above)) * placing.perRank, 0.0), -1.0, empty);
}
