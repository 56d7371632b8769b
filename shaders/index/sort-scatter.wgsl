// Moves each pair to its place. In each round the lanes take neighbouring pairs, and those with the same digit find one
// another in a bit mask. So their order is that of the lanes, however the atomics are ordered.
#include "index/sort-layout.wgsl"

const_assert LANES == 64u;

var<storage, read_write> moved: array<vec2u>;

// For each digit: where its next pair goes, and two words with a bit for each lane that holds it.
var<workgroup> places: array<u32, DIGITS>;
var<workgroup> holders: array<atomic<u32>, 2u * DIGITS>;

fn findPlaces(lane: u32, tile: u32) {
  let first = lane * DIGITS_PER_LANE;
  var own = 0u;
  for (var k = 0u; k < DIGITS_PER_LANE; k++) { own += counts[slotOf(first + k, batch.tiles)]; }
  var lower = sumBefore(lane, own);
  for (var k = 0u; k < DIGITS_PER_LANE; k++) {
    places[first + k] = lower + counts[slotOf(first + k, tile)];
    lower += counts[slotOf(first + k, batch.tiles)];
  }
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  findPlaces(thread.lane, groupOf(thread));
  let items = itemsOf(thread, batch.length);
  let word = thread.lane / 32u;
  let bit = 1u << (thread.lane % 32u);
  let earlier = select(vec2u(bit - 1u, 0u), vec2u(~0u, bit - 1u), word == 1u);
  // Every lane runs every round, as the barriers require.
  for (var turn = 0u; turn < ITEMS_PER_LANE; turn++) {
    let i = items.first + turn * LANES;
    let hasPair = i < items.end;
    let pair = pairs[min(i, batch.length - 1u)];
    let value = digitOf(pair);
    if (hasPair) { atomicOr(&holders[2u * value + word], bit); }
    workgroupBarrier();
    let peers = vec2u(atomicLoad(&holders[2u * value]), atomicLoad(&holders[2u * value + 1u]));
    let ahead = countOneBits(peers & earlier);
    let rank = ahead.x + ahead.y;
    let place = places[value];
    workgroupBarrier();
    if (hasPair) {
      moved[place + rank] = pair;
      if (rank == 0u) {
        places[value] = place + countOneBits(peers.x) + countOneBits(peers.y);
        atomicStore(&holders[2u * value], 0u);
        atomicStore(&holders[2u * value + 1u], 0u);
      }
    }
    workgroupBarrier();
  }
}
