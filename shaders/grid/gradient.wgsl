// Along each axis, the mean of the differences to the neighbours that there are.

#include "grid/each.wgsl"

const X = 1u;
const Y = 2u;

struct Options {
  period: vec2u,
  // What a difference along each axis is multiplied by.
  factors: vec2f,
  component: u32,
}

var<uniform> options: Options;

// The way to a neighbour: left, right, down or up.
fn towards(side: u32) -> vec2i {
  return vec2i(vec2u(side / 2u) == vec2u(0u, 1u)) * (2 * i32(side & 1u) - 1);
}

fn calculate(cell: u32) -> vec2u {
  let own = valueOf(cell, 0u);
  let period = unpackReal(options.period);
  var steps: array<Real, 4>;
  var counts = vec2f();
  var unit = magnitudeOf(period);
  var isFilled = !isEmpty(own);
  for (var side = 0u; side < 4u; side++) {
    let place = placeOf(cell) + towards(side);
    steps[side] = ZERO;
    let other = valueOf(select(cell, cellAt(place, cell), isInside(place)), 0u);
    if (isInside(place) & isFiniteValue(other, true)) {
      steps[side] = difference(other, own);
      counts += vec2f(abs(towards(side)));
      unit = max(unit, magnitudeOf(steps[side]));
      isFilled |= !isEmpty(other);
    }
  }
  if (!isFilled | !isFiniteValue(own, true)) {
    return NAN;
  }
  var slope = vec2f();
  let turn = inUnits(period, unit);
  for (var side = 0u; side < 4u; side++) {
    var change = inUnits(steps[side], unit) * (2.0 * f32(side & 1u) - 1.0);
    if (period.digits.y != 0u) {
      change -= turn * round(change / turn);
    }
    slope += select(vec2f(), vec2f(change), towards(side) != vec2i());
  }
  slope *= options.factors / max(counts, vec2f(1.0));
  let longer = max(max(abs(slope.x), abs(slope.y)), 0x1p-120f);
  let magnitude = longer * length(slope / longer);
  return fromUnits(select(select(magnitude, slope.y, options.component == Y), slope.x, options.component == X), unit);
}
