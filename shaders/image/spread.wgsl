// Each cell gathers the sources whose mask reaches it, in grid order.

#include "lib/threads.wgsl"
#include "image/blend.wgsl"
#include "image/cells.wgsl"

// Which mask to use. dynspread decides this on the GPU.
var<storage> choice: u32;
// Where each mask's offsets start, and then where the last ends.
var<storage> starts: array<u32>;
// From a cell to its sources.
var<storage> offsets: array<vec2i>;
var<storage, read_write> output: array<u32>;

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

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let first = starts[choice];
  let end = starts[choice + 1u];
  let size = vec2u(shape.width, shape.height);
  let items = itemsOf(thread, shape.width * shape.height * shape.depth);
  for (var index = items.first; index < items.end; index += LANES) {
    let pixel = index / shape.depth;
    let here = vec2i(vec2u(pixel % shape.width, pixel / shape.width));
    var result = emptyCell();
    var started = false;
    for (var i = first; i < end; i++) {
      let there = vec2u(here + offsets[i]);
      if (any(there >= size)) {
        continue;
      }
      let source = cellAt(index + (there.y * shape.width + there.x - pixel) * shape.depth);
      if (isFilled(source)) {
        if (!started) {
          result = source;
        } else if (isFilled(result)) {
          result = combine(source, result);
        }
        started = true;
      }
    }
    if (FORMAT == FLOATS) {
      output[2u * index] = result.x;
      output[2u * index + 1u] = result.y;
    } else {
      output[index] = result.x;
    }
  }
}
