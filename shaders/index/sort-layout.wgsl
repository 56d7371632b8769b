// One byte of a stable radix sort, in three passes: count, scan and scatter. A workgroup takes a tile of pairs, and
// never waits for another.
#include "index/batch.wgsl"

const DIGITS = 256u;
const DIGITS_PER_LANE = DIGITS / LANES;

struct Digit {
  shift: u32,
}

var<uniform> digit: Digit;
// For each digit, a count for each tile, and then their total.
var<storage, read_write> counts: array<u32>;

var<workgroup> laneSums: array<u32, LANES>;

fn digitOf(pair: vec2u) -> u32 {
  return (pair.x >> digit.shift) % DIGITS;
}

fn slotOf(value: u32, tile: u32) -> u32 {
  return value * (batch.tiles + 1u) + tile;
}

// The sum of what the earlier lanes give. All the lanes must call it, and only once.
fn sumBefore(lane: u32, own: u32) -> u32 {
  laneSums[lane] = own;
  workgroupBarrier();
  var sum = 0u;
  for (var other = 0u; other < lane; other++) { sum += laneSums[other]; }
  return sum;
}
