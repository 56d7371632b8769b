// A statistic of each window of a series. Values that are not finite count as missing.
import type { Floats } from '../../core/table/numbers.js';
import { inSlices } from '../../core/pace.js';
import { countBelow } from '../../core/util.js';
import type { CheckedStep } from '../registry.js';

export interface Windows {
  /** Window i ends at value `i + ahead`, and may reach beyond both ends of the series. */
  length: number;
  ahead: number;
  /** The fewest values that give a result. */
  least: number;
}

type Statistic = CheckedStep<'rolling'>['agg']['type'];
type Work = Generator<void, Float64Array>;

/** How many values there are, what they come to, and their squared deviations from their mean. */
class Summary {
  count = 0;
  value = 0;
  squares = 0;
  readonly #type: Statistic;

  constructor(type: Statistic) {
    this.#type = type;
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
    const type = this.#type;
    const total = this.count + count;
    if (type === 'variance' || type === 'std') {
      const change = value - this.value;
      this.squares += squares + (change * change * this.count * count) / total;
      this.value += (change * count) / total;
    } else if (type === 'sum' || type === 'mean') this.value += value;
    else if (type === 'last' || (type === 'min' ? value < this.value : type === 'max' && value > this.value))
      this.value = value;
    this.count = total;
  }
}

/**
 * The series is cut into blocks as long as a window, so each window is the end of one block and the start of the next.
 * Nothing is ever subtracted from a running total, and a huge value leaves no trace once it has passed.
 */
export function* summarize(
  values: Floats,
  { length, ahead, least }: Windows,
  type: Statistic,
  ddof: number,
): Work {
  const results = new Float64Array(values.length);
  const [counts, totals, squares] = [0, 1, 2].map(() => new Float64Array(length + 1));
  const [start, whole] = [new Summary(type), new Summary(type)];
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
    if (type === 'count')
      return Math.min(last + 1, values.length) - Math.max(last + 1 - length, 0) >= least ? count : NaN;
    if (count < least || count === 0) return type === 'sum' && least === 0 ? 0 : NaN;
    if (type !== 'variance' && type !== 'std') return type === 'mean' ? value / count : value;
    const variance = count > ddof ? whole.squares / (count - ddof) : NaN;
    return type === 'std' ? Math.sqrt(variance) : variance;
  };
  yield* inSlices(0, values.length + ahead, (from, to) => {
    for (let last = from, k = from % length; last < to; last++, k = k + 1 < length ? k + 1 : 0) {
      if (k === 0) beginBlock(last);
      start.append(Number(Number.isFinite(valueAt(last))), valueAt(last), 0);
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
      const [leaving, coming] = [last >= length ? values[last - length] : NaN, values[last]];
      if (Number.isFinite(leaving)) {
        const place = countBelow(count, at, leaving);
        sorted.copyWithin(place, place + 1, count--);
      }
      if (Number.isFinite(coming)) {
        const place = countBelow(count, at, coming);
        sorted.copyWithin(place + 1, place, count++)[place] = coming;
      }
      if (last >= ahead)
        results[last - ahead] =
          count >= Math.max(least, 1) ? (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2 : NaN;
    }
  };
  yield* inSlices(0, values.length + ahead, slide, Math.ceil(2 ** 23 / (length + 512)));
  return results;
}

export function* weighted(
  values: Floats,
  { length, ahead, least }: Windows,
  weights: Float64Array,
  type: 'sum' | 'mean',
): Work {
  const results = new Float64Array(values.length);
  const weigh = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      const first = i + ahead + 1 - length;
      const end = Math.min(length, values.length - first);
      let [total, divisor, count] = [0, 0, 0];
      for (let k = Math.max(-first, 0); k < end; k++) {
        if (!Number.isFinite(values[first + k])) continue;
        total += weights[k] * values[first + k];
        divisor += weights[k];
        count++;
      }
      results[i] = count < Math.max(least, 1) ? NaN : type === 'sum' ? total : total / divisor;
    }
  };
  yield* inSlices(0, values.length, weigh, Math.ceil(2 ** 20 / length));
  return results;
}
