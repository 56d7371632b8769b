// The rows in memory that some filters keep: as a mask on the backend, or read back.
import { namingLackOfMemory, PixelfoldError } from '../core/errors.js';
import { checkRows } from '../core/limits.js';
import { loadPart } from '../core/on-demand.js';
import type { CheckedSelection } from '../core/selection.js';
import { RowSet } from '../core/table/row-set.js';
import type { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import type { Grid } from '../core/values.js';
import type { Node } from './graph.js';
import type { Runner } from './runner.js';

/** Undefined if the filters set no condition. `source` is the key of the input that the table belongs to. */
export async function maskOf(
  table: Table,
  source: string,
  filters: CheckedSelection[],
): Promise<Node | undefined> {
  if (filters.length === 0) return undefined;
  const { maskNode } = await loadPart(() => import('./mask-nodes.js'));
  return namingLackOfMemory(() => maskNode(table, source, filters));
}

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
