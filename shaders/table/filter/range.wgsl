// Rows whose value lies in a range, four at a time. NaN sorts outside every range.

#include "table/filter/words.wgsl"

// The order keys of the lowest and the highest value.
var<uniform> limits: vec4u;

fn areInRange(i: u32) -> vec4<bool> {
  var high = xs[i >> select(2u, 1u, X_WIDE)];
  var low = vec4u();
  if (X_WIDE) {
    let next = xs[(i >> 1u) + 1u];
    low = vec4u(high.xz, next.xz);
    high = vec4u(high.yw, next.yw);
  }
  let flip = vec4u(vec4i(high) >> vec4u(31u));
  high ^= flip | vec4u(SIGN);
  if (!X_WIDE) {
    return (high >= limits.yyyy) & (high <= limits.wwww);
  }
  low ^= flip;
  let fromLow = (high > limits.yyyy) | ((high == limits.yyyy) & (low >= limits.xxxx));
  return fromLow & ((high < limits.wwww) | ((high == limits.wwww) & (low <= limits.zzzz)));
}

fn testRows(first: u32) -> u32 {
  let lastQuad = (rowRange.end - 1u) & ~3u;
  var bits = vec4u();
  for (var offset = 0u; offset < 32u; offset += 4u) {
    bits |= select(vec4u(), vec4u(1u, 2u, 4u, 8u) << vec4u(offset), areInRange(min(first + offset, lastQuad)));
  }
  return bits.x | bits.y | bits.z | bits.w;
}
