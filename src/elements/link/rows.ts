import type { Table as ArrowTable } from 'apache-arrow';
import type { Table } from '../../data/table.js';
import { choice } from '../../pipeline/kinds.js';
import { Place } from '../../pipeline/options.js';
import type { CheckedSelection } from '../../pipeline/selection.js';
import { sharedEngine } from '../data/shared.js';

export type ExportFormat = 'csv' | 'arrow';

export async function rowsOf(table: Table, selections: CheckedSelection[]): Promise<ArrowTable> {
  const steps = [{}, ...selections].map((selection) => ({ op: 'filter' as const, ...selection }));
  return (await sharedEngine()).run(table as never, steps) as Promise<ArrowTable>;
}

export async function fileOf(rows: () => Promise<ArrowTable>, format: ExportFormat): Promise<Blob> {
  choice('csv', 'arrow').check(format, new Place('invalid-option', 'exportRows', 'the format'));
  const [table, { arrowFile, csvFile }] = await Promise.all([rows(), import('./export.js')]);
  return format === 'csv' ? csvFile(table) : arrowFile(table);
}

export function offerDownload(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
