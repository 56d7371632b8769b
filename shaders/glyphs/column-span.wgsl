#include "glyphs/screen.wgsl"
#include "reductions/sample.wgsl"

// Emits to the rows from `low` to `high` of a column: at once, if the reduction FOLDS_SPANS.
fn emitColumn(column: i32, low: i32, high: i32, sample: Sample) {
  if (!FOLDS_SPANS) {
    for (var row = low; row <= high; row++) {
      emit(pixelAt(vec2i(column, row)), sample);
    }
  } else if (low <= high) {
    var span = sample;
    span.height = u32(high - low + 1);
    emit(pixelAt(vec2i(column, select(low, high, screen.reversed.y != 0u))), span);
  }
}
