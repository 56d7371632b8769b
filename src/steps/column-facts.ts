// What can be asked of a column wherever its rows lie. A data source takes a query to answer.
import { MAX_CATEGORIES, tooManyCategories, type Category } from '../core/table/categories.js';
import type { Extent } from '../core/table/numbers.js';
import type { Table } from '../core/table/table.js';
import { checkGrouping, groupRows } from './reductions/grouping.js';
import type { By } from './reductions/reductions.js';

/** The names of the layers of a `by`. `op` names the asker in errors, and `most` is how many it allows. */
export async function labelsOf(
  table: Table,
  by: By,
  op: string,
  signal?: AbortSignal,
  most = MAX_CATEGORIES,
): Promise<Category[]> {
  if (!table.source) return groupRows(table, by, op, most).labels;
  checkGrouping(table, by, op);
  const labels = await table.source.labels(by, signal);
  // A source stops reading once it has found more than `by` allows.
  const limit = Math.min(most, MAX_CATEGORIES);
  if (labels.length - Number(labels.includes(null)) > limit) throw tooManyCategories(op, by.column, limit);
  return labels;
}

/** With `positive`, `min` is the least value above 0. */
export async function extentOf(
  table: Table,
  column: string,
  op: string,
  signal?: AbortSignal,
  positive = false,
): Promise<Pick<Extent, 'min' | 'max' | 'integers'>> {
  const numbers = table.numbers(column, op);
  const { min, max, minPositive, integers } =
    (await table.source?.extent(column, positive, signal)) ?? numbers.extent;
  return { min: positive ? minPositive : min, max, integers };
}
