// Puts samples that were selected elsewhere among each cell's keys.

#include "lib/threads.wgsl"
#include "reductions/select-layout.wgsl"

var<uniform> cells: u32;
// Three words for each of a cell's N slots: the row plus 1, or 0 if the slot is empty, and the value.
var<storage> samples: array<u32>;
var<storage, read_write> state: array<u32>;

fn beats(key: vec3u, start: u32) -> bool {
  for (var word = 0u; word < KEY_WORDS; word++) {
    if (key[word] != state[start + word]) {
      return key[word] > state[start + word];
    }
  }
  return false;
}

// Moves the keys that it beats down by a slot.
fn insert(cell: u32, key: vec3u) {
  let end = (cell + 1u) * N * KEY_WORDS;
  for (var passed = 1u; passed <= N; passed++) {
    let start = end - passed * KEY_WORDS;
    if (!beats(key, start)) {
      return;
    }
    for (var word = 0u; word < KEY_WORDS; word++) {
      if (passed > 1u) {
        state[start + KEY_WORDS + word] = state[start + word];
      }
      state[start + word] = key[word];
    }
  }
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, cells);
  for (var cell = items.first; cell < items.end; cell += LANES) {
    for (var at = 3u * N * cell; at < 3u * N * (cell + 1u); at += 3u) {
      if (samples[at] != 0u) {
        insert(cell, keyOf(samples[at] - 1u, vec2u(samples[at + 1u], samples[at + 2u])));
      }
    }
  }
}
