import { PixelfoldError, quote } from '../errors.js';
import { Numbers } from './numbers.js';

/** The name of a layer. `null` stands for rows whose category is missing. */
export type Category = string | number | boolean | null;

/** Each row's index in `labels`, or NaN where it is missing. */
export interface Categories {
  codes: Numbers;
  labels: Category[];
}

export const MAX_CATEGORIES = 65_536;

export function tooManyCategories(op: string, column: string, most = MAX_CATEGORIES): PixelfoldError {
  return new PixelfoldError(
    'too-large',
    `${op}: column ${quote(column)} has more than ${most.toLocaleString('en')} categories, which is the limit. Use a coarser column, or for numbers a by with bins.`,
  );
}

const inOrder = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

/** Set while `countingUpTo` runs. Each kind of column reads its categories in its own way, but all with an Encoder. */
let limit: { most: number; refuse(): never } | undefined;

/** Reads a column's categories, but refuses as soon as it has met more than `most`, not counting the missing one. */
export function countingUpTo(most: number, refuse: () => never, read: () => Categories): Categories {
  const outer = limit;
  limit = { most, refuse };
  try {
    const categories = read();
    // They may have been read before, for a use that has no limit.
    return categories.labels.length - Number(categories.labels.at(-1) === null) > most
      ? refuse()
      : categories;
  } finally {
    limit = outer;
  }
}

/** Gives each distinct value a code, in order of first appearance. */
export class Encoder<T> {
  readonly labels: T[] = [];
  readonly #codes = new Map<T, number>();

  encode(value: T | null | undefined): number {
    if (value === null || value === undefined || value !== value) return NaN;
    let code = this.#codes.get(value);
    if (code !== undefined) return code;
    if (limit && this.labels.length >= limit.most) limit.refuse();
    code = this.labels.length;
    this.labels.push(value);
    this.#codes.set(value, code);
    return code;
  }

  /** The labels in order, and the place among them of each code. */
  sorted(): { labels: T[]; places: Int32Array } {
    const labels = this.labels.toSorted(inOrder);
    const places = new Int32Array(labels.length);
    labels.forEach((label, place) => (places[this.#codes.get(label) as number] = place));
    return { labels, places };
  }
}

export function sortedCategories(
  length: number,
  valueAt: (row: number) => Category | bigint | undefined,
): Categories {
  const encoder = new Encoder<Category | bigint>();
  const codes = new Float32Array(length);
  for (let row = 0; row < length; row++) codes[row] = encoder.encode(valueAt(row));
  const { labels, places } = encoder.sorted();
  for (let row = 0; row < length; row++) if (codes[row] >= 0) codes[row] = places[codes[row]];
  return withMissing(codes, labels);
}

/** Adds the `null` label if any row needs it. An integer beyond 2⁵³ is named by its digits, which JSON can hold. */
export function withMissing(codes: Float32Array, values: (Category | bigint)[]): Categories {
  const labels = values.map((value) => (typeof value === 'bigint' ? String(value) : value));
  return { codes: new Numbers(codes), labels: codes.includes(NaN) ? [...labels, null] : labels };
}

/** Sorted, and then the missing one. */
export function sortLabels(labels: Iterable<Category>): Category[] {
  const all = [...labels];
  const present = all.filter((label) => label !== null).sort(inOrder);
  return all.includes(null) ? [...present, null] : present;
}
