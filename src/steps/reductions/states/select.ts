// The state of selectors: each cell's n highest keys, best first. Workers call its loops on their own buffers.
//
// A key is two floats, the rank and a tie-breaker. Each is negated where needed, so that the best key is the highest.
//   Ranked by value: (±value, -row), so that the earlier row wins a tie.
//   Ranked by row:   (±row, value).
import type { Selecting } from '../measure.js';
import type { SampleColumns, Samples, State } from './state.js';

/** Both floats of a slot that holds no key. */
export const EMPTY = -Infinity;

export const signOf = ({ highest }: Selecting): number => (highest ? 1 : -1);

/** Puts a key among the n that start at `first`. Returns the index at which it landed, or -1 if it beat none. */
export function insertKey(keys: Float64Array, first: number, n: number, rank: number, tie: number): number {
  const last = first + 2 * n - 2;
  let at = last;
  for (; at >= first && (rank > keys[at] || (rank === keys[at] && tie > keys[at + 1])); at -= 2) {
    if (at < last) {
      keys[at + 2] = keys[at];
      keys[at + 3] = keys[at + 1];
    }
    keys[at] = rank;
    keys[at + 1] = tie;
  }
  return at === last ? -1 : at + 2;
}

/** `from` and `to` count slots, of which a cell has n. */
export function mergeKeys(
  keys: Float64Array,
  others: Float64Array,
  n: number,
  from: number,
  to: number,
): void {
  for (let slot = from; slot < to; slot++) {
    const first = 2 * (n === 1 ? slot : slot - (slot % n));
    insertKey(keys, first, n, others[2 * slot], others[2 * slot + 1]);
  }
}

/** Writes the slots' values or, for a `where`, their row numbers. Empty ones are -1 among integers, and else NaN. */
export function finishKeys(
  measure: Selecting,
  keys: Float64Array,
  output: Int32Array | Float64Array,
  from: number,
  to: number,
): void {
  const givesRows = measure.gives !== 'value';
  const givesRank = measure.byRow === givesRows;
  const offset = givesRank ? 0 : 1;
  const tieSign = givesRows ? -1 : 1;
  const sign = givesRank ? signOf(measure) : tieSign;
  const empty = output instanceof Int32Array ? -1 : NaN;
  for (let slot = from; slot < to; slot++) {
    const isEmpty = keys[2 * slot] === EMPTY && keys[2 * slot + 1] === EMPTY;
    // -0 ties with 0, so either may have won. Adding 0 gives 0 for both.
    output[slot] = isEmpty ? empty : sign * keys[2 * slot + offset] + 0;
  }
}

export class SelectState implements State {
  readonly #measure: Selecting;
  readonly #keys: Float64Array;
  /** By slot, its row's value in the lookup column. A source's rows are gone by the time the state is finished. */
  readonly #lookups?: Float64Array;

  constructor(measure: Selecting, cells: number) {
    this.#measure = measure;
    this.#keys = new Float64Array(2 * cells * measure.n).fill(EMPTY);
    if (measure.gives === 'lookup') this.#lookups = new Float64Array(cells * measure.n).fill(NaN);
  }

  fold({ cells, rows, count }: Samples, { value, lookup, firstRow, rowNumbers }: SampleColumns): void {
    const keys = this.#keys;
    const { byRow, n } = this.#measure;
    const sign = signOf(this.#measure);
    const values = value?.values;
    const lookups = lookup?.values;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      const own = values ? values[row] : 0;
      const number = rowNumbers ? rowNumbers[row] : firstRow + row;
      const rank = sign * (byRow ? number : own);
      if (own === own && rank >= keys[2 * n * (cells[i] + 1) - 2])
        this.#insert(cells[i], rank, byRow ? own : -number, lookups ? lookups[row] : NaN);
    }
  }

  /** Takes in a sample that was selected elsewhere. */
  add(cell: number, row: number, value: number, lookup: number): void {
    const sign = signOf(this.#measure);
    if (this.#measure.byRow) this.#insert(cell, sign * row, value, lookup);
    else this.#insert(cell, sign * value, -row, lookup);
  }

  merge(other: this): void {
    const { n } = this.#measure;
    const keys = other.#keys;
    const lookups = other.#lookups;
    if (!lookups) return mergeKeys(this.#keys, keys, n, 0, keys.length / 2);
    for (let slot = 0; slot < lookups.length; slot++)
      this.#insert(Math.floor(slot / n), keys[2 * slot], keys[2 * slot + 1], lookups[slot]);
  }

  /** Row numbers are floats only if they outgrow 32 bits. */
  finish(): Int32Array | Float64Array {
    if (this.#lookups) return this.#lookups;
    const results = new Float64Array(this.#keys.length / 2);
    finishKeys(this.#measure, this.#keys, results, 0, results.length);
    if (this.#measure.gives === 'value' || results.some((row) => row >= 2 ** 31)) return results;
    const rows = new Int32Array(results.length);
    finishKeys(this.#measure, this.#keys, rows, 0, rows.length);
    return rows;
  }

  #insert(cell: number, rank: number, tie: number, lookup: number): void {
    const { n } = this.#measure;
    const at = insertKey(this.#keys, 2 * n * cell, n, rank, tie);
    const lookups = this.#lookups;
    if (at < 0 || !lookups) return;
    for (let slot = n * (cell + 1) - 1; slot > at / 2; slot--) lookups[slot] = lookups[slot - 1];
    lookups[at / 2] = lookup;
  }
}
