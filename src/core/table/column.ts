import { sortedCategories, type Categories, type Category } from './categories.js';
import { derive } from '../derived.js';
import { Numbers, type Floats } from './numbers.js';

export type ColumnType = 'number' | 'time' | 'boolean' | 'text' | 'other';

/** What a column's values mean, beyond their type. */
export interface Meaning {
  /** Whether the order of its categories means something, as that of small, medium and large does. */
  ordered?: boolean;
  /** The zone of its times: a name such as Asia/Shanghai, or an offset such as +05:30. */
  zone?: string;
  /** A `date` is a time that is the same in every zone. A `clock` and a `duration` are numbers of milliseconds. */
  unit?: 'date' | 'clock' | 'duration';
}

/** One column of any table. It is converted for kernels when first used, and only once. */
export abstract class Column {
  abstract readonly type: ColumnType;
  abstract readonly length: number;

  get meaning(): Meaning {
    return {};
  }

  get ordered(): boolean {
    return this.meaning.ordered ?? false;
  }

  /** A value as a user would have written it, with Dates for times, and null where it is missing. */
  abstract at(row: number): unknown;

  /** If a file's reader has deferred it: decodes one row, or all, so that reading them does not hold up the page. */
  decode?(row?: number): Promise<void>;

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
    return sortedCategories(this.length, (row) => {
      // The float has rounded an integer this large, and might join two ids into one category.
      const stored = Math.abs(values[row]) > Number.MAX_SAFE_INTEGER && this.at(row);
      return typeof stored === 'bigint' ? stored : values[row];
    });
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
