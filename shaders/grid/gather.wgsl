// Puts one operand among the others, so that a calculation needs one binding and one format for any number of them.

#include "lib/threads.wgsl"
#include "grid/operand.wgsl"

// Which operand this is, and of how many.
var<uniform> place: vec2u;
var<storage, read_write> values: array<vec2u>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, operand.count);
  for (var cell = items.first; cell < items.end; cell += LANES) {
    values[cell * place.y + place.x] = operandAt(cell);
  }
}
