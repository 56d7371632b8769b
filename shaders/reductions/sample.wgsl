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
// Four words at a time, since a kernel that reads them so is much quicker.
var<storage> values: array<vec4u>;
var<storage> codes: array<vec4u>;
var<storage> rows: array<vec4u>;

struct Sample {
  // The primitive's number, and its row in the table.
  primitive: u32,
  row: u32,
  layer: u32,
  // VALUE_WIDE tells its format. A glyph may replace it, to interpolate it or to weigh it by coverage.
  value: vec2u,
  present: bool,
  // Set if this only adds to an earlier sample, and so must not count again in a mean.
  supplement: bool,
  // A reduction that FOLDS_SPANS may get several rows of pixels as one sample.
  height: u32,
}

// The values of four primitives. A float32 is in `high`.
struct Values {
  low: vec4u,
  high: vec4u,
  present: vec4<bool>,
}

// The samples of four primitives that follow one another.
struct Samples {
  first: u32,
  rows: vec4u,
  layers: vec4u,
  low: vec4u,
  high: vec4u,
  present: vec4<bool>,
}

fn plainSample(primitive: u32) -> Sample {
  return Sample(primitive, primitive, 0u, vec2u(), true, false, 1u);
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

fn areKept(four: vec4u) -> vec4<bool> {
  return vec4<bool>(isKept(four.x), isKept(four.y), isKept(four.z), isKept(four.w));
}

fn sourceRowAt(i: u32) -> u32 {
  if (HAS_ROWS) {
    return rows[i >> 2u][i & 3u];
  }
  return chunk.start + i;
}

fn valueAt(i: u32) -> vec2u {
  if (COLUMN_WIDE) {
    let pair = values[i >> 1u];
    return select(pair.xy, pair.zw, (i & 1u) == 1u);
  }
  return vec2u(values[i >> 2u][i & 3u]);
}

// Codes are whole float32 numbers. A missing one, whose bits lie above those of any number, stands for the last layer.
fn layersOf(four: vec4u, last: u32) -> vec4u {
  return bitcast<vec4u>(bitcast<vec4f>(min(four, vec4u(bitcast<u32>(f32(last))))) + 0x1p23f) & vec4u(0x7fffffu);
}

fn sampleAt(i: u32) -> Sample {
  var sample = plainSample(chunk.start + i);
  sample.row = sourceRowAt(i);
  if (HAS_VALUE) {
    sample.value = valueAt(i);
    sample.present = !isMissing(sample.value, COLUMN_WIDE);
  }
  if (HAS_MASK) {
    sample.present &= isKept(sample.row);
    if (IS_SEGMENT) {
      // A segment needs both of its ends. The last vertex starts none.
      sample.present &= isKept(sourceRowAt(min(i + 1u, chunk.length - 1u)));
    }
  }
  if (HAS_LAYERS) {
    sample.layer = layersOf(vec4u(codes[i >> 2u][i & 3u]), chunk.layers - 1u).x;
  }
  return sample;
}

// These read four primitives from i, which is a multiple of 4.

fn rowsAt(i: u32) -> vec4u {
  if (HAS_ROWS) {
    return rows[i >> 2u];
  }
  return chunk.start + i + vec4u(0u, 1u, 2u, 3u);
}

fn layersAt(i: u32, last: u32) -> vec4u {
  return layersOf(codes[i >> 2u], last);
}

fn valuesAt(i: u32) -> Values {
  if (COLUMN_WIDE) {
    let first = values[i >> 1u];
    let second = values[(i >> 1u) + 1u];
    let low = vec4u(first.xz, second.xz);
    let high = vec4u(first.yw, second.yw);
    return Values(low, high, ((high & vec4u(~SIGN)) | vec4u(low != vec4u())) <= vec4u(INFINITY.y));
  }
  let four = values[i >> 2u];
  return Values(four, four, vec4i(four & vec4u(~SIGN)) <= vec4i(0x7f800000));
}

fn samplesAt(i: u32) -> Samples {
  var samples = Samples(chunk.start + i, rowsAt(i), vec4u(), vec4u(), vec4u(), vec4<bool>(true));
  if (HAS_VALUE) {
    let four = valuesAt(i);
    samples.low = four.low;
    samples.high = four.high;
    samples.present = four.present;
  }
  if (HAS_MASK) {
    samples.present &= areKept(samples.rows);
  }
  if (HAS_LAYERS) {
    samples.layers = layersAt(i, chunk.layers - 1u);
  }
  return samples;
}

// The first of the samples. The others move up, so that no vector is indexed by a variable.
fn takeSample(samples: ptr<function, Samples>) -> Sample {
  let four = *samples;
  *samples = Samples(four.first + 1u, four.rows.yzwx, four.layers.yzwx, four.low.yzwx, four.high.yzwx, four.present);
  return Sample(four.first, four.rows.x, four.layers.x, vec2u(four.low.x, four.high.x), true, false, 1u);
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
