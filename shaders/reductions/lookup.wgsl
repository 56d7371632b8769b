// Replaces row indexes with their values in one chunk of a column.

#include "lib/threads.wgsl"
#include "lib/float64.wgsl"

struct Lookup {
  cells: u32,
  // The column's buffer holds `length` rows, from row `start` on.
  start: u32,
  length: u32,
}

var<uniform> lookup: Lookup;
var<storage> rows: array<u32>;
var<storage> values: array<ValueCell>;
var<storage, read_write> output: array<vec2u>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, lookup.cells);
  for (var cell = items.first; cell < items.end; cell += LANES) {
    let row = rows[cell];
    if (row - lookup.start < lookup.length) {
      output[cell] = widen(vec2u(values[row - lookup.start]), VALUE_WIDE);
    } else if (row == ~0u) {
      output[cell] = NAN;
    }
  }
}
