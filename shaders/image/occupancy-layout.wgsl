// A bit for each pixel that is filled in any layer. A row of pixels starts a new word.

#include "image/cells.wgsl"

var<storage, read_write> occupancy: array<u32>;

fn wordsPerRow() -> u32 {
  return (shape.width + 31u) / 32u;
}

// 0 outside the grid.
fn wordAt(column: i32, row: i32) -> u32 {
  let inside = (u32(column) < wordsPerRow()) & (u32(row) < shape.height);
  return select(0u, occupancy[select(0u, u32(row) * wordsPerRow() + u32(column), inside)], inside);
}
