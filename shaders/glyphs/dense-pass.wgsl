// The first pass for a line with many vertices a column. A thread follows 64 segments, binning each vertex once.
// One that stays in its column is a span; the few others are drawn as the ordinary first pass draws them.

#include "glyphs/column-span.wgsl"
#include "glyphs/quads.wgsl"
#include "glyphs/queue.wgsl"

// Draws segment i, from the vertex at `start` to that at `end`, which is in the same column.
fn drawUpright(i: u32, column: i32, start: i32, end: i32, upright: bool) {
  let sample = sampleAt(min(i, chunk.length - 1u));
  // The first pixel is the previous segment's, unless it is the only one.
  let first = start + sign(end - start);
  if (upright & sample.present) {
    emitColumn(column, min(first, end), max(first, end), sample);
  }
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = stretchOf(thread);
  if (items.first >= items.end) {
    return;
  }
  let lastQuad = (chunk.length - 1u) & ~3u;
  let x = quick.x;
  let y = quick.y;
  var others = vec2u();
  var here = quadAt(x, y, items.first);
  // A line's first segment has one more pixel, so a segment is simple only if the vertex before it exists.
  var follows = (items.first > 0u) & isFiniteVertex(vertexAt(max(items.first, 1u) - 1u));
  for (var i = items.first; i < items.end; i += 4u) {
    let next = quadAt(x, y, min(i + 4u, lastQuad));
    let ends = vec4i(here.rows.yzw, next.rows.x);
    let exists = vec4u(0u, 1u, 2u, 3u) < vec4u(min(items.end, chunk.length - 1u) - i);
    let known = vec4<bool>(follows, (here.sure | here.unsure).xyz) & here.sure & vec4<bool>(here.sure.yzw, next.sure.x);
    let upright = exists & known & (here.columns == vec4i(here.columns.yzw, next.columns.x));
    others = withFlags(others, (i - items.first) >> 2u, exists & !upright);
    if (FOLDS_SPANS) {
      drawUpright(i, here.columns.x, here.rows.x, ends.x, upright.x);
      drawUpright(i + 1u, here.columns.y, here.rows.y, ends.y, upright.y);
      drawUpright(i + 2u, here.columns.z, here.rows.z, ends.z, upright.z);
      drawUpright(i + 3u, here.columns.w, here.rows.w, ends.w, upright.w);
    } else {
      // A loop, so that the compiler inlines the reduction's code only once.
      for (var k = 0u; k < 4u; k++) {
        drawUpright(i + k, here.columns[k], here.rows[k], ends[k], upright[k]);
      }
    }
    follows = here.sure.w | here.unsure.w;
    here = next;
  }
  while (!isZero64(others)) {
    drawOrQueue(items.first + takeFlag(&others));
  }
}
