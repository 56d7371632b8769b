// Counts the pixels into the root's bins.

#include "lib/threads.wgsl"
#include "image/histogram-layout.wgsl"

var<uniform> pixels: u32;

fn rootSlot(level: vec2u, known: Scale, range: Real) -> u32 {
  if (WHOLE) {
    // A bin for each small count, and then 2,048 for each doubling.
    let height = level.x - known.low.x;
    return select(height, EXACT_BINS + ((bitcast<u32>(f32(height)) - 0x47000000u) >> 12u), height >= EXACT_BINS);
  }
  // A multiplication, since a GPU's division need not keep the order of its inputs.
  let height = heightAbove(clip(level, known), known.low);
  let share = leadingOf(height) * powerOfTwo(height.exponent - range.exponent);
  return u32(share * (65536.0 / max(leadingOf(range), 1.0)));
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let known = scale;
  let range = heightAbove(known.high, known.low);
  let items = itemsOf(thread, pixels);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    let level = levelAt(pixel);
    let slot = select(min(rootSlot(level, known, range), 65535u), NO_SLOT, isZero64(level));
    slots[pixel] = slot;
    if (slot != NO_SLOT) {
      atomicAdd(&bins[slot].count, 1u);
    }
  }
}
