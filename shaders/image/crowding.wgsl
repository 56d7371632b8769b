// Counts the filled pixels by the least radius at which they would touch a neighbour. Entry 0 counts them all.

#include "lib/threads.wgsl"
#include "image/cells.wgsl"

var<uniform> maxRadius: u32;
var<storage, read_write> touching: array<atomic<u32>>;

fn isFilledAt(place: vec2i) -> bool {
  if (any(vec2u(place) >= vec2u(shape.width, shape.height))) {
    return false;
  }
  let first = (u32(place.y) * shape.width + u32(place.x)) * shape.depth;
  var filled = false;
  for (var layer = 0u; (layer < shape.depth) & !filled; layer++) {
    filled = isFilled(cellAt(first + layer));
  }
  return filled;
}

// Searches square rings from the inside out. Returns 0 if there is no neighbour within reach.
fn touchingRadius(here: vec2i) -> u32 {
  for (var ring = 1; ring <= 2 * i32(maxRadius); ring++) {
    for (var along = -ring; along < ring; along++) {
      var offset = vec2i(along, ring);
      for (var side = 0; side < 4; side++) {
        if (isFilledAt(here + offset)) {
          return u32(ring + 1) / 2u;
        }
        offset = vec2i(offset.y, -offset.x);
      }
    }
  }
  return 0u;
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  // The two busy counters are gathered locally.
  var filled = 0u;
  var adjacent = 0u;
  let items = itemsOf(thread, shape.width * shape.height);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    let here = vec2i(vec2u(pixel % shape.width, pixel / shape.width));
    if (isFilledAt(here)) {
      filled++;
      let radius = touchingRadius(here);
      adjacent += u32(radius == 1u);
      if (radius > 1u) {
        atomicAdd(&touching[radius], 1u);
      }
    }
  }
  if (filled > 0u) {
    atomicAdd(&touching[0], filled);
    atomicAdd(&touching[1], adjacent);
  }
}
