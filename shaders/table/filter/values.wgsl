// Rows whose value is one of some.

#include "table/filter/search.wgsl"
#include "table/filter/words.wgsl"

struct Wanted {
  count: u32,
  missing: u32,
}

var<uniform> wanted: Wanted;

fn testRows(first: u32) -> u32 {
  var bits = 0u;
  for (var offset = 0u; offset < 32u; offset++) {
    let value = xAt(min(first + offset, rowRange.end - 1u));
    let key = valueKey(value, X_WIDE);
    let found = (wanted.count > 0u) & all(keys[findKey(key, wanted.count)] == key);
    bits |= u32(select(found, wanted.missing != 0u, isMissing(value, X_WIDE))) << offset;
  }
  return bits;
}
