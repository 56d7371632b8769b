// Projects each vertex of a mesh once, for triangles-tiny.wgsl.

#include "lib/projection.wgsl"
#include "lib/threads.wgsl"
#include "glyphs/coordinates.wgsl"

struct Part {
  // The columns' buffers hold the vertices from number `start` on. This dispatch has `count` from place `first`.
  start: u32,
  first: u32,
  count: u32,
}

var<uniform> part: Part;
var<storage> values: array<ValueCell>;
// The short positions of x and y, and the value.
var<storage, read_write> vertices: array<vec4u>;

fn shortPosition(position: vec2u) -> u32 {
  let moved = add64(position, vec2u(SHORT_MARGIN * PIXEL, 0u));
  return select(min(moved.x, SHORT_END), select(SHORT_END, 0u, moved.y >= SIGN), moved.y != 0u);
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, part.count);
  for (var i = part.first + items.first; i < part.first + items.end; i += LANES) {
    let vertex = vertexAt(i);
    let position = projectVertex(vertex);
    var value = vec2u();
    if (INTERPOLATES) {
      value = vec2u(values[i]);
    }
    let place = vec2u(shortPosition(position.xy), shortPosition(position.zw));
    vertices[part.start + i] = vec4u(select(vec2u(NO_POSITION), place, isFiniteVertex(vertex)), value);
  }
}
