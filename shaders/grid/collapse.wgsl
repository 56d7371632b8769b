// A statistic of each cell's operands, leaving out those that are missing.

#include "grid/each.wgsl"
#include "reductions/moments.wgsl"

alias Weight = u32;

fn divideByWeight(total: Real, count: u32) -> Real {
  return divideByCount(total, count);
}

fn squaredDeviations(cell: u32, mean: vec2u) -> Real {
  var squares = ZERO;
  for (var operand = 0u; operand < shape.operands; operand++) {
    let value = valueOf(cell, operand);
    if (!isMissing(value, true)) {
      let deviation = difference(value, mean);
      squares = addReal(squares, multiplyReal(deviation, deviation));
    }
  }
  return squares;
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
    if (SUMS) {
      result = select(addFloat64(result, value), NAN, isMissing(result, true));
    } else if ((present == 0u) | select(isBelow(value, result) != HIGHEST, HIGHEST, BY_ROW)) {
      result = value;
    }
    present++;
  }
  if (filled == 0u) {
    return NAN;
  }
  if (COUNTS) {
    return float64OfCount(filled);
  }
  if (!isFiniteValue(result, true)) {
    return select(result, NAN, SQUARES);
  }
  if (!SQUARES && !DIVIDES) {
    return result;
  }
  var total = unpackReal(result);
  if (SQUARES) {
    total = squaredDeviations(cell, packReal(divideByCount(total, present)));
  }
  return packReal(finishMoments(total, present));
}
