// The greatest rate of change, and the greatest value. Magnitudes are compared as bits, since atomics take no floats.

#include "models/shallow-water.wgsl"

var<uniform> slot: u32;
var<storage, read_write> greatest: array<atomic<u32>>;

fn greatestOf(fields: Fields) -> u32 {
  let magnitude = vec4u(0x7fffffffu);
  let four = max(max(bitcast<vec4u>(fields.u) & magnitude, bitcast<vec4u>(fields.v) & magnitude), bitcast<vec4u>(fields.p) & magnitude);
  return max(max(four.x, four.y), max(four.z, four.w));
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, stripCount());
  if (items.first >= items.end) {
    return;
  }
  var found = vec2u();
  for (var walk = startWalk(slot, items.first); walk.row < walk.end;) {
    let value = greatestOf(walk.here);
    found = max(found, vec2u(greatestOf(tendency(&walk)), value));
  }
  atomicMax(&greatest[0], found.x);
  atomicMax(&greatest[1], found.y);
}
