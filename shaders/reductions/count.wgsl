// Counts samples. With ONCE, a cell stops at 1.
//
// With FOLDS_SPANS, a cell holds only the change from the cell below it, so that a span of any height takes two
// writes. count-finish.wgsl then adds up each column.

var<storage, read_write> state: array<atomic<u32>>;

fn addToCount(cell: u32, count: u32) {
  if (!ONCE) {
    atomicAdd(&state[cell], count);
  } else if (atomicLoad(&state[cell]) == 0u) {
    atomicStore(&state[cell], 1u);
  }
}

fn fold(cell: u32, sample: Sample) {
  if (FOLDS_SPANS) {
    let above = cell + sample.height * screen.size.x * chunk.layers;
    atomicAdd(&state[cell], 1u);
    if (above < chunk.cells) {
      atomicSub(&state[above], 1u);
    }
  } else {
    addToCount(cell, 1u);
  }
}
