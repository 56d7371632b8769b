// A box blur down four columns at a time, as a running sum, so that its cost does not grow with its width. Three in a
// row are close to a Gaussian. CELLS is the type that is read; with TRANSPOSES, columns are written as rows.
#include "lib/dispatch-batch.wgsl"

struct Blur {
  // A multiple of 4.
  side: u32,
  radius: u32,
  // The weight of the two cells just beyond the radius, which lets the width be any number.
  rim: f32,
}

var<uniform> blur: Blur;
var<storage, read> source: array<CELLS>;
var<storage, read_write> result: array<vec4f>;

// The grid is mirrored at its edges, so that paths near them are not pushed inwards.
fn cellsAt(quad: u32, row: i32) -> vec4f {
  let side = i32(blur.side);
  let mirrored = max(min(max(row, -1 - row), 2 * side - 1 - row), 0);
  return vec4f(source[u32(mirrored) * (blur.side / 4u) + quad]);
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let quad = itemOf(thread);
  if (quad == NO_ITEM) { return; }
  let quads = blur.side / 4u;
  let radius = i32(blur.radius);
  let scale = 1.0 / (f32(2 * radius + 1) + 2.0 * blur.rim);
  var sum = vec4f();
  for (var row = -radius; row <= radius; row++) { sum += cellsAt(quad, row); }
  var leaving = cellsAt(quad, -radius - 1);
  for (var group = 0u; group < quads; group++) {
    var block: mat4x4f;
    for (var k = 0; k < 4; k++) {
      let row = 4 * i32(group) + k;
      let entering = cellsAt(quad, row + radius + 1);
      block = mat4x4f(block[1], block[2], block[3], scale * (sum + blur.rim * (leaving + entering)));
      leaving = cellsAt(quad, row - radius);
      sum += entering - leaving;
    }
    if (TRANSPOSES) { block = transpose(block); }
    let first = select(4u * group * quads + quad, 4u * quad * quads + group, TRANSPOSES);
    for (var k = 0u; k < 4u; k++) { result[first + k * quads] = block[k]; }
  }
}
