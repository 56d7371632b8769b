// One byte of a stable radix sort. A thread takes a run of pairs, so no atomics decide the order, and every sort
// gives the same result.
#include "lib/dispatch-batch.wgsl"

const DIGITS = 256u;

struct Sort {
  pairs: u32,
  runs: u32,
  runLength: u32,
  shift: u32,
}

var<uniform> sort: Sort;
// For each run, a count of each digit, and then one more row for the totals.
var<storage, read_write> counts: array<u32>;

fn digitOf(pair: vec2u) -> u32 {
  return (pair.x >> sort.shift) % DIGITS;
}

fn runOf(run: u32) -> Items {
  return Items(run * sort.runLength, min((run + 1u) * sort.runLength, sort.pairs));
}
