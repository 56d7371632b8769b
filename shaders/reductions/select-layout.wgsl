// Selectors keep each cell's N highest keys, best first. A key is up to three words, the most significant first.
// It is made of the value and the row, inverted where needed so that the best key is the highest. No key starts with 0.
//
// With BY_ROW the row leads; otherwise it follows the value, and breaks ties.

#include "lib/float-bits.wgsl"

const LOWEST = !BY_ROW && !HIGHEST;
const LATEST = BY_ROW && HIGHEST;
const VALUE_START = select(0u, 1u, BY_ROW);
const ROW_WORD = select(select(1u, 2u, VALUE_WIDE), 0u, BY_ROW);

fn keyOf(row: u32, value: vec2u) -> vec3u {
  let ordered = valueKey(value, VALUE_WIDE) ^ vec2u(select(0u, ~0u, LOWEST));
  let rowKey = select(~row, row + 1u, LATEST);
  if (BY_ROW) {
    return vec3u(rowKey, ordered.yx);
  }
  return vec3u(ordered.y, select(rowKey, ordered.x, VALUE_WIDE), rowKey);
}

fn rowOfKey(key: vec3u) -> u32 {
  return select(~key[ROW_WORD], key[ROW_WORD] - 1u, LATEST);
}

fn valueOfKey(key: vec3u) -> vec2u {
  return fromOrderKey(vec2u(key[VALUE_START + 1u], key[VALUE_START]) ^ vec2u(select(0u, ~0u, LOWEST)));
}
