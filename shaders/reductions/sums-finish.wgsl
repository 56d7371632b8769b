// Rounds each cell's integer sums to a float64 statistic.

#include "lib/threads.wgsl"
#include "reductions/moments.wgsl"
#include "reductions/sums-add.wgsl"

struct Band {
  firstCell: u32,
  cells: u32,
}

var<uniform> band: Band;
var<storage, read_write> output: array<vec2u>;

alias Weight = u32;

fn wordAt(place: u32) -> u32 {
  return atomicLoad(&state[place]);
}

fn firstValueOf(start: u32) -> vec2u {
  return vec2u(wordAt(start + FIRST), wordAt(start + FIRST + 1u));
}

fn divideByWeight(total: Real, count: u32) -> Real {
  return divideByCount(total, count);
}

// The three highest significant words of a long integer, which `pushWord` is given from its lowest word up.
struct Leading {
  recent: vec2u,
  dropped: bool,
  words: vec3u,
  inexact: bool,
  top: i32,
}

fn pushWord(leading: ptr<function, Leading>, word: u32, index: u32) {
  let recent = (*leading).recent;
  if (word != 0u) {
    (*leading).words = vec3u(recent, word);
    (*leading).inexact = (*leading).dropped;
    (*leading).top = i32(index);
  }
  (*leading).dropped |= recent.x != 0u;
  (*leading).recent = vec2u(recent.y, word);
}

fn realOfLeading(leading: Leading, unit: i32, negative: bool) -> Real {
  let zeros = leadingZeros(leading.words.z) & 31u;
  let inexact = leading.inexact | ((leading.words.x << zeros) != 0u);
  let digits = shiftUp64(leading.words.yz, zeros) | vec2u(spillUp(leading.words.x, zeros) | u32(inexact), 0u);
  return makeReal(digits, unit + 32 * (leading.top - 1) - i32(zeros), negative);
}

// n × Σx² - (Σx)² is n times the sum of squared deviations, which integers give without the cancellation that floats suffer.
fn scaledDeviations(start: u32, count: u32, magnitude: ptr<function, array<u32, MAX_SUM_WORDS>>, unit: i32) -> Real {
  var square = array<u32, 2 * MAX_SUM_WORDS>();
  for (var i = 0u; i < sums.sumWords; i++) {
    var carry = 0u;
    for (var j = 0u; j < sums.sumWords; j++) {
      let term = add64(add64(multiply32((*magnitude)[i], (*magnitude)[j]), vec2u(square[i + j], 0u)), vec2u(carry, 0u));
      square[i + j] = term.x;
      carry = term.y;
    }
    square[i + sums.sumWords] = carry;
  }
  var leading = Leading();
  var carry = 0u;
  var borrow = 0u;
  for (var i = 0u; i < 2u * sums.sumWords; i++) {
    var term = vec2u(carry, 0u);
    if (i < sums.squareWords) {
      term = add64(term, multiply32(wordAt(start + SUM + sums.sumWords + i), count));
    }
    carry = term.y;
    let difference = subtract64(vec2u(term.x, 0u), add64(vec2u(square[i], 0u), vec2u(borrow, 0u)));
    borrow = difference.y & 1u;
    pushWord(&leading, difference.x, i);
  }
  return realOfLeading(leading, 2 * unit, false);
}

fn statisticOf(start: u32, count: u32) -> vec2u {
  let flags = wordAt(start + FLAGS);
  if (flags >= PLUS_INFINITY) {
    let undefined = SQUARES | (flags >= (PLUS_INFINITY | MINUS_INFINITY));
    return select(INFINITY | vec2u(0u, select(0u, SIGN, flags >= MINUS_INFINITY)), NAN, undefined);
  }
  let unit = select(sums.unit, unitFromFlags(flags), ANCHORED);
  let negative = wordAt(start + SUM + sums.sumWords - 1u) >= SIGN;
  var magnitude = array<u32, MAX_SUM_WORDS>();
  var leading = Leading();
  var carry = negative;
  for (var i = 0u; i < sums.sumWords; i++) {
    let word = (wordAt(start + SUM + i) ^ select(0u, ~0u, negative)) + u32(carry);
    carry &= word == 0u;
    if (SQUARES) {
      magnitude[i] = word;
    } else {
      pushWord(&leading, word, i);
    }
  }
  var total = realOfLeading(leading, unit, negative);
  if (SQUARES) {
    total = divideByCount(scaledDeviations(start, count, &magnitude, unit), count);
  }
  return packReal(finishMoments(total, count));
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, band.cells);
  // The filled cells are listed first, so that no thread waits through an empty one while its neighbours work.
  var filled = 0u;
  for (var i = 0u; items.first + i * LANES < items.end; i++) {
    let cell = items.first + i * LANES;
    let count = wordAt(cellStart(cell) + COUNT);
    var result = NAN;
    if (KEEPS_FIRST) {
      let first = widen(withoutNegativeZero(firstValueOf(cellStart(cell)), VALUE_WIDE), VALUE_WIDE);
      result = select(NAN, first, count > 0u);
      filled |= u32(count > 1u) << i;
    } else {
      filled |= u32((count | (wordAt(cellStart(cell) + FLAGS) & SUPPLEMENTED)) != 0u) << i;
    }
    output[band.firstCell + cell] = result;
  }
  while (filled != 0u) {
    let i = u32(topBit(filled));
    let cell = items.first + i * LANES;
    filled ^= 1u << i;
    if (KEEPS_FIRST) {
      addValue(cellStart(cell), firstValueOf(cellStart(cell)));
    }
    output[band.firstCell + cell] = statisticOf(cellStart(cell), max(wordAt(cellStart(cell) + COUNT), 1u));
  }
}
