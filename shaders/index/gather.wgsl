// Writes the points in the order of their pairs: all of x, then y, then the rows.
#include "index/batch.wgsl"
#include "index/coordinates.wgsl"

var<storage, read> rows: array<u32>;
var<storage, read_write> result: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let i = groupOf(thread) * LANES + thread.lane;
  if (i >= batch.length) { return; }
  let point = pairs[i].y;
  let x = xAt(point);
  let y = yAt(point);
  let yStart = X_WORDS * batch.length;
  result[X_WORDS * i] = x.x;
  if (X_WIDE) { result[2u * i + 1u] = x.y; }
  result[yStart + Y_WORDS * i] = y.x;
  if (Y_WIDE) { result[yStart + 2u * i + 1u] = y.y; }
  result[yStart + Y_WORDS * batch.length + i] = rows[point];
}
