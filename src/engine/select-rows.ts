// The rows in memory that some filters keep, read back from the backend.
import { PixelfoldError } from '../core/errors.js';
import { checkRows } from '../core/limits.js';
import type { CheckedSelection } from '../core/selection.js';
import { RowSet } from '../core/table/row-set.js';
import type { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import type { Grid } from '../core/values.js';
import { maskOf } from './row-masks.js';
import type { Runner } from './runner.js';

export async function selectRows(
  runner: Runner,
  table: Table,
  filters: CheckedSelection[],
  options?: TaskOptions,
): Promise<RowSet> {
  if (table.source)
    throw new PixelfoldError(
      'invalid-input',
      'This needs rows in memory, and gets a data source. Load some of its rows with filter().',
    );
  checkRows(table, 'filter');
  const mask = await maskOf(table, table.key, filters);
  if (!mask) return new RowSet(table.length);
  const [words] = await runner.read([mask], options);
  return new RowSet(table.length, (words as Grid).data as Uint32Array);
}
