// The way uphill from each cell, as a vector of length 1 packed into a word.
#include "lib/dispatch-batch.wgsl"
#include "graph/bundle/vertex.wgsl"

var<storage, read> density: array<f32>;
var<storage, read_write> slopes: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let i = itemOf(thread);
  if (i == NO_ITEM) { return; }
  let cell = vec2u(i % side, i / side);
  let before = vec2u(cell > vec2u()) * vec2u(1u, side);
  let after = vec2u(cell + 1u < vec2u(side)) * vec2u(1u, side);
  let slope = vec2f(density[i + after.x] - density[i - before.x], density[i + after.y] - density[i - before.y]);
  // On a ridge or a plain the difference is only rounding error, and has no direction.
  slopes[i] = pack2x16snorm(slope / (length(slope) + 1e-4 * abs(density[i]) + 0.01));
}
