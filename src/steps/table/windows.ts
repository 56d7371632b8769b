// A statistic of each window of a series. Values that are not finite count as missing.
import type { Floats } from '../../core/table/numbers.js';
import { inSlices } from '../../core/pace.js';
import { countBelow } from '../../core/util.js';
import { isTotal, type Measure, type Summing } from '../reductions/measure.js';
import { finishMoments } from '../reductions/moments.js';

export interface Windows {
  /** Window i ends at value `i + ahead`, and may reach beyond both ends of the series. */
  length: number;
  ahead: number;
  /** The fewest values that give a result. */
  least: number;
}

type Work = Generator<void, Float64Array>;

/** A measure's state for a run of values. It is in plain floats, since every value is merged several times. */
class Run {
  count = 0;
  /** The selected value, or the sum, or with squares the mean. */
  value = 0;
  /** The sum of squared deviations from the mean. */
  squares = 0;
  readonly #hasSquares: boolean;
  readonly #adds: boolean;
  readonly #byRow: boolean;
  readonly #highest: boolean;

  constructor(measure: Measure) {
    this.#hasSquares = measure.kind === 'sums' && measure.squares;
    this.#adds = measure.kind !== 'select';
    this.#byRow = measure.kind === 'select' && measure.byRow;
    this.#highest = measure.kind === 'select' && measure.highest;
  }

  set(count: number, value: number, squares: number): void {
    this.count = count;
    this.value = value;
    this.squares = squares;
  }

  /** Takes in values that come after its own. */
  append(count: number, value: number, squares: number): void {
    if (count === 0) return;
    if (this.count === 0) return this.set(count, value, squares);
    const total = this.count + count;
    if (this.#hasSquares) {
      const change = value - this.value;
      this.squares += squares + (change * change * this.count * count) / total;
      this.value += (change * count) / total;
    } else if (this.#adds) this.value += value;
    else if (this.#isBeatenBy(value)) this.value = value;
    this.count = total;
  }

  #isBeatenBy(later: number): boolean {
    if (this.#byRow) return this.#highest;
    return this.#highest ? later > this.value : later < this.value;
  }
}

/**
 * The series is cut into blocks as long as a window, so each window is the end of one block and the start of the next.
 * Nothing is ever subtracted from a running total, and a huge value leaves no trace once it has passed.
 */
export function* summarize(
  values: Floats,
  { length, ahead, least }: Windows,
  measure: Measure,
  ddof: number,
): Work {
  const results = new Float64Array(values.length);
  // At k, the state of the previous block from its value k to its end.
  const counts = new Float64Array(length + 1);
  const totals = new Float64Array(length + 1);
  const squares = new Float64Array(length + 1);
  // The current block so far, and the window.
  const start = new Run(measure);
  const whole = new Run(measure);
  const valueAt = (i: number): number => (i >= 0 && i < values.length ? values[i] : NaN);
  const beginBlock = (first: number): void => {
    for (let k = length - 1; k >= 0; k--) {
      const value = valueAt(first - length + k);
      whole.set(Number(Number.isFinite(value)), value, 0);
      whole.append(counts[k + 1], totals[k + 1], squares[k + 1]);
      counts[k] = whole.count;
      totals[k] = whole.value;
      squares[k] = whole.squares;
    }
    start.set(0, 0, 0);
  };
  const resultFor = (last: number): number => {
    const { count, value } = whole;
    // As in pandas, a count asks for enough rows rather than for enough values.
    if (measure.kind === 'count')
      return Math.min(last + 1, values.length) - Math.max(last + 1 - length, 0) >= least ? count : NaN;
    if (count < least || count === 0) return isTotal(measure) && least === 0 ? 0 : NaN;
    if (measure.kind === 'select') return value;
    // V8 does not inline `finishMoments` here, and calling it would slow a mean by a third.
    if (!measure.squares) return measure.divides ? value / count : value;
    return count > ddof ? finishMoments(measure, whole.squares, 0, count - ddof) : NaN;
  };
  yield* inSlices(0, values.length + ahead, (from, to) => {
    for (let last = from, k = from % length; last < to; last++, k = k + 1 < length ? k + 1 : 0) {
      if (k === 0) beginBlock(last);
      const value = valueAt(last);
      if (Number.isFinite(value)) start.append(1, value, 0);
      whole.set(counts[k + 1], totals[k + 1], squares[k + 1]);
      whole.append(start.count, start.value, start.squares);
      if (last >= ahead) results[last - ahead] = resultFor(last);
    }
  });
  return results;
}

export function* medians(values: Floats, { length, ahead, least }: Windows): Work {
  const results = new Float64Array(values.length);
  const sorted = new Float64Array(length);
  let count = 0;
  const at = (i: number): number => sorted[i];
  const slide = (from: number, to: number): void => {
    for (let last = from; last < to; last++) {
      const leaving = last >= length ? values[last - length] : NaN;
      const coming = values[last];
      if (Number.isFinite(leaving)) {
        const place = countBelow(count, at, leaving);
        sorted.copyWithin(place, place + 1, count--);
      }
      if (Number.isFinite(coming)) {
        const place = countBelow(count, at, coming);
        sorted.copyWithin(place + 1, place, count++);
        sorted[place] = coming;
      }
      if (last >= ahead)
        results[last - ahead] =
          count >= Math.max(least, 1) ? (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2 : NaN;
    }
  };
  yield* inSlices(0, values.length + ahead, slide, Math.ceil(2 ** 23 / (length + 512)));
  return results;
}

/** For a measure without squares. */
export function* weighted(
  values: Floats,
  { length, ahead, least }: Windows,
  weights: Float64Array,
  measure: Summing,
): Work {
  const results = new Float64Array(values.length);
  const weigh = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const first = i + ahead + 1 - length;
      const end = Math.min(length, values.length - first);
      let total = 0;
      let divisor = 0;
      let count = 0;
      for (let k = Math.max(-first, 0); k < end; k++) {
        if (!Number.isFinite(values[first + k])) continue;
        total += weights[k] * values[first + k];
        divisor += weights[k];
        count++;
      }
      results[i] = count < Math.max(least, 1) ? NaN : finishMoments(measure, total, 0, divisor);
    }
  };
  yield* inSlices(0, values.length, weigh, Math.ceil(2 ** 20 / length));
  return results;
}
