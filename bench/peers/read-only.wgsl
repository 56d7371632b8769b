// The least that any scan must do: read x and y. The write, which never happens, keeps the reads alive.

#include "lib/threads.wgsl"

var<uniform> count: u32;
var<storage> xs: array<u32>;
var<storage> ys: array<u32>;
var<storage, read_write> sink: u32;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  var mixed = 0u;
  let items = itemsOf(thread, count);
  for (var i = items.first; i < items.end; i += LANES) {
    mixed ^= xs[i] + ys[i];
  }
  if (mixed == 0x12345678u) {
    sink = mixed;
  }
}
