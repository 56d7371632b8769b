// The state of a reduction over many parts. Points are folded straight into it, so nothing is rounded on the way.
import { goesByRow, type ReductionPlan, type Selecting, type Summing } from '../../steps/reductions/plan.js';
import { productError, sumError } from '../../core/floats.js';
import type { Grid } from '../../core/values.js';
import { cellsOf, countsFor, finishCounts, mostOf, type Key } from '../keys.js';

/** Sample i is of row `rows[i]` of a part, and falls in `cells[i]`. Rows ascend. */
export interface Samples {
  cells: Int32Array;
  rows: Uint32Array;
  count: number;
}

export interface Fold {
  /** `plan` has the part's columns, and `start` is the number of its first row. */
  add(samples: Samples, plan: ReductionPlan, start: number): void;
  finish(): Grid['data'];
}

export class Counts implements Fold {
  readonly #counts: Uint32Array | Float64Array;
  readonly #most: number;

  constructor(keys: Key[], once: boolean) {
    this.#counts = countsFor(keys);
    this.#most = once ? 1 : mostOf(this.#counts);
  }

  add({ cells, rows, count }: Samples, { value }: ReductionPlan): void {
    const [counts, most, values] = [this.#counts, this.#most, value?.values];
    for (let i = 0; i < count; i++)
      if (counts[cells[i]] < most && (!values || values[rows[i]] === values[rows[i]])) counts[cells[i]]++;
  }

  merge(cell: number, count: number): void {
    this.#counts[cell] = Math.min(this.#counts[cell] + count, this.#most);
  }

  finish(): Grid['data'] {
    return finishCounts(this.#counts);
  }
}

/** Adds a number of two floats to one that is kept as three, which together hold more bits than the engine's sums. */
function addTo(state: Float64Array, at: number, high: number, low: number): void {
  const error = sumError(state[at], high);
  state[at] += high;
  // An infinite sum has no error to keep.
  if (error !== error || (error === 0 && low === 0)) return;
  state[at + 2] += sumError(state[at + 1], error);
  state[at + 1] += error;
  state[at + 2] += sumError(state[at + 1], low);
  state[at + 1] += low;
}

/** The nearest float, and what that leaves. */
function total(state: Float64Array, at: number): [number, number] {
  const high = state[at] + state[at + 1];
  const low = (sumError(state[at], state[at + 1]) || 0) + state[at + 2];
  return [high + low, sumError(high, low) || 0];
}

function divide([high, low]: [number, number], by: number): [number, number] {
  const quotient = high / by;
  const rest = (high - quotient * by - productError(quotient, by) + low) / by || 0;
  return [quotient + rest, sumError(quotient, rest) || 0];
}

/** By cell: a count and a sum. For a spread, the sum is of distances from the cell's first value, and their squares follow. */
export class Sums implements Fold {
  readonly #statistic: Summing['statistic'];
  readonly #stride: number;
  readonly #state: Float64Array;

  constructor(cells: number, { statistic }: Summing) {
    this.#statistic = statistic;
    this.#stride = statistic === 'sum' || statistic === 'mean' ? 4 : 8;
    this.#state = new Float64Array(cells * this.#stride);
  }

  add({ cells, rows, count }: Samples, { value }: ReductionPlan): void {
    const [state, values] = [this.#state, value?.values ?? []];
    for (let i = 0; i < count; i++) {
      const own = values[rows[i]];
      if (own !== own) continue;
      if (this.#stride > 4) this.#addSpread(8 * cells[i], 1, own, 0);
      else {
        state[4 * cells[i]]++;
        addTo(state, 4 * cells[i] + 1, own, 0);
      }
    }
  }

  /** Takes in samples that a backend has reduced already. */
  merge(cell: number, count: number, sum: number, variance: number): void {
    if (this.#stride > 4) return this.#addSpread(8 * cell, count, sum / count, variance);
    this.#state[4 * cell] += count;
    addTo(this.#state, 4 * cell + 1, sum, 0);
  }

  #addSpread(at: number, count: number, mean: number, variance: number): void {
    const state = this.#state;
    if (state[at] === 0) state[at + 7] = mean;
    state[at] += count;
    const distance = mean - state[at + 7];
    const rest = sumError(mean, -state[at + 7]);
    addTo(state, at + 1, count * distance, count * rest);
    addTo(
      state,
      at + 4,
      count * (distance * distance),
      count * (productError(distance, distance) + 2 * distance * rest + variance),
    );
  }

  finish(): Float64Array {
    const [state, stride, statistic] = [this.#state, this.#stride, this.#statistic];
    return new Float64Array(state.length / stride).map((_, cell) => {
      const [at, count] = [cell * stride, state[cell * stride]];
      if (count === 0) return NaN;
      if (statistic === 'sum') return total(state, at + 1)[0];
      const [mean, meanRest] = divide(total(state, at + 1), count);
      if (statistic === 'mean') return mean;
      const [square, squareRest] = divide(total(state, at + 4), count);
      const variance = Math.max(
        square - mean * mean + (squareRest - productError(mean, mean) - 2 * mean * meanRest),
        0,
      );
      return statistic === 'std' ? Math.sqrt(variance) : variance;
    });
  }
}

/** For each cell, its n best samples so far: what they are ranked by, and what they give. */
export class Picks implements Fold {
  readonly #measure: Selecting;
  readonly #filled: Uint16Array;
  readonly #ranks: Float64Array;
  readonly #results: Float64Array;

  constructor(cells: number, measure: Selecting) {
    this.#measure = measure;
    this.#filled = new Uint16Array(cells);
    this.#ranks = new Float64Array(cells * measure.n);
    this.#results = new Float64Array(cells * measure.n).fill(NaN);
  }

  add({ cells, rows, count }: Samples, { value, measure }: ReductionPlan, start: number): void {
    const [{ n, order, gives }, values] = [measure as Selecting, value?.values];
    const [filled, ranks, results] = [this.#filled, this.#ranks, this.#results];
    const [sign, byRow] = [order === 'max' || order === 'last' ? -1 : 1, goesByRow(this.#measure)];
    const given = gives === 'row' ? undefined : gives === 'value' ? values : gives.values;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      if (values && values[row] !== values[row]) continue;
      const rank = sign * (byRow || !values ? start + row : values[row]);
      const first = cells[i] * n;
      let place = filled[cells[i]];
      // Of equal ranks the earlier row stays ahead.
      if (place === n && !(rank < ranks[first + n - 1])) continue;
      if (place < n) filled[cells[i]]++;
      else place--;
      for (; place > 0 && rank < ranks[first + place - 1]; place--) {
        ranks[first + place] = ranks[first + place - 1];
        results[first + place] = results[first + place - 1];
      }
      ranks[first + place] = rank;
      results[first + place] = given ? given[row] : start + row;
    }
  }

  /** Row numbers are floats only if they outgrow 32 bits. */
  finish(): Grid['data'] {
    const results = this.#results;
    if (this.#measure.gives !== 'row' || results.some((row) => row >= 2 ** 31)) return results;
    return new Int32Array(results.map((row) => (row >= 0 ? row : -1)));
  }
}

export function foldFor(keys: Key[], { measure }: ReductionPlan): Counts | Sums | Picks {
  if (measure.kind === 'count') return new Counts(keys, measure.once);
  return measure.kind === 'sums' ? new Sums(cellsOf(keys), measure) : new Picks(cellsOf(keys), measure);
}
