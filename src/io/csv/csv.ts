import type { Table } from 'apache-arrow';
import { quote } from '../../core/errors.js';
import { buildTable } from '../../core/table/arrow-builders.js';
import { CellColumn } from '../text/cell-column.js';
import {
  Conventions,
  declaredTypes,
  dependsOnOthers,
  readColumns,
  warnOfCenturies,
} from '../text/conventions.js';
import { isSumOf } from './footer.js';
import { CsvText, type Chunk } from './text.js';
import type { DecodeOptions } from '../decode-options.js';
import { onDoubling } from '../doubling.js';
import { PARSE_WARNING, metadataOf } from '../../core/table/metadata.js';
import type { FileOptions } from '../file-options.js';
import { indexesOf, matchingNames } from '../../core/table/names.js';
import { checkTableSize } from '../limits.js';
import { reportAndPause } from '../source.js';
import { TextFile } from '../text/text.js';

export async function readCsv(bytes: Uint8Array, file: FileOptions, options: DecodeOptions): Promise<Table> {
  const text = new TextFile(bytes, file.encoding);
  const csv = new CsvText(text, file);
  const types = declaredTypes(csv.names, file);
  const early = new Set(options.onPartial ? indexesOf(options.first, csv.names) : []);
  const setup = {
    ...file,
    capacity: csv.maxRows,
    hasUnknownEncoding: text.encoding.isUnknown,
    hasHeader: true,
  };
  const all = [...csv.names.keys()];
  const kept = keptColumns(csv.names, options.only) ?? all;
  checkTableSize(csv.maxRows - 1, kept.length);
  /** By index in the file. */
  const columns = new Map<number, CellColumn>();
  const columnsAt = (indexes: Iterable<number>): CellColumn[] =>
    [...indexes].flatMap((index) => columns.get(index) ?? []);
  let length = 0;

  const tableOf = (some: CellColumn[]): Table =>
    buildTable(
      some.map(({ name }) => name),
      some.map(({ builder }) => builder),
      length,
      {
        schema: metadataOf({ [PARSE_WARNING]: csv.parseWarning }),
        fields: some.map(({ metadata }) => metadata),
      },
    );

  const sendPartial = onDoubling(() => {
    const conventions = new Conventions([...columns.values()], csv.delimiter);
    const some = columnsAt(early);
    if (some.every((column) => !column.needsRereading && !conventions.correctionFor(column)))
      options.onPartial?.(tableOf(some));
  });

  /** Gives every row to some columns. Text that is not kept shows no convention, so it is passed over. */
  const pass = async (pending: CellColumn[]): Promise<void> => {
    const wanted = new Set(pending);
    const reading = [...columns].filter(([, column]) => wanted.has(column));
    const isKept = new Set(kept);
    const isFirstPass = length === 0;
    length = 0;
    for (const chunk of csv.chunks()) {
      for (const [index, column] of reading)
        if (!column.needsRereading && (isKept.has(index) || column.kind !== 'text'))
          addCells(column, length, chunk, index);
      length += chunk.numbers.length;
      if (early.size > 0 && isFirstPass && chunk.end < bytes.length) sendPartial(length);
      await reportAndPause(options, chunk.end, bytes.length);
    }
  };

  const open = (indexes: number[]): CellColumn[] => {
    for (const index of indexes) {
      const name = csv.names[index];
      columns.set(index, new CellColumn({ ...setup, name, declared: types.get(name) }));
    }
    return columnsAt(indexes);
  };

  // The other columns are read only if they may change the result.
  const readAll = (): Promise<void> => {
    columns.clear();
    return readColumns(open(kept), csv.delimiter, pass, () => {
      const needsOthers =
        csv.total || columnsAt(kept).some((column) => dependsOnOthers(column, csv.delimiter));
      return needsOthers ? open(all.filter((index) => !columns.has(index))) : [];
    });
  };

  await readAll();
  const addsUp = (cell: string, index: number): boolean => {
    const column = columns.get(index);
    return (
      column?.kind === 'number' &&
      isSumOf(cell.trim(), column.builder.finish(length).values.subarray(0, length))
    );
  };
  if (csv.total && !csv.total.some(addsUp)) {
    csv.keepsTotal = true;
    await readAll();
  }
  // A separator at the end of each row makes no column.
  const last = kept.findLastIndex((index) => index < csv.namedColumns || !columns.get(index)?.isEmpty);
  const result = columnsAt(kept.slice(0, last + 1));
  warnOfCenturies(result);
  if (csv.guessedRowNames)
    console.warn(
      `Pixelfold: each row has one cell more than the header, so ${quote(csv.names[1])} was taken to name the second. ` +
        'That is how R writes row names. If it is wrong, give the header a name for every cell.',
    );
  return tableOf(result);
}

/** Undefined for all. If a name is wrong, the error must be able to suggest any other. */
function keptColumns(names: string[], only: string[] = []): number[] | undefined {
  const areKnown = only.length > 0 && only.every((name) => matchingNames(name, names).length > 0);
  return areKnown ? indexesOf(only, names) : undefined;
}

function addCells(column: CellColumn, start: number, { rows, numbers }: Chunk, index: number): void {
  const isSplit = Array.isArray(rows);
  if (!isSplit && column.kind === 'number' && column.addNumbers(start, rows.spansOf(index))) return;
  const cells = new Array<string | null>(rows.length);
  for (let i = 0; i < rows.length; i++)
    cells[i] = isSplit ? rows[i][index]?.trim() || null : rows.cellAt(i, index);
  column.add({ start, cells, rows: numbers });
}
