// Points in no order, on linear axes. A thread's 16 quads are interleaved with its neighbours', so that reads coalesce.

#include "glyphs/plot-quads.wgsl"

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = primitivesOf(thread, 4u);
  plotPiece(makePlotter(), Piece(items.first, 16u, 4u * LANES), items.end);
}
