#include "lib/axis.wgsl"
#include "glyphs/coordinates.wgsl"
#include "glyphs/screen.wgsl"
#include "reductions/sample.wgsl"

fn plot(i: u32) {
  let vertex = vertexAt(i);
  // NaN and infinity sort outside every view.
  if (sidesOf(vertex) == 0u) {
    let sample = sampleAt(i);
    if (sample.present) {
      emit(pixelAt(binsOf(vertex)), sample);
    }
  }
}
