// The state of moments, for rows whose range is not known beforehand. The backends know it, and add up in integers.
import { productError, sumError } from '../../../core/rounding-errors.js';
import type { Floats } from '../../../core/table/numbers.js';
import type { Summing } from '../measure.js';
import { finishMoments, quotientError } from '../moments.js';
import type { SampleColumns, Samples, State } from './state.js';

// A cell holds its count and its sum. With squares, the sum is of distances from an origin, which is the first value
// that the cell met, so that a large offset costs no digits. Each sum is three floats: more bits than a backend keeps.
const COUNT = 0;
const SUM = 1;
const SQUARES = 4;
const ORIGIN = 7;
const PLAIN_STRIDE = 4;
const SQUARES_STRIDE = 8;

/** A number as the nearest float, and what rounding took from it. */
type Pair = [high: number, low: number];

const ZERO: Pair = [0, 0];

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

const add = (a: number, b: number): Pair => [a + b, sumError(a, b) || 0];

const multiply = ([a, aLow]: Pair, [b, bLow]: Pair): Pair => [
  a * b,
  productError(a, b) + a * bLow + aLow * b || 0,
];

function totalAt(state: Float64Array, at: number): Pair {
  const [high, low] = add(state[at], state[at + 1]);
  return add(high, low + state[at + 2]);
}

export class SumsState implements State {
  readonly measure: Summing;
  readonly #stride: number;
  readonly #state: Float64Array;

  constructor(measure: Summing, cells: number) {
    this.measure = measure;
    this.#stride = measure.squares ? SQUARES_STRIDE : PLAIN_STRIDE;
    this.#state = new Float64Array(cells * this.#stride);
  }

  fold(samples: Samples, { value }: SampleColumns): void {
    if (!value) return;
    if (this.measure.squares) foldDistances(this.#state, samples, value.values);
    else foldValues(this.#state, samples, value.values);
  }

  /** Takes in samples that were reduced elsewhere. `deviations` is the sum of their squared deviations. */
  add(cell: number, count: number, sum: number, deviations: number): void {
    const at = cell * this.#stride;
    if (this.measure.squares) this.#addAround(at, count, sum / count, ZERO, [deviations, 0]);
    else addTo(this.#state, at + SUM, sum, 0);
    this.#state[at + COUNT] += count;
  }

  /** With squares: takes in the sums of some samples' distances from an origin, and of the squares of those. */
  addDistances(cell: number, count: number, origin: number, sum: number, squares: number): void {
    const at = cell * this.#stride;
    this.#addAround(at, count, origin, [sum, 0], [squares, 0]);
    this.#state[at + COUNT] += count;
  }

  /** Writes one part of every cell's state, rounded to one float, as `add` or with squares `addDistances` takes it. */
  readTotals(part: 'count' | 'sum' | 'origin' | 'squares', totals: Float64Array): void {
    const state = this.#state;
    const offset = { count: COUNT, sum: SUM, origin: ORIGIN, squares: SQUARES }[part];
    const isSum = offset === SUM || offset === SQUARES;
    for (let cell = 0, at = offset; at < state.length; cell++, at += this.#stride)
      totals[cell] = isSum ? state[at] + state[at + 1] + state[at + 2] : state[at];
  }

  merge(other: this): void {
    const state = this.#state;
    const theirs = other.#state;
    for (let at = 0; at < state.length; at += this.#stride) {
      const count = theirs[at + COUNT];
      if (count === 0) continue;
      if (this.measure.squares) {
        const sum = totalAt(theirs, at + SUM);
        this.#addAround(at, count, theirs[at + ORIGIN], sum, totalAt(theirs, at + SQUARES));
      } else {
        // One float at a time, since a pair would drop what is left when large values cancel.
        for (let i = 0; i < 3; i++) addTo(state, at + SUM, theirs[at + SUM + i], 0);
      }
      state[at + COUNT] += count;
    }
  }

  finish(): Float64Array {
    const state = this.#state;
    const results = new Float64Array(state.length / this.#stride).fill(NaN);
    for (let cell = 0, at = 0; cell < results.length; cell++, at += this.#stride) {
      if (state[at + COUNT] === 0) continue;
      const [total, rest] = this.measure.squares ? deviationsAt(state, at) : totalAt(state, at + SUM);
      results[cell] = finishMoments(this.measure, total, rest, state[at + COUNT]);
    }
    return results;
  }

  /** Takes in sums of distances from another origin. With s between the origins, Σ(d + s)² = Σd² + 2sΣd + ns². */
  #addAround(at: number, count: number, origin: number, sum: Pair, squares: Pair): void {
    const state = this.#state;
    if (state[at + COUNT] === 0) state[at + ORIGIN] = origin;
    const shift = add(origin, -state[at + ORIGIN]);
    const allShifts = multiply([count, 0], shift);
    const [cross, crossLow] = multiply(shift, sum);
    addTo(state, at + SUM, ...sum);
    addTo(state, at + SUM, ...allShifts);
    addTo(state, at + SQUARES, ...squares);
    addTo(state, at + SQUARES, 2 * cross, 2 * crossLow);
    addTo(state, at + SQUARES, ...multiply(allShifts, shift));
  }
}

function foldValues(state: Float64Array, { cells, rows, count }: Samples, values: Floats): void {
  for (let i = 0; i < count; i++) {
    const value = values[rows[i]];
    if (value !== value) continue;
    const at = PLAIN_STRIDE * cells[i];
    state[at + COUNT]++;
    addTo(state, at + SUM, value, 0);
  }
}

function foldDistances(state: Float64Array, { cells, rows, count }: Samples, values: Floats): void {
  for (let i = 0; i < count; i++) {
    const value = values[rows[i]];
    if (value !== value) continue;
    const at = SQUARES_STRIDE * cells[i];
    if (state[at + COUNT]++ === 0) state[at + ORIGIN] = value;
    const distance = value - state[at + ORIGIN];
    const low = sumError(value, -state[at + ORIGIN]);
    addTo(state, at + SUM, distance, low);
    addTo(state, at + SQUARES, distance * distance, productError(distance, distance) + 2 * distance * low);
  }
}

/** The sum of squared deviations from the mean, which is Σd² - Σd × mean(d) for distances d from any origin. */
function deviationsAt(state: Float64Array, at: number): Pair {
  const count = state[at + COUNT];
  const sum = totalAt(state, at + SUM);
  const [squares, squaresLow] = totalAt(state, at + SQUARES);
  const [excess, excessLow] = multiply(sum, [sum[0] / count, quotientError(...sum, count)]);
  const [high, low] = add(squares, -excess);
  return add(high, low + (squaresLow - excessLow));
}
