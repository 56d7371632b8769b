// Points on linear axes, a leaf of 64 at a time.
//
// In an index they are SORTED: a thread takes several leaves, and the first four points of each span its bounding
// box. Otherwise a thread's one leaf is strung out among its neighbours', so that reads coalesce.

#include "glyphs/point.wgsl"
#include "glyphs/quarters.wgsl"

const LEAF = 64u;
const ONLY_COUNTS = FOLDS_RUNS & !HAS_VALUE & !HAS_LAYERS & !HAS_MASK;
const STRIDE = select(4u * LANES, 4u, SORTED);

// What a thread keeps from point to point.
struct Tally {
  x: QuickAxis,
  y: QuickAxis,
  // The first pixel, and the steps to the next column and row, which wrap around if an axis is reversed.
  corner: u32,
  steps: vec2u,
  // Counts are held back for as long as points fall in the same cell.
  cell: u32,
  count: u32,
}

fn flush(cell: u32, count: u32) {
  if (count > 0u) {
    fold(cell, Sample(0u, 0u, vec2u(), true, false, count, 1u));
  }
}

fn addRun(tally: ptr<function, Tally>, cell: u32, count: u32) {
  let ends = (count > 0u) & (cell != (*tally).cell);
  flush((*tally).cell, select(0u, (*tally).count, ends));
  (*tally).cell = select((*tally).cell, cell, ends);
  (*tally).count = select((*tally).count, 0u, ends) + count;
}

fn add(tally: ptr<function, Tally>, i: u32, pixel: u32, sure: bool) {
  let sample = sampleAt(i);
  if (FOLDS_RUNS && SORTED) {
    addRun(tally, cellOf(pixel, sample), u32(sure & sample.present));
  } else if (sure & sample.present) {
    emit(pixel, sample);
  }
}

fn pixelsOf(tally: ptr<function, Tally>, quad: Quad) -> vec4u {
  return (*tally).corner + vec4u(quad.columns) * (*tally).steps.x + vec4u(quad.rows) * (*tally).steps.y;
}

fn addLeaf(tally: ptr<function, Tally>, first: u32, end: u32) {
  // A preview takes only some of the quads. The last leaf, if it is short, goes point by point.
  let whole = first + 15u * STRIDE + 4u <= end;
  let quads = select(0u, chunk.quadsPerThread, whole);
  var unsure = select(vec2u(~0u), vec2u(), whole | (first >= end));
  for (var number = 0u; number < quads; number++) {
    let i = first + number * STRIDE;
    let quad = quadAt((*tally).x, (*tally).y, i);
    let pixels = pixelsOf(tally, quad);
    unsure = withFlags(unsure, number, quad.unsure);
    if (FOLDS_RUNS) {
      add(tally, i, pixels.x, quad.sure.x);
      add(tally, i + 1u, pixels.y, quad.sure.y);
      add(tally, i + 2u, pixels.z, quad.sure.z);
      add(tally, i + 3u, pixels.w, quad.sure.w);
    } else {
      // A loop, so that a long reduction is compiled once.
      var waiting = select(vec4u(~0u), pixels, quad.sure);
      for (var k = 0u; k < 4u; k++) {
        add(tally, i + k, waiting.x, waiting.x != ~0u);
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

// Settles the leaves whose box is out of view or inside one pixel. Returns a bit for each of the others: in x those
// for countQuarters, and in y the rest. Sorting them first means that no thread idles while its neighbours work.
fn sortLeaves(tally: ptr<function, Tally>, items: Items) -> vec2u {
  var unsettled = vec2u();
  for (var first = items.first; first < items.end; first += LEAF) {
    let box = quadAt((*tally).x, (*tally).y, first);
    let known = ONLY_COUNTS & (first + LEAF <= items.end) & all(box.sure);
    let across = (box.columns - lowestOf(box.columns)) | (box.rows - lowestOf(box.rows));
    let size = across.x | across.y | across.z | across.w;
    if (ONLY_COUNTS) {
      addRun(tally, pixelsOf(tally, box).x, select(0u, 4u * chunk.quadsPerThread, known & (size == 0)));
    }
    let kinds = vec2<bool>(known & (size == 1), !(known & (size <= 1)) & !box.beyond);
    unsettled |= vec2u(kinds) << vec2u((first - items.first) / LEAF);
  }
  return unsettled;
}

fn addQuarters(tally: ptr<function, Tally>, first: u32) {
  let box = quadAt((*tally).x, (*tally).y, first);
  let corner = vec2i(lowestOf(box.columns), lowestOf(box.rows));
  let counts = countQuarters(first, chunk.quadsPerThread, corner);
  let pixel = pixelAt(corner);
  flush(pixel, counts.x);
  flush(pixel + (*tally).steps.x, counts.y);
  flush(pixel + (*tally).steps.y, counts.z);
  flush(pixel + (*tally).steps.x + (*tally).steps.y, counts.w);
}

// Takes the lowest out of a set of leaves, and returns where it starts.
fn takeLeaf(leaves: ptr<function, u32>, items: Items) -> u32 {
  return items.first + LEAF * takeBit(leaves);
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let corner = pixelAt(vec2i());
  var tally = Tally(quick.x, quick.y, corner, vec2u(pixelAt(vec2i(1, 0)), pixelAt(vec2i(0, 1))) - corner, 0u, 0u);
  if (!SORTED) {
    let items = primitivesOf(thread, 4u);
    addLeaf(&tally, items.first, items.end);
    return;
  }
  let items = stretchOf(thread);
  let unsettled = sortLeaves(&tally, items);
  if (ONLY_COUNTS) {
    for (var leaves = unsettled.x; leaves != 0u;) {
      addQuarters(&tally, takeLeaf(&leaves, items));
    }
  }
  for (var leaves = unsettled.y; leaves != 0u;) {
    addLeaf(&tally, takeLeaf(&leaves, items), items.end);
  }
  if (FOLDS_RUNS) {
    flush(tally.cell, tally.count);
  }
}
