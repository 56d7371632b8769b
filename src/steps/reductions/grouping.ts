// Which layer of a `by` each row belongs to.
import {
  countingUpTo,
  MAX_CATEGORIES,
  tooManyCategories,
  withMissing,
  type Categories,
} from '../../core/table/categories.js';
import { derive } from '../../core/derived.js';
import { Numbers } from '../../core/table/numbers.js';
import type { Table } from '../../core/table/table.js';
import { clamp } from '../../core/util.js';
import { PixelfoldError, quote } from '../../core/errors.js';
import type { By } from './reductions.js';

const upTo = (length: number): number[] => Array.from({ length }, (_, i) => i);

const wrongType = (op: string, name: string, need: string): PixelfoldError =>
  new PixelfoldError('column-type', `${op}: by needs ${need} in column ${quote(name)}.`);

/** Fails for a column that is absent or of the wrong type. It reads no values. */
export function checkGrouping(table: Table, { column: name, bins, modulo }: By, op: string): void {
  if (bins || modulo) table.numbers(name, op);
  else if (table.column(name, op).type === 'other')
    throw wrongType(op, name, 'text or numbers, not nested values,');
}

/** For rows in memory. `labelsOf` also answers for a data source. */
export function groupRows(table: Table, by: By, op: string, most = MAX_CATEGORIES): Categories {
  const { column: name, bins, modulo, offset = 0 } = by;
  checkGrouping(table, by, op);
  const column = table.column(name, op);
  if (!bins && !modulo) {
    const tooMany = (): never => {
      throw tooManyCategories(op, name, most);
    };
    return countingUpTo(most, tooMany, () => column.categories);
  }

  const { numbers } = column;
  const { values } = numbers;
  return derive([numbers], JSON.stringify([bins, modulo, offset]), () => {
    const codes = new Float32Array(values.length);
    if (bins) {
      const size = (bins.upper - bins.lower) / bins.count;
      for (let row = 0; row < codes.length; row++) {
        codes[row] = clamp(Math.trunc((values[row] - bins.lower) / size), 0, bins.count - 1);
      }
      return { codes: new Numbers(codes), labels: [...upTo(bins.count), null] };
    }
    if (!numbers.extent.integers) throw wrongType(op, name, 'whole numbers for modulo');
    const base = modulo as number;
    for (let row = 0; row < codes.length; row++) {
      // A float64 has lost the last digits of a long integer, and those are the ones that matter here.
      const exact = Math.abs(values[row]) >= 2 ** 53 ? column.at(row) : undefined;
      const remainder = typeof exact === 'bigint' ? Number(exact % BigInt(base)) : values[row] % base;
      codes[row] = (((remainder - offset) % base) + base) % base;
    }
    return withMissing(codes, upTo(base));
  });
}
