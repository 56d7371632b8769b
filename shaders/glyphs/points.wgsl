// Points on linear axes, a leaf of 64 at a time.
//
// With SORTED, the points come from a spatial index. A thread then takes several leaves, and the first four points of
// each leaf give its bounding box. Otherwise a thread takes one leaf, whose points are interleaved with those of the
// neighbouring threads, so that reads coalesce.

#include "glyphs/point.wgsl"
#include "glyphs/quarters.wgsl"

const LEAF = 64u;
const ONLY_COUNTS = FOLDS_RUNS & !HAS_VALUE & !HAS_LAYERS & !HAS_MASK;
const STRIDE = select(4u * LANES, 4u, SORTED);

// What a thread keeps from point to point.
struct Cursor {
  x: QuickAxis,
  y: QuickAxis,
  // The first pixel, and the steps to the next column and row, which wrap around if an axis is reversed.
  corner: u32,
  steps: vec2u,
  // The current run of points in one cell. It is counted here, and folded only when it ends.
  cell: u32,
  count: u32,
}

fn flush(cell: u32, count: u32) {
  if (count > 0u) {
    fold(cell, Sample(0u, 0u, vec2u(), true, false, count, 1u));
  }
}

fn addRun(cursor: ptr<function, Cursor>, cell: u32, count: u32) {
  let ends = (count > 0u) & (cell != (*cursor).cell);
  flush((*cursor).cell, select(0u, (*cursor).count, ends));
  (*cursor).cell = select((*cursor).cell, cell, ends);
  (*cursor).count = select((*cursor).count, 0u, ends) + count;
}

fn add(cursor: ptr<function, Cursor>, i: u32, pixel: u32, sure: bool) {
  let sample = sampleAt(i);
  if (FOLDS_RUNS && SORTED) {
    addRun(cursor, cellOf(pixel, sample), u32(sure & sample.present));
  } else if (sure & sample.present) {
    emit(pixel, sample);
  }
}

fn pixelsOf(cursor: ptr<function, Cursor>, quad: Quad) -> vec4u {
  return (*cursor).corner + vec4u(quad.columns) * (*cursor).steps.x + vec4u(quad.rows) * (*cursor).steps.y;
}

fn addLeaf(cursor: ptr<function, Cursor>, first: u32, end: u32) {
  // A quad is four points. A preview takes only some of a leaf's quads.
  // The last leaf, if it is short, goes point by point.
  let whole = first + 15u * STRIDE + 4u <= end;
  let quads = select(0u, chunk.quadsPerThread, whole);
  var unsure = select(vec2u(~0u), vec2u(), whole | (first >= end));
  for (var number = 0u; number < quads; number++) {
    let i = first + number * STRIDE;
    let quad = quadAt((*cursor).x, (*cursor).y, i);
    let pixels = pixelsOf(cursor, quad);
    unsure = withFlags(unsure, number, quad.unsure);
    if (FOLDS_RUNS) {
      add(cursor, i, pixels.x, quad.sure.x);
      add(cursor, i + 1u, pixels.y, quad.sure.y);
      add(cursor, i + 2u, pixels.z, quad.sure.z);
      add(cursor, i + 3u, pixels.w, quad.sure.w);
    } else {
      // A loop, so that the compiler inlines the reduction's code only once.
      var waiting = select(vec4u(~0u), pixels, quad.sure);
      for (var k = 0u; k < 4u; k++) {
        add(cursor, i + k, waiting.x, waiting.x != ~0u);
        waiting = waiting.yzwx;
      }
    }
  }
  while (!isZero64(unsure)) {
    let number = takeFlag(&unsure);
    let i = first + (number >> 2u) * STRIDE + (number & 3u);
    if (i < end) {
      plot(i);
    }
  }
}

fn lowestOf(four: vec4i) -> i32 {
  return min(min(four.x, four.y), min(four.z, four.w));
}

// Skips the leaves whose box is out of view, and counts those inside one pixel. Returns a bit for each of the others: in
// x those within 2 × 2 pixels, and in y the rest. Classifying them first means that no thread idles while its
// neighbours work.
fn classifyLeaves(cursor: ptr<function, Cursor>, items: Items) -> vec2u {
  var unsettled = vec2u();
  for (var first = items.first; first < items.end; first += LEAF) {
    let box = quadAt((*cursor).x, (*cursor).y, first);
    let known = ONLY_COUNTS & (first + LEAF <= items.end) & all(box.sure);
    let across = (box.columns - lowestOf(box.columns)) | (box.rows - lowestOf(box.rows));
    let size = across.x | across.y | across.z | across.w;
    if (ONLY_COUNTS) {
      addRun(cursor, pixelsOf(cursor, box).x, select(0u, 4u * chunk.quadsPerThread, known & (size == 0)));
    }
    let small = known & (size == 1);
    let large = !(known & (size <= 1)) & !box.beyond;
    unsettled |= vec2u(u32(small), u32(large)) << vec2u((first - items.first) / LEAF);
  }
  return unsettled;
}

fn addQuarters(cursor: ptr<function, Cursor>, first: u32) {
  let box = quadAt((*cursor).x, (*cursor).y, first);
  let corner = vec2i(lowestOf(box.columns), lowestOf(box.rows));
  let counts = countQuarters(first, chunk.quadsPerThread, corner);
  let pixel = pixelAt(corner);
  flush(pixel, counts.x);
  flush(pixel + (*cursor).steps.x, counts.y);
  flush(pixel + (*cursor).steps.y, counts.z);
  flush(pixel + (*cursor).steps.x + (*cursor).steps.y, counts.w);
}

// Takes the lowest out of a set of leaves, and returns where it starts.
fn takeLeaf(leaves: ptr<function, u32>, items: Items) -> u32 {
  return items.first + LEAF * takeBit(leaves);
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let corner = pixelAt(vec2i());
  var cursor = Cursor(quick.x, quick.y, corner, vec2u(pixelAt(vec2i(1, 0)), pixelAt(vec2i(0, 1))) - corner, 0u, 0u);
  if (!SORTED) {
    let items = primitivesOf(thread, 4u);
    addLeaf(&cursor, items.first, items.end);
    return;
  }
  let items = stretchOf(thread);
  let unsettled = classifyLeaves(&cursor, items);
  if (ONLY_COUNTS) {
    for (var leaves = unsettled.x; leaves != 0u;) {
      addQuarters(&cursor, takeLeaf(&leaves, items));
    }
  }
  for (var leaves = unsettled.y; leaves != 0u;) {
    addLeaf(&cursor, takeLeaf(&leaves, items), items.end);
  }
  if (FOLDS_RUNS) {
    flush(cursor.cell, cursor.count);
  }
}
