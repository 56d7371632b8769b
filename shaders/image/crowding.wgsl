// Counts the filled pixels by the least radius at which they would touch a neighbour, 32 at a time.
// Entry 0 counts them all.

#include "lib/threads.wgsl"
#include "image/occupancy-layout.wgsl"

// At most 16, so that every neighbour is in the next word.
var<uniform> maxRadius: u32;
var<storage, read_write> touching: array<atomic<u32>>;

fn wordsAround(column: i32, row: i32) -> vec3u {
  return vec3u(wordAt(column - 1, row), wordAt(column, row), wordAt(column + 1, row));
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, wordsPerRow() * shape.height);
  for (var word = items.first; word < items.end; word += LANES) {
    let column = i32(word % wordsPerRow());
    let row = i32(word / wordsPerRow());
    let own = wordsAround(column, row);
    var alone = own.y;
    // The rows above and below, laid on top of one another.
    var others = vec3u();
    for (var radius = 1; (radius <= i32(maxRadius)) & (alone != 0u); radius++) {
      for (var rows = 2 * radius - 1; rows <= 2 * radius; rows++) {
        others |= wordsAround(column, row - rows) | wordsAround(column, row + rows);
      }
      let both = others | own;
      var near = others.y;
      for (var shift = 1u; shift <= 2u * u32(radius); shift++) {
        near |= shiftDown64(both.yz, shift).x | shiftUp64(both.xy, shift).y;
      }
      atomicAdd(&touching[radius], countOneBits(alone & near));
      alone &= ~near;
    }
    if (own.y != 0u) {
      atomicAdd(&touching[0], countOneBits(own.y));
    }
  }
}
