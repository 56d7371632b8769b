#include "lib/bits64.wgsl"

// Ascending order keys.
var<storage> keys: array<vec2u>;

// The last of the first `count` keys that is not above this one, or else the first. The loop's length is the same
// for every thread.
fn findKey(key: vec2u, count: u32) -> u32 {
  var found = 0u;
  for (var left = count; left > 1u; left -= left / 2u) {
    let probe = found + left / 2u;
    found = select(probe, found, less64(key, keys[probe]));
  }
  return found;
}
