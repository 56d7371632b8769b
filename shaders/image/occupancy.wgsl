#include "lib/threads.wgsl"
#include "image/occupancy-layout.wgsl"

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, wordsPerRow() * shape.height);
  for (var word = items.first; word < items.end; word += LANES) {
    let left = word % wordsPerRow() * 32u;
    let first = (word / wordsPerRow() * shape.width + left) * shape.depth;
    let count = min(shape.width - left, 32u) * shape.depth;
    var bits = 0u;
    for (var i = 0u; i < count; i++) {
      bits |= u32(isFilled(cellAt(first + i))) << select(i, i / shape.depth, LAYERED);
    }
    occupancy[word] = bits;
  }
}
