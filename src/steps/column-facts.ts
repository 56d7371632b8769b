// What can be asked of a column wherever its rows lie. A data source takes a query to answer.
import { whenKnown } from '../core/not-yet.js';
import type { Category } from '../core/table/categories.js';
import type { Extent } from '../core/table/numbers.js';
import type { Table } from '../core/table/table.js';
import { groupRows } from './reductions/grouping.js';
import type { By } from './reductions/reductions.js';

/** The names of the layers of a `by`. `op` names the asker in errors. */
export function labelsOf(
  table: Table,
  by: By,
  op: string,
  signal?: AbortSignal,
  most?: number,
): Promise<Category[]> {
  return whenKnown(() => groupRows(table, by, op, most).labels, signal);
}

/** With `positive`, `min` is the least value above 0. */
export function extentOf(
  table: Table,
  column: string,
  op: string,
  signal?: AbortSignal,
  positive = false,
): Promise<Pick<Extent, 'min' | 'max' | 'integers'>> {
  return whenKnown(() => {
    const { extent } = table.numbers(column, op);
    return { min: positive ? extent.minPositive : extent.min, max: extent.max, integers: extent.integers };
  }, signal);
}
