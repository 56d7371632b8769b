// Pixels are RGBA bytes, not premultiplied. Channels are worked on from 0 to 255, and rounded down.

fn unpackColor(color: u32) -> vec4u {
  return (vec4u(color) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
}

fn packColor(channels: vec4u) -> u32 {
  let shifted = min(channels, vec4u(255u)) << vec4u(0u, 8u, 16u, 24u);
  return select(shifted.x | shifted.y | shifted.z | shifted.w, 0u, shifted.w == 0u);
}

// The margin keeps a whole number whole despite f32.
fn truncateColor(channels: vec4f) -> u32 {
  return packColor(vec4u(vec4i(channels + 0.002)));
}
