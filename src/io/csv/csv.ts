import type { Table } from 'apache-arrow';
import { buildTable } from '../../core/table/arrow-builders.js';
import { CellColumn } from '../text/cell-column.js';
import { Conventions, declaredTypes, readColumns, warnOfCenturies } from '../text/conventions.js';
import { isSumOf } from './footer.js';
import { CsvText } from './text.js';
import type { DecodeOptions } from '../decode-options.js';
import { onDoubling } from '../doubling.js';
import { PARSE_WARNING, metadataOf } from '../../core/table/metadata.js';
import type { FileOptions } from '../file-options.js';
import { indexesOf } from '../../core/table/names.js';
import { reportAndPause } from '../source.js';
import { TextFile } from '../text/text.js';

export async function readCsv(bytes: Uint8Array, file: FileOptions, options: DecodeOptions): Promise<Table> {
  const text = new TextFile(bytes, file.encoding);
  const csv = new CsvText(text, file);
  const types = declaredTypes(csv.names, file);
  const wanted = options.onPartial ? indexesOf(options.first, csv.names) : [];
  let length = 0;

  const tableOf = (columns: CellColumn[]): Table =>
    buildTable(
      columns.map(({ name }) => name),
      columns.map(({ builder }) => builder),
      length,
      {
        schema: metadataOf({ [PARSE_WARNING]: csv.parseWarning }),
        fields: columns.map(({ metadata }) => metadata),
      },
    );

  const readAll = async (): Promise<CellColumn[]> => {
    const setup = {
      ...file,
      capacity: csv.maxRows,
      hasUnknownEncoding: text.encoding.isUnknown,
      hasHeader: true,
    };
    const columns = csv.names.map((name) => new CellColumn({ ...setup, name, declared: types.get(name) }));
    const indexes = new Map(columns.map((column, index) => [column, index]));
    const sendPartial = onDoubling(() => {
      const conventions = new Conventions(columns, csv.delimiter);
      const early = wanted.map((index) => columns[index]);
      if (early.every((column) => !column.needsRereading && !conventions.correctionFor(column)))
        options.onPartial?.(tableOf(early));
    });
    await readColumns(columns, csv.delimiter, async (pending) => {
      length = 0;
      for (const { rows, numbers, end } of csv.chunks()) {
        for (const column of pending) {
          if (column.needsRereading) continue;
          column.add({ start: length, cells: cellsOf(rows, indexes.get(column) as number), rows: numbers });
        }
        length += rows.length;
        if (wanted.length > 0 && pending === columns && end < bytes.length) sendPartial(length);
        await reportAndPause(options, end, bytes.length);
      }
    });
    return columns;
  };

  let columns = await readAll();
  const addsUp = (cell: string, index: number): boolean =>
    columns[index]?.kind === 'number' &&
    isSumOf(cell.trim(), columns[index].builder.finish(length).values.subarray(0, length));
  if (csv.total && !csv.total.some(addsUp)) {
    csv.keepsTotal = true;
    columns = await readAll();
  }
  warnOfCenturies(columns);
  // A separator at the end of each row makes no column.
  const width = Math.max(csv.namedColumns, columns.findLastIndex(({ isEmpty }) => !isEmpty) + 1);
  return tableOf(columns.slice(0, width));
}

function cellsOf(rows: string[][], index: number): (string | null)[] {
  const cells = new Array<string | null>(rows.length);
  for (let i = 0; i < rows.length; i++) cells[i] = rows[i][index]?.trim() || null;
  return cells;
}
