// A thread owns one layer of 32 pixels in a row. It visits the filled pixels that can reach them, in grid order,
// so the cost follows what is painted rather than the mask's size.

#include "lib/dispatch-batch.wgsl"
#include "image/blend.wgsl"
#include "image/occupancy-layout.wgsl"

// How far the largest mask reaches: at most 32.
var<uniform> reach: i32;
// Which mask to use. dynspread decides this on the GPU.
var<storage> choice: u32;
// For each row of each mask, where its `offsets` start; and then where the last ends.
var<storage> starts: array<u32>;
// The columns from a source to the pixels that it reaches.
var<storage> offsets: array<i32>;
var<storage, read_write> output: array<u32>;

fn load(index: u32) -> vec2u {
  if (FORMAT == FLOATS) {
    return vec2u(output[2u * index], output[2u * index + 1u]);
  }
  return vec2u(output[index]);
}

fn store(index: u32, cell: vec2u) {
  if (FORMAT == FLOATS) {
    output[2u * index] = cell.x;
    output[2u * index + 1u] = cell.y;
  } else {
    output[index] = cell.x;
  }
}

fn combine(top: vec2u, bottom: vec2u) -> vec2u {
  if (FORMAT == COLORS) {
    return vec2u(blend(top.x, bottom.x));
  }
  if (HOW == ADD) {
    return addCells(top, bottom);
  }
  let lower = select(top.x < bottom.x, less64(orderKey(top, true), orderKey(bottom, true)), FORMAT == FLOATS);
  return select(bottom, top, (HOW == SOURCE) | (lower == (HOW == MIN)));
}

fn cellIndex(column: i32, row: i32, layer: u32) -> u32 {
  return (u32(row) * shape.width + u32(column)) * shape.depth + layer;
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, dispatchBatch.count);
  for (var item = dispatchBatch.first + items.first; item < dispatchBatch.first + items.end; item += LANES) {
    let layer = item % shape.depth;
    let word = i32(item / shape.depth % wordsPerRow());
    let row = i32(item / shape.depth / wordsPerRow());
    let left = 32 * word;
    let width = min(i32(shape.width) - left, 32);
    for (var column = left; column < left + width; column++) {
      store(cellIndex(column, row, layer), emptyCell());
    }

    // The parts of the words either side that are within reach.
    let within = shiftUp64(vec2u(~0u, 0u), u32(reach)).y;
    for (var above = -reach; above <= reach; above++) {
      let maskRow = choice * u32(2 * reach + 1) + u32(above + reach);
      let first = starts[maskRow];
      let end = starts[maskRow + 1u];
      var sources = vec3u(wordAt(word - 1, row + above) & reverseBits(within), wordAt(word, row + above), wordAt(word + 1, row + above) & within);
      while ((first < end) & any(sources != vec3u())) {
        let which = select(select(2, 1, sources.y != 0u), 0, sources.x != 0u);
        let bits = select(select(sources.z, sources.y, which == 1), sources.x, which == 0);
        let lowest = bits & (0u - bits);
        sources ^= select(vec3u(), vec3u(lowest), vec3i(which) == vec3i(0, 1, 2));
        let column = left + 32 * (which - 1) + topBit(lowest);
        let source = cellAt(cellIndex(column, row + above, layer));
        for (var i = select(end, first, isFilled(source)); i < end; i++) {
          let reached = column + offsets[i];
          if (u32(reached - left) < u32(width)) {
            let index = cellIndex(reached, row, layer);
            let old = load(index);
            store(index, select(source, combine(source, old), isFilled(old)));
          }
        }
      }
    }
  }
}
