// Settles one word of every key. Atomics hold 32 bits and locks are unsafe, so each word takes a pass of its
// own, among the rows whose earlier words made it into the cell.
//
// With MARKS, the first pass sets a bit after the cells for each primitive that may have. Later passes read only those.

#include "reductions/select-layout.wgsl"

var<storage, read_write> state: array<atomic<u32>>;

fn fold(cell: u32, sample: Sample) {
  let key = keyOf(sample.row, sample.value);
  let start = cell * N * KEY_WORDS;

  // The slots that tie with this key so far. They lie together, since slots are sorted.
  var first = N;
  var last = 0u;
  for (var slot = 0u; slot < N; slot++) {
    var ties = true;
    for (var word = 0u; word < WORD; word++) {
      ties = ties && atomicLoad(&state[start + slot * KEY_WORDS + word]) == key[word];
    }
    if (ties) {
      first = min(first, slot);
      last = slot;
    }
  }

  // Reading first spares most rows a write.
  var candidate = key[WORD];
  let lowestKept = atomicLoad(&state[start + last * KEY_WORDS + WORD]);
  if (MARKS & (candidate >= lowestKept)) {
    atomicOr(&state[chunk.cells * N * KEY_WORDS + sample.primitive / 32u], 1u << (sample.primitive & 31u));
  }
  if ((first == N) | (lowestKept >= candidate)) {
    return;
  }
  // Each slot keeps the higher word and hands the lower one on, which sorts them whatever the order of arrival.
  for (var slot = first; (slot <= last) & (candidate != 0u); slot++) {
    candidate = min(candidate, atomicMax(&state[start + slot * KEY_WORDS + WORD], candidate));
  }
}
