// Picks the largest radius at which few enough pixels touch.

#include "lib/float64.wgsl"

struct Limits {
  // A float64, so that 9 pixels of 10 are not above 0.9.
  threshold: vec2u,
  maxRadius: u32,
}

var<uniform> limits: Limits;
var<storage> touching: array<u32>;
// The radius, and whether there is anything to spread.
var<storage, read_write> choice: vec2u;

@compute @workgroup_size(1)
fn main() {
  var radius = 0u;
  var crowded = 0u;
  while (radius < limits.maxRadius && touching[0] > 0u) {
    crowded += touching[radius + 1u];
    if (less64(limits.threshold, packReal(divideReal(realOfCount(crowded), realOfCount(touching[0]))))) {
      break;
    }
    radius++;
  }
  choice = vec2u(radius, u32(radius > 0u));
}
