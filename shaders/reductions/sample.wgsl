// The interface between glyphs and reductions. A glyph takes a primitive's sample, and emits it to each pixel that
// it covers. A reduction defines `fn fold(cell: u32, sample: Sample)`, and never learns which glyph called.
// One of filter/keep-*.wgsl defines `fn maskWord(word: u32) -> u32`, which has a bit for each row that takes part.

#include "lib/float-bits.wgsl"
#include "lib/threads.wgsl"

struct Chunk {
  // The buffers hold `length` primitives, from number `start` on. This dispatch has those numbered from
  // `first` to `end` in some blocks of BLOCK.
  start: u32,
  length: u32,
  first: u32,
  end: u32,
  blocks: u32,
  // How many groups of four points a thread reads of a leaf: 16, or fewer for a preview.
  quadsPerThread: u32,
  layers: u32,
  // A cell is one layer of one pixel. State too large for a binding is made a band of cells at a time.
  firstCell: u32,
  cells: u32,
  // Where filter/keep-in-work.wgsl finds the mask.
  maskStart: u32,
}

var<uniform> chunk: Chunk;
// The number of each block's first primitive.
var<uniform> blockStarts: array<vec4u, 256>;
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
  // A reduction that FOLDS_RUNS may get several samples as one, and one that FOLDS_SPANS several rows of pixels.
  count: u32,
  height: u32,
}

// The primitives from `offset` in a block, up to `count` of them, as indexes into the buffers.
fn itemsIn(slot: u32, offset: u32, count: u32) -> Items {
  let start = blockStarts[slot >> 2u][slot & 3u] + offset;
  let first = max(start, chunk.first);
  return Items(first - chunk.start, select(first, max(min(start + count, chunk.end), first), slot < chunk.blocks) - chunk.start);
}

// A workgroup shares a block. Each thread takes `width` primitives at a time, LANES × width apart.
fn primitivesOf(thread: Thread, width: u32) -> Items {
  let items = itemsIn(groupOf(thread), 0u, BLOCK);
  return Items(items.first + thread.lane * width, items.end);
}

// Each thread takes ITEMS_PER_LANE primitives that follow one another.
fn stretchOf(thread: Thread) -> Items {
  let start = (groupOf(thread) * LANES + thread.lane) * ITEMS_PER_LANE;
  return itemsIn(start / BLOCK, start % BLOCK, ITEMS_PER_LANE);
}

fn isKept(row: u32) -> bool {
  return ((maskWord(row >> 5u) >> (row & 31u)) & 1u) == 1u;
}

fn sampleAt(i: u32) -> Sample {
  var sample = Sample(chunk.start + i, 0u, vec2u(), true, false, 1u, 1u);
  if (HAS_ROWS) {
    sample.row = rows[i];
  }
  if (HAS_VALUE) {
    sample.value = vec2u(values[i]);
    sample.present = !isMissing(sample.value, COLUMN_WIDE);
  }
  if (HAS_MASK) {
    sample.present &= isKept(sample.row);
    if (IS_SEGMENT) {
      // A segment needs both of its ends. The last vertex starts none.
      let next = min(i + 1u, chunk.length - 1u);
      var row = chunk.start + next;
      if (HAS_ROWS) {
        row = rows[next];
      }
      sample.present &= isKept(row);
    }
  }
  if (HAS_LAYERS) {
    let code = codes[i];
    sample.layer = select(u32(i32(bitcast<f32>(code))), chunk.layers - 1u, isMissing(vec2u(code), false));
  }
  return sample;
}

fn cellOf(pixel: u32, sample: Sample) -> u32 {
  return select(pixel, pixel * chunk.layers + sample.layer, HAS_LAYERS) - chunk.firstCell;
}

fn emit(pixel: u32, sample: Sample) {
  let cell = cellOf(pixel, sample);
  if (cell < chunk.cells) {
    fold(cell, sample);
  }
}
