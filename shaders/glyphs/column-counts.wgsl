// Counts stretches of a plain line that stay within one column, for count.wgsl with FOLDS_SPANS. It reads only y.
//
// A workgroup takes a stretch, and collects how the count changes from row to row, in one of changes-*.wgsl. Each end of a
// segment changes its own row and the one above. Both changes fit one word, and the two ends that meet at a vertex are
// added first, so a vertex takes one write.

#include "lib/axis.wgsl"
#include "glyphs/quads.wgsl"
#include "glyphs/screen.wgsl"
#include "reductions/sample.wgsl"

struct Stretch {
  // Places in the buffer.
  first: u32,
  end: u32,
  column: u32,
  // The rows that it reaches.
  lowest: u32,
  rows: u32,
}

var<storage> stretches: array<Stretch>;

const OWN_ROW = 1;
const ROW_ABOVE = 0x10000;

// A segment leaves out its first pixel, which is the previous segment's, unless that is its only one.
fn startChanges(starts: vec4i, ends: vec4i) -> vec4i {
  return select(select(vec4i(OWN_ROW - ROW_ABOVE), vec4i(-OWN_ROW), ends < starts), vec4i(ROW_ABOVE), ends > starts);
}

fn endChanges(starts: vec4i, ends: vec4i) -> vec4i {
  return select(select(vec4i(), vec4i(OWN_ROW), ends < starts), vec4i(-ROW_ABOVE), ends > starts);
}

// Four vertices' rows above `lowest`, or -1 for one that is too near an edge to tell.
fn quickRows(axis: QuickAxis, i: u32, lowest: i32) -> vec4i {
  let positions = quickPositions(axis, yWordsAt(i), Y_WIDE);
  return select(vec4i(-1), positions.bins - lowest, isClearOfEdges(axis, positions.fixed));
}

fn exactRow(i: u32, lowest: i32) -> vec4i {
  return vec4i(i32(binOf(axes.y, yAt(i), Y_WIDE, Y_CURVE)) - lowest);
}

// Up to 32 quads of segments.
fn countSegments(first: u32, end: u32, lowest: i32) {
  let axis = quick.y;
  var unsure = 0u;
  var bit = 1u;
  var starts = quickRows(axis, first, lowest);
  // The change that the last segment's end makes.
  var carried = 0;
  for (var i = first; i < end; i += 4u) {
    let next = quickRows(axis, i + 4u, lowest);
    let ends = vec4i(starts.yzw, next.x);
    let isSure = (starts.x | starts.y | starts.z | starts.w | next.x) >= 0;
    let atEnds = select(vec4i(), endChanges(starts, ends), isSure);
    let amounts = select(vec4i(), startChanges(starts, ends), isSure) + vec4i(carried, atEnds.xyz);
    change(starts.x, amounts.x);
    change(starts.y, amounts.y);
    change(starts.z, amounts.z);
    change(starts.w, amounts.w);
    unsure |= select(bit, 0u, isSure);
    bit *= 2u;
    carried = atEnds.w;
    starts = next;
  }
  change(starts.x, carried);

  while (unsure != 0u) {
    let quad = first + 4u * takeBit(&unsure);
    var previous = vec4i();
    for (var i = quad; i <= quad + 4u; i++) {
      let row = exactRow(i, lowest);
      if (i > quad) {
        change(previous.x, startChanges(previous, row).x);
        change(row.x, endChanges(previous, row).x);
      }
      previous = row;
    }
  }
}

fn ownChangeOf(word: i32) -> i32 {
  return (word << 16u) >> 16u;
}

@compute @workgroup_size(THREADS)
fn main(thread: Thread) {
  let stretch = stretches[groupOf(thread)];
  let each = min(4u * ((stretch.end - stretch.first + 4u * THREADS - 1u) / (4u * THREADS)), 128u);
  for (var first = stretch.first + thread.lane * each; first < stretch.end; first += THREADS * each) {
    countSegments(first, min(first + each, stretch.end), i32(stretch.lowest));
  }

  // One row more than it reaches takes what the highest hands up.
  let share = rowsToWrite(thread.lane);
  for (var row = share.x; row <= stretch.rows; row += share.y) {
    let below = select(0, changeAt(max(row, 1u) - 1u), row > 0u);
    let amount = ownChangeOf(changeAt(row)) + ((below - ownChangeOf(below)) >> 16u);
    // On a reversed axis, the change from the row below is undone in the row after.
    let place = vec2i(vec2u(stretch.column, stretch.lowest + row - screen.reversed.y));
    if ((amount != 0) & isOnScreen(place)) {
      addToCount(pixelAt(place), u32(select(amount, -amount, screen.reversed.y != 0u)));
    }
  }
}
