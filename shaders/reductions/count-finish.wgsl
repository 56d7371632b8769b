// Turns changes from row to row into counts, a column a thread.

#include "lib/threads.wgsl"

struct Columns {
  perRow: u32,
  cells: u32,
  most: u32,
}

var<uniform> columns: Columns;
var<storage, read_write> state: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, columns.perRow);
  var count = 0u;
  for (var cell = select(columns.cells, items.first, items.first < items.end); cell < columns.cells; cell += columns.perRow) {
    count += state[cell];
    state[cell] = min(count, columns.most);
  }
}
