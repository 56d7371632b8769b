#include "lib/threads.wgsl"
#include "lib/float64-root.wgsl"

var<uniform> count: u32;
var<storage> pairs: array<vec4u>;
var<storage, read_write> results: array<vec2u>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, count);
  for (var i = items.first; i < items.end; i += LANES) {
    let a = unpackReal(pairs[i].xy);
    let b = unpackReal(pairs[i].zw);
    results[5u * i] = packReal(addReal(a, b));
    results[5u * i + 1u] = packReal(subtractReal(a, b));
    results[5u * i + 2u] = packReal(multiplyReal(a, b));
    results[5u * i + 3u] = packReal(divideReal(a, b));
    results[5u * i + 4u] = packReal(sqrtReal(Real(a.digits, a.exponent, false)));
  }
}
