// Stands in for the runs of a reduction that takes only single samples.

#include "reductions/point-set.wgsl"

const FOLDS_RUNS = false;
const ONLY_COUNTS = false;

fn foldRun(cell: u32, piece: Piece, run: PointSet) {}
fn foldCount(cell: u32, count: u32) {}
fn endRuns(thread: Thread) {}
