// Lines, areas, triangles and rectangles take two passes. In the first, a thread draws each small, simple primitive and queues
// the others. Keeping their code out of this pass is what keeps it quick.
//
// A glyph defines `fn prepare(i: u32) -> Shape` and `fn draw(shape: ptr<function, Shape>, step: u32)`.
// A Shape has `steps`, which must be 0 if it is `deferred`, and `large`.

#include "glyphs/work.wgsl"
#include "reductions/sample.wgsl"

const QUICK = true;
const MAX_GROUPS = 1024u;

fn enqueue(i: u32, large: bool) {
  let place = atomicAdd(&work.queued[u32(large)], 1u);
  atomicStore(&work.words[queueSlot(large, place)], i);
  // The second pass gets a few threads for each primitive, or a few workgroups for each large one.
  let groups = min(select(place / 16u + 1u, 8u * (place + 1u), large), MAX_GROUPS);
  if (atomicLoad(&work.groups[0]) < groups) {
    atomicMax(&work.groups[0], groups);
  }
}

fn drawOrQueue(i: u32) {
  var shape = prepare(i);
  if (shape.deferred) {
    enqueue(i, shape.large);
  }
  for (var step = 0u; step < shape.steps; step++) {
    draw(&shape, step);
  }
}
