import { sortedCategories, type Categories, type Category } from './categories.js';
import { Numbers } from './numbers.js';

export type ColumnType = 'number' | 'time' | 'boolean' | 'text' | 'other';

/** How many derived forms a column keeps. Each may hold GPU memory, and a slider can ask for endless ones. */
const MAX_DERIVED = 8;

/** One column of any table. It is converted for kernels when first used, and only once. */
export abstract class Column {
  abstract readonly type: ColumnType;
  abstract readonly length: number;
  #numbers?: Numbers;
  #categories?: Categories;
  readonly #derived = new Map<string, Categories>();

  /** A value as a user would have written it, with Dates for times, and null where it is missing. */
  abstract at(row: number): unknown;

  /** Every value as a float: times in epoch milliseconds, booleans as 0 and 1. */
  protected abstract readFloats(): Float32Array | Float64Array;

  protected readCategories(): Categories {
    if (this.type === 'text' || this.type === 'boolean') {
      return sortedCategories(this.length, (row) => this.at(row) as Category);
    }
    const { values } = this.numbers;
    return sortedCategories(this.length, (row) => values[row]);
  }

  get numbers(): Numbers {
    return (this.#numbers ??= new Numbers(this.readFloats()));
  }

  get categories(): Categories {
    return (this.#categories ??= this.readCategories());
  }

  /** Categories computed from this column, such as its bins. */
  derive(key: string, make: () => Categories): Categories {
    const derived = this.#derived.get(key) ?? make();
    this.#derived.delete(key);
    this.#derived.set(key, derived);
    if (this.#derived.size > MAX_DERIVED) this.#derived.delete([...this.#derived.keys()][0]);
    return derived;
  }

  /** The forms made so far, of which a backend may hold copies. */
  converted(): Numbers[] {
    const codes = [this.#categories, ...this.#derived.values()].map((categories) => categories?.codes);
    return [this.#numbers, ...codes].filter((numbers) => numbers !== undefined);
  }
}

/** Bigints become numbers when that loses nothing, and NaN is missing. */
export function plainValue(value: unknown): unknown {
  if (value === undefined || value !== value) return null;
  if (value instanceof Date && Number.isNaN(value.getTime())) return null;
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
