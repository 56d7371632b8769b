// Counts values, and adds them up.

#include "reductions/sums-add.wgsl"

fn fold(cell: u32, sample: Sample) {
  let start = cellStart(cell);
  var isFirst = false;
  if (sample.supplement) {
    atomicOr(&state[start + FLAGS], SUPPLEMENTED);
  } else {
    isFirst = atomicAdd(&state[start + COUNT], 1u) == 0u;
  }
  if (KEEPS_FIRST & isFirst) {
    atomicStore(&state[start + FIRST], sample.value.x);
    atomicStore(&state[start + FIRST + 1u], sample.value.y);
  } else {
    addValue(start, sample.value);
  }
}
