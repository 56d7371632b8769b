// Adds up a run of points at once, in limbs of 16 bits. A limb has 32, so it needs no carry until it is written.

#include "reductions/totals.wgsl"

const FOLDS_RUNS = true;
const ONLY_COUNTS = false;
// The count, and then the limbs of the sum and of the squares, each from its lowest up.
const SUM_LIMBS = select(10u, 4u, FLOAT_LIMBS > 0u);
const SQUARE_LIMBS = select(0u, 18u, SQUARES);
const TOTALS = 1u + SUM_LIMBS + SQUARE_LIMBS;

fn signed64Of(value: i32) -> vec2u {
  return vec2u(u32(value), u32(value >> 31u));
}

// Adds `count` limbs to a long integer in the state. Words that would not change are left alone.
fn writeLimbs(start: u32, words: u32, totals: ptr<function, Totals>, first: u32, count: u32) {
  var carry = vec2u();
  for (var word = 0u; word < words; word++) {
    var part = carry;
    if (2u * word < count) {
      let upper = (*totals)[first + 2u * word + 1u];
      part = add64(add64(part, signed64Of((*totals)[first + 2u * word])), vec2u(u32(upper << 16u), u32(upper >> 16u)));
    }
    var old = 0u;
    if (part.x != 0u) {
      old = atomicAdd(&state[start + word], part.x);
    }
    carry = signed64Of(i32(part.y + u32(old + part.x < old)));
  }
}

fn writeTotals(cell: u32, given: Totals) {
  var totals = given;
  let start = cellStart(cell);
  atomicAdd(&state[start + COUNT], u32(totals[0]));
  writeLimbs(start + SUM, sums.sumWords, &totals, 1u, SUM_LIMBS);
  if (SQUARES) {
    writeLimbs(start + SUM + sums.sumWords, sums.squareWords, &totals, 1u + SUM_LIMBS, SQUARE_LIMBS);
  }
}

// Adds digits × 2^shift × sign to the limbs from `first` on. With the shift's last four bits, the digits fill `count` limbs.
fn addLimbs(totals: ptr<function, Totals>, first: u32, digits: vec4u, shift: u32, sign: i32, count: u32) {
  let bits = shift & 15u;
  var rest = (digits << vec4u(bits)) | ((vec4u(0u, digits.xyz) >> vec4u(1u)) >> vec4u(31u - bits));
  for (var limb = first + (shift >> 4u); limb < first + (shift >> 4u) + count; limb++) {
    (*totals)[limb] += sign * i32(rest.x & 0xffffu);
    rest = (rest >> vec4u(16u)) | (vec4u(rest.yzw, 0u) << vec4u(16u));
  }
}

// Adds four finite values of any kind.
fn addLongValues(totals: ptr<function, Totals>, low: vec4u, high: vec4u) {
  var lows = low;
  var highs = high;
  for (var k = 0u; k < 4u; k++) {
    let term = termOf(vec2u(lows.x, highs.x), sums.unit);
    addLimbs(totals, 1u, vec4u(term.digits, 0u, 0u), term.shift, select(1, -1, highs.x >= SIGN), select(3u, 5u, VALUE_WIDE));
    if (SQUARES) {
      addLimbs(totals, 1u + SUM_LIMBS, multiply64(term.digits, term.digits), 2u * term.shift, 1, select(4u, 8u, VALUE_WIDE));
    }
    lows = lows.yzwx;
    highs = highs.yzwx;
  }
}

// Cuts four float32 values into FLOAT_LIMBS limbs, and adds those to the columns of `limbs`, the lowest first. Every step
// is exact, since it only moves or drops bits. The last trunc() only keeps a compiler from adding in another order.
fn addFloatLimbs(limbs: mat4x4f, values: vec4f, perTopLimb: f32) -> mat4x4f {
  var rest = values * perTopLimb;
  var highest = vec4f();
  if (FLOAT_LIMBS == 4u) {
    highest = trunc(rest);
    rest = (rest - highest) * 0x1p16f;
  }
  let high = trunc(rest);
  rest = (rest - high) * 0x1p16f;
  let middle = trunc(rest);
  let low = trunc((rest - middle) * 0x1p16f);
  return mat4x4f(limbs[0] + low, limbs[1] + middle, limbs[2] + high, limbs[3] + highest);
}

fn totalOf(four: vec4f) -> i32 {
  return i32(four.x + four.y + four.z + four.w);
}

fn foldRun(cell: u32, piece: Piece, run: PointSet) {
  let infinity = vec4u(select(0x7f800000u, INFINITY.y, VALUE_WIDE));
  let perTopLimb = bitcast<f32>(u32(127 - sums.unit - 16 * (i32(FLOAT_LIMBS) - 1)) * 0x800000u);
  var totals = Totals();
  var limbs = mat4x4f();
  var counted = run;
  // Bit 0 for an infinity above, and bit 1 for one below.
  var infinities = vec4u();
  var bit = 1u;
  for (var quad = 0u; quad < piece.quads; quad++) {
    let values = valuesAt(piece.first + quad * piece.stride);
    var isAdded = quadOf(run, bit);
    if (!ALL_FINITE) {
      counted &= select(~PointSet(bit), ~PointSet(), values.present);
      isAdded &= values.present;
      let isInfinite = isAdded & ((values.high & vec4u(~SIGN)) == infinity);
      infinities |= select(vec4u(), select(vec4u(1u), vec4u(2u), vec4i(values.high) < vec4i()), isInfinite);
      isAdded &= !isInfinite;
    }
    let high = select(vec4u(), values.high, isAdded);
    if (FLOAT_LIMBS > 0u) {
      limbs = addFloatLimbs(limbs, bitcast<vec4f>(high), perTopLimb);
    } else {
      addLongValues(&totals, select(vec4u(), values.low, isAdded), high);
    }
    bit *= 2u;
  }
  totals[0] = i32(sizeOf(counted));
  if (FLOAT_LIMBS > 0u) {
    totals[1] = totalOf(limbs[0]);
    totals[2] = totalOf(limbs[1]);
    totals[3] = totalOf(limbs[2]);
    totals[4] = totalOf(limbs[3]);
  }
  if (!ALL_FINITE) {
    let met = infinities.x | infinities.y | infinities.z | infinities.w;
    if (met != 0u) {
      atomicOr(&state[cellStart(cell) + FLAGS], met * PLUS_INFINITY);
    }
  }
  addTotals(cell, totals);
}
