// A range of float32 values as two order keys, the low one inverted, so that atomicMax finds both from zero.

#include "lib/float-bits.wgsl"

fn rangeKeys(value: f32) -> vec2u {
  let key = orderKey(vec2u(bitcast<u32>(value)), false).y;
  return vec2u(~key, key);
}

fn rangeOfKeys(keys: vec2u) -> vec2f {
  return bitcast<vec2f>(vec2u(fromOrderKey(vec2u(~keys.x)).y, fromOrderKey(vec2u(keys.y)).y));
}
