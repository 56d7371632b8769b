// Adds one value to a cell's sums, and with SQUARES its square.

#include "reductions/sums-layout.wgsl"

var<storage, read_write> state: array<atomic<u32>>;

// Adds or subtracts digits × 2^shift. Words that would not change are left alone, which is most of them.
fn accumulate(start: u32, words: u32, digits: vec4u, shift: u32, negative: bool) {
  let bits = shift & 31u;
  var rest = digits;
  var spilled = 0u;
  var carry = false;
  for (var word = shift >> 5u; word < words; word++) {
    let part = ((rest.x << bits) | spilled) + u32(carry);
    spilled = spillUp(rest.x, bits);
    rest = vec4u(rest.yzw, 0u);
    // A part of zero passes on whatever carry made it wrap.
    if (part != 0u) {
      let old = atomicAdd(&state[start + word], select(part, 0u - part, negative));
      carry = select(old + part < old, old < part, negative);
    }
    if (!carry & ((rest.x | rest.y | rest.z | spilled) == 0u)) {
      break;
    }
  }
}

fn addValue(start: u32, value: vec2u) {
  let negative = value.y >= SIGN;
  if (!isFiniteValue(value, VALUE_WIDE)) {
    atomicOr(&state[start + FLAGS], select(PLUS_INFINITY, MINUS_INFINITY, negative));
    return;
  }
  var unit = sums.unit;
  if (ANCHORED) {
    unit = unitFromFlags(atomicLoad(&state[start + FLAGS]));
  }
  let term = termOf(value, unit);
  accumulate(start + SUM, sums.sumWords, vec4u(term.digits, 0u, 0u), term.shift, negative);
  if (SQUARES) {
    accumulate(start + SUM + sums.sumWords, sums.squareWords, multiply64(term.digits, term.digits), 2u * term.shift, false);
  }
}
