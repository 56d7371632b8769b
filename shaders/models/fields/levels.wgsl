// Round levels strictly inside a range, as src/steps/grid/levels.ts finds them: 1, 2 or 5 times a power of ten apart.

#include "models/fields/range.wgsl"

var<uniform> about: u32;
var<storage> found: vec2u;
// The count, and then the levels.
var<storage, read_write> levels: array<f32>;

@compute @workgroup_size(1)
fn main() {
  let range = rangeOfKeys(found);
  let rough = max((range.y - range.x) / f32(about), 1e-30);
  let power = pow(10.0, floor(log2(rough) / log2(10.0)));
  let ratio = rough / power;
  let step = power * select(select(select(1.0, 2.0, ratio >= sqrt(2.0)), 5.0, ratio >= sqrt(10.0)), 10.0, ratio >= sqrt(50.0));
  let first = floor(range.x / step) + 1.0;
  var count = 0u;
  for (; count < MAX_LEVELS && (first + f32(count)) * step < range.y; count++) {
    levels[count + 1u] = (first + f32(count)) * step;
  }
  levels[0] = f32(count);
}
