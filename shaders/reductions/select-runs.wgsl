// Finds the points of a run whose keys have the highest first word, and folds only those.

#include "reductions/point-set.wgsl"

const FOLDS_RUNS = true;
const ONLY_COUNTS = false;
// Below the rank of any sample.
const NO_RANK = -0x7fffffff - 1;

fn foldCount(cell: u32, count: u32) {}
fn endRuns(thread: Thread) {}

// Signed integers that sort as the first words of four points' keys do.
fn ranksAt(i: u32, wanted: vec4<bool>) -> vec4i {
  var ranks = vec4i();
  var present = wanted;
  if (HAS_VALUE) {
    let values = valuesAt(i);
    present &= values.present;
    // -0 ties with 0. For a float64 so do the tiniest negative numbers, which only sends a few more to be folded.
    let words = vec4i(values.high);
    ranks = select(words, vec4i(NO_RANK) - words, words < vec4i());
    if (LOWEST) {
      ranks = -ranks;
    }
  }
  if (BY_ROW) {
    let rows = rowsAt(i);
    ranks = vec4i(select(~rows, rows + 1u, LATEST) ^ vec4u(SIGN));
  }
  return select(vec4i(NO_RANK), ranks, present);
}

fn leadersOf(piece: Piece, run: PointSet) -> PointSet {
  var highest = vec4i(NO_RANK);
  var leaders = PointSet();
  var bit = 1u;
  for (var quad = 0u; quad < piece.quads; quad++) {
    let ranks = ranksAt(piece.first + quad * piece.stride, quadOf(run, bit));
    leaders = select(leaders, PointSet(), ranks > highest) | select(PointSet(bit), PointSet(), ranks < highest);
    highest = max(highest, ranks);
    bit *= 2u;
  }
  let top = max(max(highest.x, highest.y), max(highest.z, highest.w));
  return select(PointSet(), leaders, highest == vec4i(max(top, NO_RANK + 1)));
}

fn foldRun(cell: u32, piece: Piece, run: PointSet) {
  var rest = run;
  for (var folded = 0u; folded < N;) {
    var leaders = leadersOf(piece, rest);
    rest ^= leaders;
    folded = select(folded + sizeOf(leaders), N, isEmpty(leaders));
    while (!isEmpty(leaders)) {
      let one = firstOf(leaders);
      leaders ^= one;
      fold(cell, sampleAt(placeOf(piece, one)));
    }
  }
}
