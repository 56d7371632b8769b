// Counts the pixels into the bins of one depth.

#include "lib/threads.wgsl"
#include "image/histogram-layout.wgsl"

struct Round {
  pixels: u32,
  depth: u32,
  integers: u32,
}

var<uniform> round: Round;
var<storage> levels: array<vec2u>;
var<storage, read_write> slots: array<u32>;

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
  if (round.depth > 0u && atomicLoad(&tree.nodesAtDepth[round.depth]) == 0u) {
    return;
  }
  let known = scale;
  let range = heightAbove(known.high, known.low);
  // Integers over a short range get a bin each, so no bin will need cutting.
  let mayMix = (round.integers == 0u) | (magnitudeOf(range) >= 15);
  let items = itemsOf(thread, round.pixels);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    let stored = levels[pixel];
    if (isZero64(stored)) {
      continue;
    }
    let level = clip(stored, known);
    var slot = 0u;
    if (round.depth > 0u) {
      let parent = slots[pixel];
      if (bins[parent].child == 0u) {
        continue;
      }
      slot = bins[parent].child * 256u + (shiftDown64(level, bins[parent].childShift).x & 255u);
    } else if (range.digits.y != 0u) {
      // A multiplication, since a GPU's division need not keep the order of its inputs.
      let height = heightAbove(level, known.low);
      let share = leadingOf(height) * powerOfTwo(height.exponent - range.exponent);
      slot = min(u32(share * (65536.0 / leadingOf(range))), 65535u);
    }
    slots[pixel] = slot;
    atomicAdd(&bins[slot].count, 1u);
    if (mayMix) {
      noteBits(slot, level);
    }
  }
}
