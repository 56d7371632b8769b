// Runs of points that are sorted together. What is sorted is a pair for each point: its key, and its place in the batch.
// A key's highest byte is the point's run, and the rest is its position along that run's curve.
#include "lib/threads.wgsl"

const CURVE_BITS = 24u;
const LEAF = 64u;

struct Batch {
  length: u32,
  runs: u32,
  tiles: u32,
  // The first point that begins a leaf of the whole index.
  firstLeaf: u32,
}

var<uniform> batch: Batch;
var<storage, read_write> pairs: array<vec2u>;

fn runOf(pair: vec2u) -> u32 {
  return pair.x >> CURVE_BITS;
}
