#include "lib/threads.wgsl"
#include "lib/axis.wgsl"
#include "reductions/sample.wgsl"

var<storage> xs: array<XCell>;
var<storage> ys: array<YCell>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, chunk.count);
  for (var i = items.first; i < items.end; i += LANES) {
    let x = vec2u(xs[i]);
    let y = vec2u(ys[i]);
    // NaN and infinity sort outside every view.
    if (isInView(axes.x, orderKey(x, X_WIDE), X_WIDE) & isInView(axes.y, orderKey(y, Y_WIDE), Y_WIDE)) {
      let sample = sampleAt(i);
      if (sample.present) {
        emit(pixelAt(binOf(axes.x, x, X_WIDE, X_CURVE), binOf(axes.y, y, Y_WIDE, Y_CURVE)), sample);
      }
    }
  }
}
