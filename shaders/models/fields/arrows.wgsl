// Each arrow is a rectangle of two triangles, in which a shaft and a head are painted. src/elements/layers/fields/field-painting.ts
// draws the same shape.

#include "models/fields/ramp.wgsl"
#include "models/fields/range.wgsl"

struct Style {
  pixels: vec2f,
  // -1 for a reversed axis.
  signs: vec2f,
  // Where u and v start in `planes`.
  starts: vec2u,
  length: f32,
  lineWidth: f32,
  // The magnitude that has that length, or 0 for the greatest that was `found`.
  greatest: f32,
}

struct Anchor {
  place: vec2f,
  node: u32,
}

struct Corner {
  @builtin(position) position: vec4f,
  // In pixels from the arrow's middle: along it, and across.
  @location(0) local: vec2f,
  // The arrow's length, and its head's.
  @location(1) @interpolate(flat) size: vec2f,
  @location(2) @interpolate(flat) color: vec4f,
}

var<uniform> style: Style;
var<storage> planes: array<f32>;
var<storage> anchors: array<Anchor>;
var<storage> found: vec2u;

// Half a head's width, for each unit of its length.
const BARB = 0.4;

@vertex
fn place(@builtin(vertex_index) index: u32) -> Corner {
  let anchor = anchors[index / 6u];
  let vector = vec2f(planes[style.starts.x + anchor.node], planes[style.starts.y + anchor.node]) * style.signs;
  let greatest = select(rangeOfKeys(found).y, style.greatest, style.greatest > 0.0);
  let share = min(length(vector) / max(greatest, 1e-30), 1.0);
  let extent = share * style.length;
  let head = min(0.45 * extent, 3.0 * style.lineWidth + 0.18 * extent);
  let along = vector / max(length(vector), 1e-30);

  let side = vec2f((vec2u(0x32u, 0x2cu) >> vec2u(index % 6u)) & vec2u(1u)) * 2.0 - 1.0;
  let local = side * (vec2f(extent / 2.0, max(BARB * head, style.lineWidth)) + 1.0) * f32(extent >= 1.0);
  let pixel = anchor.place + local.x * along + local.y * vec2f(-along.y, along.x);
  return Corner(vec4f(2.0 * pixel / style.pixels - 1.0, 0.0, 1.0), local, vec2f(extent, head), rampAt(share));
}

@fragment
fn paint(corner: Corner) -> @location(0) vec4f {
  let behindTip = corner.size.x / 2.0 - corner.local.x;
  let aside = abs(corner.local.y);
  // How far inside each shape the pixel is.
  let head = min(corner.size.y - behindTip, (BARB * behindTip - aside) * inverseSqrt(1.0 + BARB * BARB));
  let shaft = min(style.lineWidth / 2.0 - aside, min(behindTip - corner.size.y / 2.0, corner.size.x - behindTip));
  return corner.color * saturate(max(head, shaft) + 0.5);
}
