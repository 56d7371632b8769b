var<uniform> rampSize: u32;
var<storage> ramp: array<vec4f>;

fn premultiplied(color: vec4f) -> vec4f {
  return vec4f(color.rgb * color.a, color.a);
}

// From 0 to 1 along evenly spaced colours.
fn rampAt(position: f32) -> vec4f {
  let along = saturate(position) * f32(rampSize - 1u);
  return premultiplied(mix(ramp[u32(along)], ramp[min(u32(along) + 1u, rampSize - 1u)], fract(along)));
}
