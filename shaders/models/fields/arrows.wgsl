// Paints the shaft and the head of each arrow that can reach a pixel. Arrows cannot be triangles of their own, because in
// compatibility mode the vertex stage reads no storage. src/elements/layers/fields/field-painting.ts draws the same shape.

#include "image/cover.wgsl"
#include "models/fields/arrow-layout.wgsl"

struct Style {
  pixels: vec2u,
  // The arrows in each row of their lattice.
  perRow: u32,
  lineWidth: f32,
}

var<uniform> style: Style;
var<storage> arrows: array<Arrow>;
// For each column of pixels and then each row: the first of the lattice's that is within reach, and the end of those.
var<storage> nearby: array<vec2u>;

// Half a head's width, for each unit of its length.
const BARB = 0.4;

fn coverageOf(arrow: Arrow, point: vec2f) -> f32 {
  let offset = point - arrow.middle;
  let behindTip = arrow.length / 2.0 - dot(offset, arrow.along);
  let aside = abs(dot(offset, vec2f(-arrow.along.y, arrow.along.x)));
  // How far inside each shape the point is.
  let head = min(arrow.headLength - behindTip, (BARB * behindTip - aside) * inverseSqrt(1.0 + BARB * BARB));
  let shaft = min(style.lineWidth / 2.0 - aside, min(behindTip - arrow.headLength / 2.0, arrow.length - behindTip));
  return saturate(max(head, shaft) + 0.5) * f32((arrow.length >= 1.0) & (behindTip > -1.0));
}

@fragment
fn paint(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let point = vec2f(pixel.x, f32(style.pixels.y) - pixel.y);
  let columns = nearby[u32(point.x)];
  let rows = nearby[style.pixels.x + u32(point.y)];
  var color = vec4f();
  for (var row = rows.x; row < rows.y; row++) {
    for (var column = columns.x; column < columns.y; column++) {
      let arrow = arrows[row * style.perRow + column];
      let own = arrow.color * coverageOf(arrow, point);
      color = own + color * (1.0 - own.a);
    }
  }
  return color;
}
