// Finds the size of each cell's largest value, for columns that span too many bits for one unit.

#include "reductions/sums-layout.wgsl"

var<storage, read_write> state: array<atomic<u32>>;

fn fold(cell: u32, sample: Sample) {
  let parts = digitsOf(sample.value, VALUE_WIDE);
  if (isFiniteValue(sample.value, VALUE_WIDE) & !isZero64(parts.digits)) {
    let top = u32(parts.exponent + 64 - i32(leadingZeros64(parts.digits)) + EXPONENT_BIAS);
    let flags = cellStart(cell) + FLAGS;
    if (atomicLoad(&state[flags]) < top) {
      atomicMax(&state[flags], top);
    }
  }
}
