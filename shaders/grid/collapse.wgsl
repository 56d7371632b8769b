// A statistic of each cell's operands, leaving out those that are missing.

#include "grid/each.wgsl"

const COUNT = 0u;
const MIN = 1u;
const MAX = 2u;
const FIRST = 3u;
const LAST = 4u;
const SUM = 5u;
const MEAN = 6u;
const VARIANCE = 7u;

fn varianceOf(cell: u32, mean: vec2u, count: u32) -> Real {
  var squares = ZERO;
  for (var operand = 0u; operand < shape.operands; operand++) {
    let value = valueOf(cell, operand);
    if (!isMissing(value, true)) {
      let deviation = difference(value, mean);
      squares = addReal(squares, multiplyReal(deviation, deviation));
    }
  }
  return divideByCount(squares, count);
}

fn calculate(cell: u32) -> vec2u {
  var result = vec2u();
  var present = 0u;
  var filled = 0u;
  for (var operand = 0u; operand < shape.operands; operand++) {
    filled += u32(!isEmpty(valueOf(cell, operand)));
    let value = withoutNegativeZero(valueOf(cell, operand), true);
    if (isMissing(value, true)) {
      continue;
    }
    if (HOW >= SUM) {
      result = select(addFloat64(result, value), NAN, isMissing(result, true));
    } else if ((present == 0u) | (HOW == LAST) | ((HOW != FIRST) & (isBelow(value, result) == (HOW == MIN)))) {
      result = value;
    }
    present++;
  }
  if (filled == 0u) {
    return NAN;
  }
  if (HOW == COUNT) {
    return float64OfCount(filled);
  }
  if ((HOW < MEAN) | !isFiniteValue(result, true)) {
    return select(result, NAN, HOW > MEAN);
  }
  let mean = packReal(divideByCount(unpackReal(result), present));
  if (HOW == MEAN) {
    return mean;
  }
  let variance = varianceOf(cell, mean, present);
  if (HOW == VARIANCE) {
    return packReal(variance);
  }
  return packReal(sqrtReal(variance));
}
