// Contours pixel by pixel. A pixel's band is that of its interpolated value, and its distance from a line is its
// difference from the level over the gradient.

#include "image/cover.wgsl"
#include "models/fields/ramp.wgsl"

struct Style {
  lineColor: vec4f,
  nodes: vec2u,
  pixels: vec2u,
  // Where the grid starts in `planes`.
  start: u32,
  filled: u32,
  lineWidth: f32,
  ownColor: u32,
}

var<uniform> style: Style;
var<storage> planes: array<f32>;
// The count, and then the levels, ascending.
var<storage> levels: array<f32>;
// For each column of pixels and then each row: where it is among the nodes, and how many nodes it spans.
var<storage> places: array<vec2f>;

// How many levels are not above a value.
fn bandOf(value: f32, count: u32) -> u32 {
  var band = 0u;
  for (var left = count + 1u; left > 1u; left -= left / 2u) {
    band = select(band, band + left / 2u, value >= levels[band + left / 2u]);
  }
  return band;
}

@fragment
fn paint(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let across = places[u32(pixel.x)];
  let up = places[style.pixels.x + style.pixels.y - 1u - u32(pixel.y)];
  let place = vec2f(across.x, up.x);
  let last = vec2f(style.nodes - 1u);
  let corner = clamp(floor(place), vec2f(), last - 1.0);
  let share = place - corner;
  let node = style.start + u32(corner.y) * style.nodes.x + u32(corner.x);
  let below = vec2f(planes[node], planes[node + 1u]);
  let above = vec2f(planes[node + style.nodes.x], planes[node + style.nodes.x + 1u]);
  let sides = mix(below, above, share.y);
  let value = mix(sides.x, sides.y, share.x);
  let slope = length(vec2f((sides.y - sides.x) * across.y, mix(above.x - below.x, above.y - below.y, share.x) * up.y));

  let count = u32(levels[0]);
  let band = bandOf(value, count);
  let gaps = select(vec2f(1e30), abs(value - vec2f(levels[band], levels[min(band + 1u, count)])), vec2<bool>((band > 0u), (band < count)));
  let distance = min(gaps.x, gaps.y) / max(slope, 1e-30);
  let coverage = saturate(max(style.lineWidth, 1.0) / 2.0 + 0.5 - distance) * min(style.lineWidth, 1.0) * f32(slope > 0.0);

  let bands = f32(count + 1u);
  let fill = rampAt((f32(band) + 0.5) / bands) * f32(style.filled);
  let line = select(rampAt(f32(band + u32(gaps.y < gaps.x)) / bands), premultiplied(style.lineColor), style.ownColor != 0u) * coverage;
  return (line + fill * (1.0 - line.a)) * f32(all(place >= vec2f()) & all(place <= last));
}
