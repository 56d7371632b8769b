// Moves each leaf's leftmost, rightmost, lowest and highest point to its front. The host does the leaves that reach
// beyond a run.
#include "index/batch.wgsl"
#include "index/coordinates.wgsl"

// For each run: the leaves whose points share a key without sharing a spot, and so are in no order.
var<storage, read_write> unordered: array<atomic<u32>>;

// Least for the point that belongs in one of the four slots.
fn rankFor(slot: u32, point: u32) -> vec2u {
  var key: vec2u;
  if (slot < 2u) { key = orderKey(xAt(point), X_WIDE); } else { key = orderKey(yAt(point), Y_WIDE); }
  return select(key, ~key, slot % 2u == 1u);
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let start = batch.firstLeaf + (groupOf(thread) * LANES + thread.lane) * LEAF;
  let end = start + LEAF;
  if (end > batch.length) { return; }
  let first = pairs[start];
  let last = pairs[end - 1u];
  if (runOf(first) != runOf(last)) { return; }
  for (var slot = 0u; slot < 4u; slot++) {
    let displaced = pairs[start + slot];
    var found = start + slot;
    var least = rankFor(slot, displaced.y);
    for (var i = found + 1u; i < end; i++) {
      let rank = rankFor(slot, pairs[i].y);
      if (less64(rank, least)) {
        least = rank;
        found = i;
      }
    }
    pairs[start + slot] = pairs[found];
    pairs[found] = displaced;
  }
  var isSpread = false;
  for (var slot = 0u; slot < 4u; slot++) {
    let point = pairs[start + slot].y;
    isSpread = isSpread || any(xAt(point) != xAt(first.y)) || any(yAt(point) != yAt(first.y));
  }
  if (first.x == last.x && isSpread) { atomicAdd(&unordered[runOf(first)], 1u); }
}
