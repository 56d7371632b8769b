// What the passes of a glyph share. It is one buffer, because WebGPU guarantees only eight storage buffers, and the
// glyphs use them all.

struct Work {
  // The second pass's dispatch.
  groups: array<atomic<u32>, 3>,
  // How many primitives wait for it: ordinary ones at the front of the queue, and large ones at its back.
  queued: array<atomic<u32>, 2>,
  // QUEUE words of queue, then the glyph's own marks, and then any filter's mask.
  words: array<atomic<u32>>,
}

var<storage, read_write> work: Work;

fn queueSlot(large: bool, place: u32) -> u32 {
  return select(place, QUEUE - 1u - place, large);
}

fn isCovered(row: u32) -> bool {
  return (atomicLoad(&work.words[QUEUE + row / 32u]) & (1u << (row & 31u))) != 0u;
}

fn markCovered(row: u32) {
  if (!isCovered(row)) {
    atomicOr(&work.words[QUEUE + row / 32u], 1u << (row & 31u));
  }
}
