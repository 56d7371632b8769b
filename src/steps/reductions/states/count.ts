// The state of counts. Workers call its loops on their own buffers.
import type { Counting } from '../measure.js';
import type { SampleColumns, Samples, State } from './state.js';

/** Pixels count in 32 bits, as on the backends. Totals, bars and bins go beyond that in floats. */
export type Counts = Uint32Array | Float64Array;

const limitOf = (counts: Counts): number => (counts instanceof Uint32Array ? 2 ** 32 - 1 : Infinity);

export function mergeCounts(counts: Counts, others: Counts, from: number, to: number): void {
  const limit = limitOf(counts);
  for (let cell = from; cell < to; cell++) {
    const sum = counts[cell] + others[cell];
    counts[cell] = sum < limit ? sum : limit;
  }
}

/** In place. */
export function finishCounts({ once }: Counting, counts: Counts, from: number, to: number): void {
  if (once) for (let cell = from; cell < to; cell++) counts[cell] = Number(counts[cell] !== 0);
}

export class CountState implements State {
  readonly #measure: Counting;
  readonly #counts: Counts;

  constructor(measure: Counting, counts: Counts) {
    this.#measure = measure;
    this.#counts = counts;
  }

  fold({ cells, rows, count }: Samples, { value }: SampleColumns): void {
    const counts = this.#counts;
    const limit = limitOf(counts);
    const values = value?.values;
    for (let i = 0; i < count; i++)
      if (counts[cells[i]] < limit && (!values || values[rows[i]] === values[rows[i]])) counts[cells[i]]++;
  }

  /** Takes in samples that were counted elsewhere. */
  add(cell: number, count: number): void {
    this.#counts[cell] = Math.min(this.#counts[cell] + count, limitOf(this.#counts));
  }

  /** The same for many cells. Those that are negative are skipped. */
  addAll(cells: Int32Array, added: ArrayLike<number>): void {
    const counts = this.#counts;
    const limit = limitOf(counts);
    for (let i = 0; i < cells.length; i++) {
      if (cells[i] < 0) continue;
      const sum = counts[cells[i]] + added[i];
      counts[cells[i]] = sum < limit ? sum : limit;
    }
  }

  merge(other: this): void {
    mergeCounts(this.#counts, other.#counts, 0, this.#counts.length);
  }

  finish(): Counts {
    finishCounts(this.#measure, this.#counts, 0, this.#counts.length);
    return narrowCounts(this.#counts);
  }
}

/** In 32 bits, as the backends give them, wherever they fit. */
export function narrowCounts(counts: Counts): Counts {
  const staysAsItIs = counts instanceof Uint32Array || counts.some((count) => count >= 2 ** 32);
  return staysAsItIs ? counts : new Uint32Array(counts);
}
