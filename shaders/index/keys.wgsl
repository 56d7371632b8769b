// Gives each point its key, from a grid of 4,096 cells a side over its run's extent.
#include "index/batch.wgsl"
#include "index/coordinates.wgsl"

const GRID_BITS = CURVE_BITS / 2u;
const SIDE = 1u << GRID_BITS;

// Where each run ends, and its curve's orientation.
var<storage, read> runs: array<vec2u>;
// The low and high end of each run, in the coordinates' own types.
var<storage, read> xExtents: array<u32>;
var<storage, read> yExtents: array<u32>;

fn runAt(i: u32) -> u32 {
  var low = 0u;
  var high = batch.runs - 1u;
  while (low < high) {
    let middle = (low + high) / 2u;
    if (i < runs[middle].x) { high = middle; } else { low = middle + 1u; }
  }
  return low;
}

fn xEnd(i: u32) -> vec2u {
  return vec2u(xExtents[X_WORDS * i], xExtents[X_WORDS * (i + 1u) - 1u]);
}

fn yEnd(i: u32) -> vec2u {
  return vec2u(yExtents[Y_WORDS * i], yExtents[Y_WORDS * (i + 1u) - 1u]);
}

// It subtracts as integers, so that float64 values keep their last digits and nothing overflows.
fn cellOf(value: vec2u, low: vec2u, high: vec2u, wide: bool) -> u32 {
  let inside = fromOrderKey(min64(max64(orderKey(value, wide), orderKey(low, wide)), orderKey(high, wide)));
  let exponent = max(digitsOf(low, wide).exponent, digitsOf(high, wide).exponent);
  let origin = toFixed(low, wide, exponent);
  let offset = floatOfSigned64(subtract64(toFixed(inside, wide, exponent), origin));
  let span = floatOfSigned64(subtract64(toFixed(high, wide, exponent), origin));
  return min(u32(offset / max(span, 1.0) * f32(SIDE)), SIDE - 1u);
}

// The curve of spatial/hilbert.ts. An orientation's first bit swaps x and y, and its second mirrors both.
fn positionOf(cell: vec2u, outermost: u32) -> u32 {
  var orientation = outermost;
  var position = 0u;
  for (var level = GRID_BITS; level > 0u; level--) {
    let mirrored = ((cell >> vec2u(level - 1u)) & vec2u(1u)) ^ vec2u(orientation >> 1u);
    let corner = select(mirrored, mirrored.yx, (orientation & 1u) == 1u);
    let quadrant = (3u * corner.x) ^ corner.y;
    position = 4u * position + quadrant;
    orientation ^= select(0u, quadrant | 1u, corner.y == 0u);
  }
  return position;
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let i = groupOf(thread) * LANES + thread.lane;
  if (i >= batch.length) { return; }
  let run = runAt(i);
  let column = cellOf(xAt(i), xEnd(2u * run), xEnd(2u * run + 1u), X_WIDE);
  let row = cellOf(yAt(i), yEnd(2u * run), yEnd(2u * run + 1u), Y_WIDE);
  pairs[i] = vec2u((run << CURVE_BITS) | positionOf(vec2u(column, row), runs[run].y), i);
}
