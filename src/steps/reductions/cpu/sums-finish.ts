// Rounds each cell's digits to moments, and finishes those. On the way, a number is a float64 and its rounding error.
import { productError, sumError } from '../../../core/rounding-errors.js';
import { timesPower } from '../../../cpu/arithmetic.js';
import type { Summing } from '../measure.js';
import { divide, finishMoments } from '../moments.js';
import { unitAt, type SumsLayout } from './sums-layout.js';

/** If a variance is a smaller part of the mean square than this, two floats leave it too few digits. */
const CANCELLED = 2 ** -36;

/** The rounding error of the last `total` or `deviationsAt`. Returning a pair would allocate for each cell. */
const rest = new Float64Array(1);

export function finishSums(
  state: Float64Array,
  layout: SumsLayout,
  measure: Summing,
  output: Float64Array,
  from: number,
  to: number,
): void {
  const { stride, digits, base, squares, supplements } = layout;
  const perDigit = 1 / base;
  if (digits === 2 && stride === 3) return finishShortSums(state, layout, measure.divides, output, from, to);
  for (let cell = from; cell < to; cell++) {
    const at = cell * stride;
    if (state[at] === 0) output[cell] = NaN;
    else if (!Number.isFinite(state[at + 1])) output[cell] = squares > 0 ? NaN : state[at + 1];
    else {
      const count = supplements > 0 ? Math.max(state[at] - state[at + supplements], 1) : state[at];
      const unit = unitAt(state, at, layout);
      const sum =
        squares > 0 ? deviationsAt(state, at, layout, count) : total(state, at + 1, digits, perDigit);
      const result = finishMoments(measure, sum, rest[0], count);
      // Squares are in the square of the unit, until their root is taken.
      output[cell] = timesPower(squares > 0 && !measure.root ? timesPower(result, unit) : result, unit);
    }
  }
}

/** The commonest case, in a loop of its own. */
function finishShortSums(
  state: Float64Array,
  { base, unit }: SumsLayout,
  divides: boolean,
  output: Float64Array,
  from: number,
  to: number,
): void {
  const perDigit = 1 / base;
  const scale = timesPower(1, unit >> 1);
  const scaleRest = timesPower(1, unit - (unit >> 1));
  for (let cell = from, at = 3 * from; cell < to; cell++, at += 3) {
    const count = state[at];
    const high = state[at + 1];
    const low = state[at + 2] * perDigit;
    let result = high + low;
    if (count === 0 || result !== result) result = count === 0 ? NaN : high;
    else if (divides && count > 1) result = divide(result, sumError(high, low), count);
    output[cell] = result * scale * scaleRest;
  }
}

/** From the highest digit down, so that whatever cancels does so exactly. */
function total(state: Float64Array, at: number, digits: number, perDigit: number): number {
  let high = state[at];
  let low = 0;
  for (let i = 1, worth = perDigit; i < digits; i++, worth *= perDigit) {
    const term = state[at + i] * worth;
    low += sumError(high, term);
    high += term;
  }
  rest[0] = sumError(high, low);
  return high + low;
}

/** The sum of squared deviations from the mean: (n × Σx² - (Σx)²) / n. */
function deviationsAt(state: Float64Array, at: number, layout: SumsLayout, count: number): number {
  rest[0] = 0;
  if (count === 1) return 0;
  const { digits, base, squares } = layout;
  const sum = total(state, at + 1, digits, 1 / base);
  const sumRest = rest[0];
  const square = total(state, at + squares, 2 * digits, 1 / base) * base;
  const squareRest = rest[0] * base;
  const first = count * square;
  const second = sum * sum;
  let high = first - second;
  let low = productError(count, square) - productError(sum, sum);
  if (high > first * CANCELLED || (sumRest === 0 && squareRest === 0)) {
    low += sumError(first, -second) + (count * squareRest - 2 * sum * sumRest);
  } else {
    [high, low] = exactDifference(state, at, layout, count);
  }
  const perCount = (high + low) / count;
  rest[0] = (high - perCount * count - productError(perCount, count) + low) / count;
  return perCount;
}

/** n × Σx² - (Σx)², by way of integers of any length. */
function exactDifference(
  state: Float64Array,
  at: number,
  layout: SumsLayout,
  count: number,
): [number, number] {
  const { digits, digitBits, squares } = layout;
  const integerAt = (first: number, length: number): bigint =>
    state
      .subarray(first, first + length)
      .reduce((all, digit) => (all << BigInt(digitBits)) + BigInt(digit), 0n);
  const difference = BigInt(count) * integerAt(at + squares, 2 * digits) - integerAt(at + 1, digits) ** 2n;
  const high = Number(difference);
  const exponent = -2 * (digits - 1) * digitBits;
  return [timesPower(high, exponent), timesPower(Number(difference - BigInt(high)), exponent)];
}
