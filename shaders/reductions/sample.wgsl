// The seam between glyphs and reductions. A glyph takes a primitive's sample, and emits it to each pixel that
// it covers. A reduction defines `fn fold(cell: u32, sample: Sample)`, and never learns which glyph called.

#include "lib/float-bits.wgsl"
#include "lib/threads.wgsl"

struct Chunk {
  // The buffers hold `length` primitives, from number `start` on. This dispatch has those from `first` to `end`.
  start: u32,
  length: u32,
  first: u32,
  end: u32,
  layers: u32,
  // A cell is one layer of one pixel. State too large for a binding is made a band of cells at a time.
  firstCell: u32,
  cells: u32,
}

var<uniform> chunk: Chunk;
var<storage> values: array<ColumnCell>;
var<storage> codes: array<u32>;
var<storage> rows: array<u32>;

struct Sample {
  row: u32,
  layer: u32,
  // VALUE_WIDE tells its format. A glyph may replace it, to interpolate it or to weigh it by coverage.
  value: vec2u,
  present: bool,
  // Set if this only adds to an earlier sample, and so must not count again in a mean.
  supplement: bool,
}

fn primitivesOf(thread: Thread) -> Items {
  let items = itemsOf(thread, chunk.end - chunk.first);
  return Items(chunk.first + items.first, chunk.first + items.end);
}

fn sampleAt(i: u32) -> Sample {
  var sample = Sample(chunk.start + i, 0u, vec2u(), true, false);
  if (HAS_ROWS) {
    sample.row = rows[i];
  }
  if (HAS_VALUE) {
    sample.value = vec2u(values[i]);
    sample.present = !isMissing(sample.value, COLUMN_WIDE);
  }
  if (HAS_LAYERS) {
    let code = codes[i];
    sample.layer = select(u32(i32(bitcast<f32>(code))), chunk.layers - 1u, isMissing(vec2u(code), false));
  }
  return sample;
}

fn emit(pixel: u32, sample: Sample) {
  let cell = select(pixel, pixel * chunk.layers + sample.layer, HAS_LAYERS) - chunk.firstCell;
  if (cell < chunk.cells) {
    fold(cell, sample);
  }
}
