// Rows as files. This needs the Arrow library, so it is loaded on demand.
import { tableToIPC, type Table as ArrowTable } from 'apache-arrow';
import Papa from 'papaparse';
import { inSlices, paced } from '../../core/pace.js';
import { textOf } from '../../core/table/arrow-nested.js';
import { toTable } from '../../core/table/table.js';
import { isNested } from '../shared/format.js';

export function arrowFile(rows: ArrowTable): Blob {
  return new Blob([tableToIPC(rows, 'file') as BlobPart], { type: 'application/vnd.apache.arrow.file' });
}

const SLICE = 2 ** 12;

/** A spreadsheet would run text that begins with = + - or @, so such a cell gets a leading apostrophe. */
export async function csvFile(rows: ArrowTable): Promise<Blob> {
  const table = toTable(rows);
  const columns = table.names.map((name) => table.column(name, 'export'));
  const cellOf = (value: unknown): unknown => (isNested(value) ? textOf(value) : value);
  // A row of one empty cell would otherwise be an empty line, which readers skip.
  const options = { escapeFormulae: /^[=+\-@\t\r]/, quotes: (value: unknown) => value === '' };
  const lines = (cells: unknown[][]): string => `${Papa.unparse(cells, options)}\r\n`;
  const parts = [lines([[...table.names]])];
  await paced(
    inSlices(
      0,
      table.length,
      (from, to) => {
        const cellsOf = (row: number): unknown[] =>
          columns.map((column) => cellOf(column.at(row)) ?? (columns.length === 1 ? '' : null));
        parts.push(lines(Array.from({ length: to - from }, (_, i) => cellsOf(from + i))));
      },
      SLICE,
    ),
  );
  return new Blob(parts, { type: 'text/csv' });
}
