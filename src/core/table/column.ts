import { sortedCategories, type Categories, type Category } from './categories.js';
import { derive } from '../derived.js';
import { Numbers, type Floats } from './numbers.js';

export type ColumnType = 'number' | 'time' | 'boolean' | 'text' | 'other';

/** One column of any table. It is converted for kernels when first used, and only once. */
export abstract class Column {
  abstract readonly type: ColumnType;
  abstract readonly length: number;

  /** Whether the order of its categories means something, as that of small, medium and large does. */
  get ordered(): boolean {
    return false;
  }

  /** A value as a user would have written it, with Dates for times, and null where it is missing. */
  abstract at(row: number): unknown;

  /** Every value as a float: times in epoch milliseconds, booleans as 0 and 1. */
  protected abstract readFloats(): Floats;

  protected readNumbers(): Numbers {
    return new Numbers(this.readFloats());
  }

  protected readCategories(): Categories {
    if (this.type === 'text' || this.type === 'boolean') {
      return sortedCategories(this.length, (row) => this.at(row) as Category);
    }
    const { values } = this.numbers;
    return sortedCategories(this.length, (row) => values[row]);
  }

  get numbers(): Numbers {
    return derive([this], 'numbers', () => this.readNumbers());
  }

  get categories(): Categories {
    return derive([this], 'categories', () => this.readCategories());
  }
}

/** Bigints become numbers when that loses nothing, and NaN is missing. */
export function plainValue(value: unknown): unknown {
  if (value === undefined || value !== value) return null;
  if (value instanceof Date && Number.isNaN(value.getTime())) return null;
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
