import type { Table as ArrowTable } from 'apache-arrow';
import type { Table } from '../../core/table/table.js';
import { choice } from '../../core/options/types.js';
import { OptionPath } from '../../core/options/schema.js';
import type { CheckedSelection } from '../../core/selection.js';
import { asSteps } from '../../steps/table/filter-steps.js';
import { sharedEngine } from './engine.js';

export type RowFormat = 'csv' | 'arrow';

export async function rowsOf(table: Table, selections: CheckedSelection[]): Promise<ArrowTable> {
  const plan = await (await sharedEngine()).compile(table, asSteps([{}, ...selections]));
  return (await plan.run()) as ArrowTable;
}

export async function fileOf(rows: () => Promise<ArrowTable>, format: RowFormat): Promise<Blob> {
  choice('csv', 'arrow').check(format, new OptionPath('invalid-option', 'exportRows', 'the format'));
  const [table, { arrowFile, csvFile }] = await Promise.all([rows(), import('./row-files.js')]);
  return format === 'csv' ? csvFile(table) : arrowFile(table);
}
