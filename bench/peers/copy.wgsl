// The least that a step must do: read three fields, and write three.

#include "lib/threads.wgsl"

struct Copy {
  quads: u32,
  source: u32,
  result: u32,
}

var<uniform> copy: Copy;
var<storage, read_write> state: array<vec4f>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, copy.quads);
  for (var i = items.first; i < items.end; i += LANES) {
    state[copy.result + i] = state[copy.source + i];
    state[copy.result + copy.quads + i] = state[copy.source + copy.quads + i];
    state[copy.result + 2u * copy.quads + i] = state[copy.source + 2u * copy.quads + i];
  }
}
