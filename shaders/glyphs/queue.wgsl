// Lines, areas, triangles and rectangles take two passes. In the first, a thread draws each small, simple primitive and queues
// the others. Keeping their code out of this pass is what keeps it quick.
//
// A glyph defines `fn prepare(i: u32) -> Shape` and `fn draw(shape: ptr<function, Shape>, step: u32)`.
// A Shape has `steps`, which must be 0 if it is `deferred`, and `large`.

#include "glyphs/enqueue.wgsl"
#include "reductions/sample.wgsl"

const QUICK = true;

fn drawOrQueue(i: u32) {
  var shape = prepare(i);
  if (shape.deferred) {
    enqueue(i, shape.large);
  }
  for (var step = 0u; step < shape.steps; step++) {
    draw(&shape, step);
  }
}
