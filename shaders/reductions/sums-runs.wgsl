// Adds up a run of points at once, in limbs of 16 bits. A limb has 32, so it needs no carry until it is written.

#include "reductions/totals.wgsl"

const FOLDS_RUNS = true;
const ONLY_COUNTS = false;
// The count, and then the limbs of the sum and of the squares, each from its lowest up.
const SUM_LIMBS = select(10u, 4u, SHORT_SUMS);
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

// The bits of `part` below those of `above`. trunc() changes nothing, but keeps a compiler from adding the terms in another order.
fn limbSum(part: vec4f, above: vec4f) -> f32 {
  let limbs = trunc(part - above * 0x1p16f);
  return (limbs.x + limbs.y) + (limbs.z + limbs.w);
}

// The limbs of four float32 values that span at most 64 bits. Every step is exact, since it only moves or drops bits.
fn shortLimbs(values: vec4f, perUnit: f32) -> vec4f {
  let first = values * perUnit;
  let second = trunc(first * 0x1p-16f);
  let third = trunc(first * 0x1p-32f);
  let fourth = trunc(first * 0x1p-48f);
  return vec4f(limbSum(first, second), limbSum(second, third), limbSum(third, fourth), (fourth.x + fourth.y) + (fourth.z + fourth.w));
}

fn foldRun(cell: u32, piece: Piece, run: PointSet) {
  let infinity = vec4u(select(0x7f800000u, INFINITY.y, VALUE_WIDE));
  let perUnit = bitcast<f32>(u32(127 - sums.unit) << 23u);
  var totals = Totals();
  var limbs = vec4f();
  var counts = vec4u();
  var infinities = vec4u();
  var bit = 1u;
  for (var quad = 0u; quad < piece.quads; quad++) {
    let values = valuesAt(piece.first + quad * piece.stride);
    let counted = quadOf(run, bit) & values.present;
    bit *= 2u;
    let high = select(vec4u(), values.high, counted);
    let isInfinite = (high & vec4u(~SIGN)) == infinity;
    let isAdded = counted & !isInfinite;
    counts += vec4u(counted);
    // Bit 0 for an infinity above, and bit 1 for one below.
    infinities |= select(vec4u(), select(vec4u(1u), vec4u(2u), vec4i(high) < vec4i()), isInfinite);
    if (SHORT_SUMS) {
      limbs += shortLimbs(bitcast<vec4f>(select(high, vec4u(), isInfinite)), perUnit);
    } else {
      addLongValues(&totals, select(vec4u(), values.low, isAdded), select(vec4u(), high, isAdded));
    }
  }
  totals[0] = i32(counts.x + counts.y + counts.z + counts.w);
  if (SHORT_SUMS) {
    totals[1] = i32(limbs.x);
    totals[2] = i32(limbs.y);
    totals[3] = i32(limbs.z);
    totals[4] = i32(limbs.w);
  }
  let met = infinities.x | infinities.y | infinities.z | infinities.w;
  if (met != 0u) {
    atomicOr(&state[cellStart(cell) + FLAGS], met * PLUS_INFINITY);
  }
  addTotals(cell, totals);
}
