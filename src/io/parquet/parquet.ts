import type { Table } from 'apache-arrow';
import { parquetMetadata, parquetRead, parquetSchema, type FileMetaData, type SchemaTree } from 'hyparquet';
import { remember } from '../../core/util.js';
import { buildTable } from '../../core/table/arrow-builders.js';
import type { DecodeOptions } from '../decode-options.js';
import { onDoubling } from '../doubling.js';
import { asDamage, cutShort, unlessDamaged } from '../file-error.js';
import { checkLimit } from '../limits.js';
import { indexesOf } from '../../core/table/names.js';
import { arrowFieldsOf } from './arrow-schema.js';
import { canReadNumbers, numbersIn } from './numbers.js';
import { ColumnChunk, expandedPages } from './pages.js';
import { annotate, builderFor, bytesPerRow, isNested, isReadRaw } from './types.js';
import { fieldMetadata, fileMetadata } from './metadata.js';
import { reportAndPause } from '../source.js';

const keep = <T>(value: T): T => value;

// hyparquet's defaults make a Date of every timestamp, which is slow and drops what is below a millisecond.
export const PARSERS = {
  timestampFromMilliseconds: keep,
  timestampFromMicroseconds: keep,
  timestampFromNanoseconds: keep,
  dateFromDays: keep,
  geometryFromBytes: keep,
  geographyFromBytes: keep,
  jsonFromBytes: (bytes: Uint8Array) => bytes && new TextDecoder().decode(bytes),
};

interface Plan {
  metadata: FileMetaData;
  columns: SchemaTree[];
  length: number;
  /** Each row group's chunks, by column name. */
  groups: { rowStart: number; rowEnd: number; chunks: Map<string, ColumnChunk[]> }[];
}

export async function readParquet(bytes: Uint8Array, options: DecodeOptions): Promise<Table> {
  if (!options.footer && (bytes.length < 12 || String.fromCharCode(...bytes.subarray(-4)) !== 'PAR1'))
    throw cutShort('the Parquet file has no footer');
  const { metadata, columns, length, groups } = unlessDamaged('Parquet', () =>
    planFor(bytes, options.footer),
  );
  const file = {
    byteLength: bytes.length,
    slice: (start: number, end?: number) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
  const names = columns.map(({ element }) => element.name);
  const originals = arrowFieldsOf(metadata);
  const described = fileMetadata(metadata);
  const builders = columns.map((column, i) => builderFor(column, length, described, originals.get(names[i])));
  const fields = columns.map(({ element }) => fieldMetadata(element, described, originals.get(element.name)));
  const isRaw = columns.map(isReadRaw);
  // hyparquet would round a decimal to a float.
  const unmarked = new Set(columns.filter((_, i) => isRaw[i]).map(({ element }) => element));
  const schema = metadata.schema.map((element) =>
    unmarked.has(element) ? { ...element, converted_type: undefined, logical_type: undefined } : element,
  );

  const decodeChunk = async (
    { rowStart, rowEnd, chunks }: Plan['groups'][number],
    i: number,
  ): Promise<void> => {
    const [chunk] = chunks.get(names[i]) ?? [];
    const { setNumbers } = builders[i];
    if (setNumbers && canReadNumbers(chunk)) {
      for (const { rows, values, present } of numbersIn(chunk)) {
        setNumbers(rowStart, values, present);
        rowStart += rows;
      }
      return;
    }
    builders[i].declare?.(chunk.dictionaryLabels());
    const parts: { rowStart: number; columnData: ArrayLike<unknown> }[] = [];
    await parquetRead({
      file,
      metadata: { ...metadata, schema },
      utf8: !isRaw[i],
      rowStart,
      rowEnd,
      columns: [names[i]],
      compressors: expandedPages(chunks.get(names[i]) ?? []),
      parsers: PARSERS,
      onChunk: (part) => parts.push(part),
    });
    if (parts.reduce((sum, { columnData }) => sum + columnData.length, rowStart) !== rowEnd)
      throw new Error('a column does not have as many rows as its group');
    for (const part of parts) builders[i].set(part.rowStart, part.columnData);
  };

  let decoded = 0;
  const decodeColumns = async (
    indexes: number[],
    onGroup?: (rows: number, isLast: boolean) => void,
  ): Promise<void> => {
    for (const group of groups) {
      for (const i of indexes) {
        await decodeChunk(group, i).catch((error: unknown) => Promise.reject(asDamage('Parquet', error)));
        decoded += group.rowEnd - group.rowStart;
        await reportAndPause(options, decoded, length * names.length);
      }
      onGroup?.(group.rowEnd, group.rowEnd === length && indexes.length < names.length);
    }
  };

  const wanted = indexesOf(options.first, names);
  // A nested column is built anew each time that it is finished, which costs more than a preview is worth.
  const early = options.onPartial && !wanted.some((i) => isNested(columns[i])) ? wanted : [];
  if (early.length > 0) {
    const pick = <T>(all: T[]): T[] => early.map((i) => all[i]);
    await decodeColumns(
      early,
      onDoubling((rows) =>
        options.onPartial?.(
          buildTable(pick(names), pick(builders), rows, { schema: described, fields: pick(fields) }),
        ),
      ),
    );
  }
  await decodeColumns([...names.keys()].filter((i) => !early.includes(i)));
  return unlessDamaged('Parquet', () => buildTable(names, builders, length, { schema: described, fields }));
}

/** Reads the footer and the pages' headers, and refuses a file whose sizes disagree or are too large. */
function planFor(bytes: Uint8Array, metadata = parquetMetadata(bytes, { geoparquet: false })): Plan {
  metadata.schema.forEach(annotate);
  const schema = parquetSchema(metadata);
  const columns = schema.children;
  const length = Number(metadata.num_rows);
  checkLimit('columns', columns.length);
  checkLimit('rows', length);
  checkLimit('tableBytes', length * columns.reduce((sum, column) => sum + bytesPerRow(column), 0));

  let rowEnd = 0;
  let expandedBytes = 0;
  const groups = metadata.row_groups
    .filter(({ num_rows }) => Number(num_rows) !== 0)
    .map((group) => {
      const rows = Number(group.num_rows);
      const chunks = new Map<string, ColumnChunk[]>();
      for (const { meta_data: meta } of group.columns) {
        if (!meta) throw new Error('a column has no description');
        const chunk = new ColumnChunk(bytes, meta, schema, rows);
        expandedBytes += chunk.expandedBytes;
        checkLimit('tableBytes', expandedBytes);
        remember(chunks, meta.path_in_schema[0], () => []).push(chunk);
      }
      if (chunks.size < columns.length) throw new Error('a row group lacks a column');
      const rowStart = rowEnd;
      rowEnd += rows;
      return { rowStart, rowEnd, chunks };
    });
  if (rowEnd !== length) throw new Error('its row groups do not add up to its rows');
  return { metadata, columns, length, groups };
}
