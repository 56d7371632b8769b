// Places each pixel on the colour scale by its rank: from 0 to 1, or -1 if it is empty.

#include "lib/threads.wgsl"
#include "image/histogram-layout.wgsl"

struct Ranking {
  pixels: u32,
  rescale: u32,
}

var<uniform> ranking: Ranking;
var<storage> levels: array<vec2u>;
var<storage> slots: array<u32>;
var<storage, read_write> positions: array<f32>;
// For the colour bar: one pixel from each step of the scale, plus 1.
var<storage, read_write> examples: array<atomic<u32>>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let filled = scale.filled;
  var stretch = f32(filled - atomicLoad(&tree.lowestRank));
  if (ranking.rescale != 0u) {
    let factor = 1.5 - 0.5 * (f32(atomicLoad(&tree.distinct)) - 2.0) / 98.0;
    stretch = min(stretch * max(factor, 1.0), f32(filled));
  }
  let items = itemsOf(thread, ranking.pixels);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    var position = -1.0;
    if (!isZero64(levels[pixel])) {
      position = max(1.0 - f32(filled - bins[slots[pixel]].rank) / max(stretch, 1.0), 0.0);
      let step = u32(position * f32(EXAMPLES - 1u));
      if (atomicLoad(&examples[step]) <= pixel) {
        atomicMax(&examples[step], pixel + 1u);
      }
    }
    positions[pixel] = position;
  }
}
