// Gives each pixel its level, the total over its layers, and each thread the scale of the pixels that it saw.

#include "lib/threads.wgsl"
#include "image/cells.wgsl"
#include "image/scale-layout.wgsl"

var<storage, read_write> levels: array<vec2u>;
var<storage, read_write> partials: array<Scale>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  var seen = EMPTY_SCALE;
  var leastCount = ~0u;
  let items = itemsOf(thread, shape.width * shape.height);
  for (var pixel = items.first; pixel < items.end; pixel += LANES) {
    var total = emptyCell();
    if (LAYERED) {
      var started = false;
      for (var layer = 0u; layer < shape.depth; layer++) {
        let cell = cellAt(pixel * shape.depth + layer);
        if (FORMAT != FLOATS) {
          leastCount = min(leastCount, cell.x);
        } else if (isFiniteValue(cell, true)) {
          seen.baseline = min64(seen.baseline, keyOf(cell));
        }
        if (isFilled(cell)) {
          if (!started) {
            total = cell;
          } else if (isFilled(total)) {
            total = addCells(total, cell);
          }
          started = true;
        }
      }
    } else {
      // Sums of colours have several layers, and the first is their total.
      total = cellAt(pixel * shape.depth);
    }
    var level = vec2u();
    if (isFilled(total)) {
      let value = float64OfCell(total);
      level = keyOf(value);
      seen.filled++;
      if (isFiniteValue(value, true)) {
        seen.low = min64(seen.low, level);
        seen.high = max64(seen.high, level);
      }
    }
    levels[pixel] = level;
  }
  if (LAYERED & (FORMAT != FLOATS)) {
    seen.baseline = keyOf(float64OfCell(vec2u(leastCount)));
  }
  partials[groupOf(thread) * LANES + thread.lane] = seen;
}
