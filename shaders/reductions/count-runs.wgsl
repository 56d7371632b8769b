// Counts a run of points at once.

#include "reductions/totals.wgsl"

const FOLDS_RUNS = true;
const ONLY_COUNTS = !(HAS_VALUE || HAS_LAYERS || HAS_MASK);
const TOTALS = 1u;

fn writeTotals(cell: u32, totals: Totals) {
  addToCount(cell, u32(totals[0]));
}

fn foldRun(cell: u32, piece: Piece, run: PointSet) {
  var counted = run;
  if (HAS_VALUE) {
    var bit = 1u;
    for (var quad = 0u; quad < piece.quads; quad++) {
      counted &= ~select(PointSet(bit), PointSet(), valuesAt(piece.first + quad * piece.stride).present);
      bit *= 2u;
    }
  }
  foldCount(cell, sizeOf(counted));
}
