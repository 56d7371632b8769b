// Moves the pixels of subdivided bins into their children, and records in which bits each bin's levels differ.
// At depth 0 no pixel moves.

#include "lib/threads.wgsl"
#include "image/histogram-layout.wgsl"

var<uniform> pixels: u32;
var<uniform> depth: u32;

fn noteBits(slot: u32, level: vec2u) {
  for (var word = 0; word < 2; word++) {
    if ((level[word] & ~atomicLoad(&bins[slot].ones[word])) != 0u) {
      atomicOr(&bins[slot].ones[word], level[word]);
    }
    if ((~level[word] & ~atomicLoad(&bins[slot].zeros[word])) != 0u) {
      atomicOr(&bins[slot].zeros[word], ~level[word]);
    }
  }
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let known = scale;
  let items = itemsOf(thread, pixels);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    var slot = slots[pixel];
    if (slot == NO_SLOT) {
      continue;
    }
    if (depth > 0u && bins[slot].child == 0u) {
      continue;
    }
    let level = clip(levelAt(pixel), known);
    if (depth > 0u) {
      slot = bins[slot].child * 256u + (shiftDown64(level, bins[slot].childShift).x & 255u);
      slots[pixel] = slot;
      atomicAdd(&bins[slot].count, 1u);
    }
    noteBits(slot, level);
  }
}
