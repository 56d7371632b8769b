// Turns the keys that won into row indexes or into values.

#include "lib/threads.wgsl"
#include "lib/float64.wgsl"
#include "reductions/select-layout.wgsl"

struct Band {
  firstCell: u32,
  cells: u32,
}

var<uniform> band: Band;
var<storage> state: array<u32>;
var<storage, read_write> output: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, band.cells * N);
  for (var slot = items.first; slot < items.end; slot += LANES) {
    var key = vec3u(state[slot * KEY_WORDS], 0u, 0u);
    if (KEY_WORDS > 1u) {
      key.y = state[slot * KEY_WORDS + 1u];
    }
    if (KEY_WORDS > 2u) {
      key.z = state[slot * KEY_WORDS + 2u];
    }
    let place = band.firstCell * N + slot;
    if (GIVES_ROWS) {
      output[place] = select(rowOfKey(key), ~0u, key.x == 0u);
    } else {
      let value = select(widen(valueOfKey(key), VALUE_WIDE), NAN, key.x == 0u);
      output[2u * place] = value.x;
      output[2u * place + 1u] = value.y;
    }
  }
}
