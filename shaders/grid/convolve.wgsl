#include "grid/each.wgsl"

const REFLECT = 0u;
const NEAREST = 1u;
const WRAP = 2u;

struct Options {
  taps: u32,
  edge: u32,
  normalize: u32,
}

// A weight that is not 0, and where the cell lies that it multiplies.
struct Tap {
  offset: vec2f,
  weight: f32,
}

var<uniform> options: Options;
var<storage> taps: array<Tap>;

fn remainder(a: vec2i, b: vec2i) -> vec2i {
  // Some compilers get the remainder of a negative number wrong, so an offset beyond any tap's reach is added.
  return (a + 64 * b) % b;
}

// Beyond the edge of a grid that is padded with zeros lie empty counts.
fn valueUnder(tap: Tap, cell: u32, centre: vec2i) -> vec2u {
  let size = vec2i(vec2u(shape.width, shape.height));
  var place = centre + vec2i(tap.offset);
  if (!isInside(place)) {
    if (options.edge > WRAP) {
      return vec2u(0u, SIGN);
    }
    let twice = remainder(place, 2 * size);
    let others = select(min(twice, 2 * size - 1 - twice), remainder(place, size), options.edge == WRAP);
    place = select(others, clamp(place, vec2i(), size - 1), options.edge == NEAREST);
  }
  return values[cellAt(place, cell)];
}

fn calculate(cell: u32) -> vec2u {
  let centre = placeOf(cell);
  var total = 0.0;
  var weights = 0.0;
  // The total is in units of the greatest exponent so far.
  var unit = 0;
  var isFilled = false;
  for (var i = 0u; i < options.taps; i++) {
    let tap = taps[i];
    let value = valueUnder(tap, cell, centre);
    let field = i32((value.y >> 20u) & 0x7ffu);
    if (field == 0x7ff) {
      continue;
    }
    let digits = bitcast<f32>((value.y & SIGN) | 0x3f800000u | ((value.y & 0xfffffu) << 3u) | (value.x >> 29u));
    let greatest = max(unit, field);
    total = total * powerOfTwo(unit - greatest) + select(tap.weight * digits * powerOfTwo(field - greatest), 0.0, field == 0);
    unit = greatest;
    weights += tap.weight;
    isFilled |= !isEmpty(value);
  }
  let divisor = select(1.0, weights, options.normalize == 1u);
  if (!isFilled | (divisor == 0.0)) {
    return NAN;
  }
  return fromUnits(total / divisor, unit - 1023);
}
