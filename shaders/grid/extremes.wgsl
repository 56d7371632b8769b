// The highest and the lowest finite value, as the greatest order key and the greatest inverted one. Atomics are
// 32 bits wide, so one pass finds the high words and a second the low ones.

#include "lib/threads.wgsl"
#include "grid/operand.wgsl"

struct Search {
  slots: u32,
  lowWords: u32,
}

var<uniform> search: Search;
var<storage, read_write> extremes: array<atomic<u32>>;

fn raise(at: u32, key: vec2u) {
  let counts = (search.lowWords == 0u) | (key.y == atomicLoad(&extremes[at + 1u]));
  let word = 1u - search.lowWords;
  if (counts & (key[word] > atomicLoad(&extremes[at + word]))) {
    atomicMax(&extremes[at + word], key[word]);
  }
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, operand.count);
  for (var cell = items.first; cell < items.end; cell += LANES) {
    let value = operandAt(cell);
    if (isFiniteValue(value, true) & any(value != vec2u(0u, SIGN))) {
      let key = orderKey(value, true);
      raise(4u * (cell % search.slots), ~key);
      raise(4u * (cell % search.slots) + 2u, key);
    }
  }
}
