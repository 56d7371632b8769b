// A Parquet file, a row group at a time. Each is given to the usual reader as a small file of its own.
import { makeVector } from 'apache-arrow';
import { floatsOf } from '../../core/table/arrow-column.js';
import { fixedWidthBuilder } from '../../core/table/arrow-builders.js';
import { joinBytes, remember } from '../../core/util.js';
import { decodeFile } from '../decode-file.js';
import { unlessDamaged } from '../file-error.js';
import type { RowGroupFile, RangeReader } from '../ranges.js';
import { valueTypeOf } from './arrow-schema.js';
import { ColumnReader } from './columns.js';
import { holdsNumbers } from './encodings.js';
import { checkEnd, excerptOf, parseFooter, type RowGroup } from './footer.js';
import { tableOf } from './parquet.js';
import { columnsOf, type ParquetColumn } from './schema.js';
import { leafType } from './types.js';

async function readFooter(file: RangeReader, signal?: AbortSignal): Promise<Uint8Array> {
  const end = await file.read(Math.max(file.size - 8, 0), file.size, signal);
  checkEnd(end, file.size);
  return file.read(
    file.size - 8 - new DataView(end.buffer, end.byteOffset).getUint32(0, true),
    file.size,
    signal,
  );
}

/** Only plain numbers and times. A decimal's statistics are rounded otherwise than its values. */
function statedRanges(
  column: ParquetColumn | undefined,
  groups: RowGroup[],
): ([number, number] | undefined)[] {
  if (column?.kind !== 'leaf') return [];
  const { element, name, original } = column;
  if (!holdsNumbers(element.type) || element.converted_type === 'DECIMAL') return [];
  const stated = groups.map(
    ({ columns }) =>
      columns.find(({ meta_data: meta }) => meta?.path_in_schema[0] === name)?.meta_data?.statistics,
  );
  const builder = fixedWidthBuilder(leafType(element, valueTypeOf(original)), 2 * groups.length);
  const kind = element.type === 'INT64' ? 'bigint' : 'number';
  builder.set(
    0,
    stated.flatMap((each) =>
      [each?.min_value, each?.max_value].map((end) => (typeof end === kind ? end : null)),
    ),
  );
  const ends = floatsOf(makeVector(builder.finish(2 * groups.length)));
  return groups.map(({ num_rows: rows }, i) => {
    if (ends[2 * i] <= ends[2 * i + 1]) return [ends[2 * i], ends[2 * i + 1]];
    return stated[i]?.null_count === rows ? [Infinity, -Infinity] : undefined;
  });
}

export async function openParquet(file: RangeReader, signal?: AbortSignal): Promise<RowGroupFile> {
  const footer = parseFooter(await readFooter(file, signal));
  const groups = footer.row_groups;
  const columns = unlessDamaged('Parquet', () => columnsOf(footer));
  const readers = unlessDamaged('Parquet', () => columns.map((column) => new ColumnReader(column, [])));
  const ranges = new Map<string, ReturnType<typeof statedRanges>>();
  return {
    empty: tableOf(footer, columns, readers, 0),
    lengths: groups.map(({ num_rows: rows }) => Number(rows)),
    rangesOf: (name) =>
      remember(ranges, name, () =>
        statedRanges(
          columns.find((column) => column.name === name),
          groups,
        ),
      ),
    async read(index, names, readSignal) {
      const excerpt = excerptOf(footer, names, [groups[index]], file.size);
      const parts = await Promise.all(
        excerpt.ranges.map(([start, end]) => file.read(start, end, readSignal)),
      );
      const [table] = await decodeFile(
        'parquet',
        parts.length === 1 ? parts[0] : joinBytes(parts),
        {},
        { signal: readSignal, footer: excerpt.footer },
      );
      return table;
    },
  };
}
