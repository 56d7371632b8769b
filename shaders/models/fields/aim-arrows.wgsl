// Gives each anchor its arrow.

#include "lib/threads.wgsl"
#include "models/fields/arrow-layout.wgsl"
#include "models/fields/ramp.wgsl"
#include "models/fields/range.wgsl"

struct Style {
  // -1 for a reversed axis.
  signs: vec2f,
  // Where u and v start in `planes`.
  starts: vec2u,
  length: f32,
  lineWidth: f32,
  // The magnitude that has that length, or 0 for the greatest that was `found`.
  greatest: f32,
  count: u32,
}

struct Anchor {
  place: vec2f,
  node: u32,
}

var<uniform> style: Style;
var<storage> planes: array<f32>;
var<storage> anchors: array<Anchor>;
var<storage> found: vec2u;
var<storage, read_write> arrows: array<Arrow>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let greatest = select(rangeOfKeys(found).y, style.greatest, style.greatest > 0.0);
  let items = itemsOf(thread, style.count);
  for (var i = items.first; i < items.end; i += LANES) {
    let anchor = anchors[i];
    let vector = vec2f(planes[style.starts.x + anchor.node], planes[style.starts.y + anchor.node]) * style.signs;
    let share = min(length(vector) / max(greatest, 1e-30), 1.0);
    let extent = share * style.length;
    let head = min(0.45 * extent, 3.0 * style.lineWidth + 0.18 * extent);
    arrows[i] = Arrow(anchor.place, vector / max(length(vector), 1e-30), rampAt(share), extent, head);
  }
}
