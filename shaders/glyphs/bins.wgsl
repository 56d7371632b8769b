// Puts each row in the bin or the category of its x. A thread visits only the rows that the mask keeps.

#include "lib/axis.wgsl"
#include "glyphs/coordinates.wgsl"
#include "glyphs/screen.wgsl"
#include "reductions/sample.wgsl"

// Or ~0 for a value outside all bins.
fn binAt(i: u32) -> u32 {
  let value = xAt(i);
  if (CATEGORICAL) {
    return select(u32(i32(bitcast<f32>(value.y))), screen.size.x - 1u, isMissing(value, false));
  }
  if (sideOf(axes.x, value, X_WIDE) != 0u) {
    return ~0u;
  }
  let guess = u32(i32(guessPosition(axes.x, value, X_WIDE, LINEAR)));
  return searchEdges(0u, axes.x.bins, orderKey(value, X_WIDE), guess);
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = stretchOf(thread);
  for (var first = items.first; first < items.end; first += 32u) {
    var waiting = maskWord((chunk.start + first) / 32u) & (~0u >> (32u - min(items.end - first, 32u)));
    while (waiting != 0u) {
      let i = first + takeBit(&waiting);
      let bin = binAt(i);
      let sample = sampleAt(i);
      if ((bin != ~0u) & sample.present) {
        emit(bin, sample);
      }
    }
  }
}
