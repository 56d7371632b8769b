import type { Table } from 'apache-arrow';
import type { FileMetaData } from 'hyparquet';
import { buildTable, type ColumnBuilder } from '../../core/table/arrow-builders.js';
import type { DecodeOptions } from '../decode-options.js';
import { onDoubling } from '../doubling.js';
import { unlessDamaged } from '../file-error.js';
import { checkLimit, checkTableBytes } from '../limits.js';
import { indexesOf } from '../../core/table/names.js';
import { reportAndPause } from '../source.js';
import { loadQuickerCodecs } from './codecs.js';
import { ColumnReader, piecesOf, type Piece } from './columns.js';
import { holdsNumbers, NUMBER_ARRAYS } from './encodings.js';
import { checkEnd, parseFooter } from './footer.js';
import { fileMetadata } from './metadata.js';
import { columnsOf, leavesIn, type ParquetColumn } from './schema.js';

/** A table of columns of the file that `footer` describes. */
export function tableOf(
  footer: FileMetaData,
  columns: ParquetColumn[],
  builders: Pick<ColumnBuilder, 'finish'>[],
  length: number,
): Table {
  const metadata = { schema: fileMetadata(footer), fields: columns.map((column) => column.metadata) };
  const names = columns.map(({ name }) => name);
  return unlessDamaged('Parquet', () => buildTable(names, builders, length, metadata));
}

/** About what a column takes in memory. Text that is repeated takes less. */
export function bytesOf(column: ParquetColumn, pieces: Piece[]): number {
  const widths = leavesIn(column).map(({ element: { type } }) => {
    if (type === 'BOOLEAN') return 1 / 8;
    return holdsNumbers(type) ? NUMBER_ARRAYS[type].BYTES_PER_ELEMENT : 4;
  });
  const sizes = pieces.flatMap(({ chunks }) =>
    chunks.map(({ count, expandedBytes }, i) => Math.max(count * widths[i], expandedBytes)),
  );
  return sizes.reduce((sum, size) => sum + size, 0);
}

/** Decodes every column. */
export async function readParquet(bytes: Uint8Array, options: DecodeOptions): Promise<Table> {
  if (!options.footer) checkEnd(bytes, bytes.length);
  const footer = options.footer ?? parseFooter(bytes);
  const length = Number(footer.num_rows);
  checkLimit('rows', length);
  await loadQuickerCodecs(footer);
  const { columns, pieces, readers } = unlessDamaged('Parquet', () => {
    const columns = columnsOf(footer);
    const pieces = columns.map((column) => piecesOf(bytes, footer, column));
    checkTableBytes(columns.reduce((sum, column, i) => sum + bytesOf(column, pieces[i]), 0));
    return { columns, pieces, readers: columns.map((column, i) => new ColumnReader(column, pieces[i])) };
  });

  let decoded = 0;
  const decodeColumns = async (
    indexes: number[],
    onRows?: (rows: number, isLast: boolean) => void,
  ): Promise<void> => {
    let rows = 0;
    for (const [group, { num_rows: added }] of footer.row_groups.entries()) {
      for (const i of indexes) {
        unlessDamaged('Parquet', () => readers[i].read(pieces[i][group]));
        await reportAndPause(options, (decoded += Number(added)), length * columns.length);
      }
      rows += Number(added);
      // The whole table follows at once, unless other columns are still to come.
      if (rows < length || indexes.length < columns.length) onRows?.(rows, rows === length);
    }
  };

  const early = indexesOf(
    options.onPartial && options.first,
    columns.map(({ name }) => name),
  );
  if (early.length > 0) {
    const pick = <T>(all: T[]): T[] => early.map((i) => all[i]);
    await decodeColumns(
      early,
      onDoubling((rows) => options.onPartial?.(tableOf(footer, pick(columns), pick(readers), rows))),
    );
  }
  await decodeColumns([...columns.keys()].filter((i) => !early.includes(i)));
  return tableOf(footer, columns, readers, length);
}
