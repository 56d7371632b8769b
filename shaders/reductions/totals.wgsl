// For runs that come to a few integers, which add up. A thread keeps the totals of its latest cell, and writes them only
// when it moves on to another. At the end, neighbouring threads that are in one cell add theirs up first, in the
// `mergeThreads` of one of merge-*.wgsl.
//
// The including file defines TOTALS, of which the first counts the samples, and `fn writeTotals(cell: u32, totals: Totals)`.

#include "reductions/point-set.wgsl"

alias Totals = array<i32, TOTALS>;

struct Pending {
  cell: u32,
  totals: Totals,
}

var<private> pending: Pending;

fn addTotals(cell: u32, given: Totals) {
  let movesOn = (given[0] > 0) & (cell != pending.cell);
  if (movesOn & (pending.totals[0] > 0)) {
    writeTotals(pending.cell, pending.totals);
  }
  pending.cell = select(pending.cell, cell, movesOn);
  var totals = given;
  for (var i = 0u; i < TOTALS; i++) {
    pending.totals[i] = select(pending.totals[i], 0, movesOn) + totals[i];
  }
}

fn foldCount(cell: u32, count: u32) {
  var totals = Totals();
  totals[0] = i32(count);
  addTotals(cell, totals);
}

fn endRuns(thread: Thread) {
  mergeThreads(thread.lane);
  if (pending.totals[0] > 0) {
    writeTotals(pending.cell, pending.totals);
  }
}
