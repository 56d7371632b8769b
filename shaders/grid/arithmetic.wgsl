// One operation on two operands, as IEEE 754 has it.

#include "grid/each.wgsl"

const ADD = 0u;
const SUBTRACT = 1u;
const MULTIPLY = 2u;
const DIVIDE = 3u;
const MIN = 4u;

struct Options {
  // Whether each operand is a grid. A cell stays empty if every grid is empty there, whatever the constants.
  grids: vec2u,
}

var<uniform> options: Options;

fn scale(a: vec2u, b: vec2u) -> vec2u {
  let zero = vec2(isZero64(a), isZero64(b));
  let infinite = !vec2(isFiniteValue(a, true), isFiniteValue(b, true));
  let grows = infinite.x | select(infinite.y, zero.y, HOW == DIVIDE);
  let shrinks = zero.x | select(zero.y, infinite.y, HOW == DIVIDE);
  if (grows | shrinks) {
    return select(select(vec2u(), INFINITY | vec2u(0u, (a.y ^ b.y) & SIGN), grows), NAN, grows & shrinks);
  }
  if (HOW == DIVIDE) {
    return packReal(divideReal(unpackReal(a), unpackReal(b)));
  }
  return packReal(multiplyReal(unpackReal(a), unpackReal(b)));
}

fn calculate(cell: u32) -> vec2u {
  let filled = !vec2(isEmpty(valueOf(cell, 0u)), isEmpty(valueOf(cell, 1u))) & (options.grids == vec2u(1u));
  let a = withoutNegativeZero(valueOf(cell, 0u), true);
  let b = withoutNegativeZero(valueOf(cell, 1u), true);
  if (!any(filled) | isMissing(a, true) | isMissing(b, true)) {
    return NAN;
  }
  if (HOW >= MIN) {
    return select(b, a, isBelow(a, b) == (HOW == MIN));
  }
  if (HOW >= MULTIPLY) {
    return scale(a, b);
  }
  return addFloat64(a, b ^ vec2u(0u, select(0u, SIGN, HOW == SUBTRACT)));
}
