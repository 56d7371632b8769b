// A Parquet file, a row group at a time. Each is given to the usual reader as a small file of its own.
import { makeVector, type Field } from 'apache-arrow';
import {
  parquetMetadata,
  parquetSchema,
  type FileMetaData,
  type SchemaElement,
  type SchemaTree,
} from 'hyparquet';
import { floatsOf } from '../../core/table/arrow-column.js';
import { joinBytes, remember } from '../../core/util.js';
import { buildTable } from '../../core/table/arrow-builders.js';
import { decodeFile } from '../decode-file.js';
import { cutShort, unlessDamaged } from '../file-error.js';
import { checkLimit } from '../limits.js';
import { arrowFieldsOf } from './arrow-schema.js';
import { fieldMetadata, fileMetadata } from './metadata.js';
import { annotate, builderFor } from './types.js';
import { PARSERS } from './parquet.js';
import type { RowGroupFile, RangeReader } from '../ranges.js';

type Group = FileMetaData['row_groups'][number];

const flatten = ({ element, children }: SchemaTree): SchemaElement[] => [
  element,
  ...children.flatMap(flatten),
];

async function readFooter(file: RangeReader, signal?: AbortSignal): Promise<Uint8Array> {
  const end = await file.read(Math.max(file.size - 8, 0), file.size, signal);
  if (file.size < 12 || String.fromCharCode(...end.subarray(4)) !== 'PAR1')
    throw cutShort('the Parquet file has no footer');
  return file.read(
    file.size - 8 - new DataView(end.buffer, end.byteOffset).getUint32(0, true),
    file.size,
    signal,
  );
}

/** Only plain numbers and times. A decimal's statistics are rounded otherwise than its values. */
function statedRanges(
  column: SchemaTree | undefined,
  groups: Group[],
  original?: Field,
): ([number, number] | undefined)[] {
  const { name, type = '', converted_type: converted, repetition_type: repetition } = column?.element ?? {};
  if (
    !column ||
    !/^(INT32|INT64|FLOAT|DOUBLE)$/.test(type) ||
    converted === 'DECIMAL' ||
    repetition === 'REPEATED'
  )
    return [];
  const stated = groups.map(
    ({ columns }) =>
      columns.find(({ meta_data: meta }) => meta?.path_in_schema[0] === name)?.meta_data?.statistics,
  );
  const builder = builderFor(column, 2 * groups.length, new Map(), original);
  const kind = type === 'INT64' ? 'bigint' : 'number';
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
  const footer = await readFooter(file, signal);
  const { metadata, columns, groups, empty, originals } = unlessDamaged('Parquet', () => {
    const metadata = parquetMetadata(footer, { geoparquet: false, parsers: PARSERS });
    metadata.schema.forEach(annotate);
    const { children } = parquetSchema(metadata);
    checkLimit('columns', children.length);
    const groups = metadata.row_groups.filter(({ num_rows: rows }) => Number(rows) !== 0);
    if (
      groups.reduce((sum, { num_rows: rows }) => sum + Math.abs(Number(rows)), 0) !==
      Number(metadata.num_rows)
    )
      throw new Error('its row groups do not add up to its rows');
    const names = children.map(({ element }) => element.name);
    const originals = arrowFieldsOf(metadata);
    const described = fileMetadata(metadata);
    return {
      originals,
      metadata,
      columns: children,
      groups,
      empty: buildTable(
        names,
        children.map((column, i) => builderFor(column, 0, described, originals.get(names[i]))),
        0,
        {
          schema: described,
          fields: children.map(({ element }) =>
            fieldMetadata(element, described, originals.get(element.name)),
          ),
        },
      ),
    };
  });
  const ranges = new Map<string, ReturnType<typeof statedRanges>>();
  return {
    empty,
    lengths: groups.map(({ num_rows: rows }) => Number(rows)),
    rangesOf: (name) =>
      remember(ranges, name, () =>
        statedRanges(
          columns.find(({ element }) => element.name === name),
          groups,
          originals.get(name),
        ),
      ),
    async read(index, names, readSignal) {
      const group = groups[index];
      const wanted = columns.filter(({ element }) => names.includes(element.name));
      let offset = 4n;
      const chunks = group.columns.flatMap(({ meta_data: meta }) => {
        if (!meta || !names.includes(meta.path_in_schema[0])) return [];
        const start = meta.dictionary_page_offset || meta.data_page_offset;
        const moved = {
          ...meta,
          statistics: undefined,
          dictionary_page_offset: undefined,
          data_page_offset: offset,
        };
        offset += meta.total_compressed_size;
        return {
          meta_data: moved,
          file_offset: 0n,
          start: Number(start),
          end: Number(start + meta.total_compressed_size),
        };
      });
      const bytes = await Promise.all(chunks.map(({ start, end }) => file.read(start, end, readSignal)));
      const footer: FileMetaData = {
        ...metadata,
        num_rows: group.num_rows,
        schema: [{ ...metadata.schema[0], num_children: wanted.length }, ...wanted.flatMap(flatten)],
        row_groups: [{ ...group, columns: chunks }],
      };
      return (
        await decodeFile(
          'parquet',
          joinBytes([new Uint8Array(4), ...bytes]),
          {},
          { signal: readSignal, footer },
        )
      )[0];
    },
  };
}
