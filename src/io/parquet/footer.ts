// A Parquet file's footer: reading it, and cutting it down to some columns of some row groups.
import { parquetMetadata, parquetSchema, type ColumnMetaData, type FileMetaData } from 'hyparquet';
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { quote } from '../../core/errors.js';
import type { TextForm } from '../../core/table/arrow-builders.js';
import { validText } from '../../core/table/printable.js';
import { cutShort, FileError, unlessDamaged } from '../file-error.js';
import { checkLimit } from '../limits.js';

export type RowGroup = FileMetaData['row_groups'][number];

/** With what has been settled for the whole file, so that every part of it is read as the same type. */
export type Element = SchemaElement & { textForm?: TextForm; isBinary?: boolean };

/** For a file that may be sound. */
export const unsupported = (what: string): FileError =>
  new FileError('bad-file', `${what}, which is not read here.`);

const keep = <T>(value: T): T => value;

/** Statistics stay as they are stored. hyparquet would make Dates, which drop what is below a millisecond. */
const PARSERS = {
  timestampFromMilliseconds: keep,
  timestampFromMicroseconds: keep,
  timestampFromNanoseconds: keep,
  dateFromDays: keep,
  stringFromBytes: keep,
};

export const leavesOf = (tree: SchemaTree): SchemaTree[] =>
  tree.children.length > 0 ? tree.children.flatMap(leavesOf) : [tree];

export const elementsOf = ({ element, children }: SchemaTree): SchemaElement[] => [
  element,
  ...children.flatMap(elementsOf),
];

/** `end` is the end of a file of `size` bytes. */
export function checkEnd(end: Uint8Array, size: number): void {
  const magic = String.fromCharCode(...end.subarray(-4));
  if (magic === 'PARE') throw new FileError('bad-file', 'it is an encrypted Parquet file.');
  if (size < 12 || magic !== 'PAR1') throw cutShort('the Parquet file has no footer');
}

/** `end` is the end of the file, with all of the footer. Empty row groups are left out. */
export function parseFooter(end: Uint8Array): FileMetaData {
  return unlessDamaged('Parquet', () => {
    const footer = parquetMetadata(end, { geoparquet: false, parsers: PARSERS });
    footer.schema.forEach(annotate);
    const columns = parquetSchema(footer).children;
    checkLimit('columns', columns.length);
    const groups = footer.row_groups.filter(({ num_rows: rows }) => Number(rows) !== 0);
    const rows = groups.reduce((sum, group) => sum + Math.abs(Number(group.num_rows)), 0);
    // Some writers leave the total at zero.
    if (Number(footer.num_rows) !== 0 && Number(footer.num_rows) !== rows) {
      checkLimit('rows', Number(footer.num_rows));
      throw new Error('its row groups do not add up to its rows');
    }
    const leaves = columns.flatMap((column) => leavesOf(column).map((leaf) => ({ column, leaf })));
    if (groups.some((group) => group.columns.length !== leaves.length))
      throw new Error('a row group lacks a column');
    const renamed = renameRepeats(columns);
    leaves.forEach(({ column, leaf }, i) => {
      const chunks = groups.flatMap((group) => group.columns[i].meta_data ?? []);
      if (renamed.has(column)) for (const chunk of chunks) chunk.path_in_schema[0] = column.element.name;
      if (chunks.some(({ path_in_schema: [name] }) => name !== column.element.name))
        throw new Error('a row group lacks a column');
      if (leaf.element.type === 'BYTE_ARRAY' && chunks.some(statesBinary))
        (leaf.element as Element).isBinary = true;
    });
    return { ...footer, num_rows: BigInt(rows), row_groups: groups };
  });
}

/** Some writers give only the newer of a type's two annotations. */
function annotate(element: SchemaElement): void {
  const { logical_type: logical } = element;
  if (logical?.type === 'DECIMAL')
    Object.assign(element, { converted_type: 'DECIMAL', scale: logical.scale, precision: logical.precision });
  else if (logical?.type === 'LIST' || logical?.type === 'MAP') element.converted_type = logical.type;
}

/** A second column called `a` becomes `a 2`, as in CSV. */
function renameRepeats(columns: SchemaTree[]): Set<SchemaTree> {
  const given = new Set(columns.map(({ element }) => element.name));
  const counts = new Map<string, number>();
  const renamed = new Set<SchemaTree>();
  for (const column of columns) {
    const { name } = column.element;
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && given.has(`${name} ${count}`)) count++;
    counts.set(name, count);
    if (count === 1) continue;
    column.element.name = `${name} ${count}`;
    renamed.add(column);
  }
  return renamed;
}

const statesBinary = ({ statistics }: ColumnMetaData): boolean =>
  [statistics?.min_value, statistics?.max_value].some(
    (value) => value instanceof Uint8Array && validText(value) === undefined,
  );

/** The chunks of some columns in a row group. */
export function chunksOf(group: RowGroup, names: ReadonlySet<string>): ColumnMetaData[] {
  return group.columns.flatMap(({ meta_data: meta, crypto_metadata: cipher, file_path: path }) => {
    if (meta && !names.has(meta.path_in_schema[0])) return [];
    const column = meta ? `its column ${quote(meta.path_in_schema[0])}` : 'one of its columns';
    if (cipher) throw new FileError('bad-file', `${column} is encrypted.`);
    if (path) throw unsupported(`${column} lies in another file, ${quote(path)}`);
    if (!meta) throw new Error('a column has no description');
    return meta;
  });
}

export const startOf = (meta: ColumnMetaData): number =>
  Number(meta.dictionary_page_offset || meta.data_page_offset);

/** Before version 1.2.9, parquet-mr left the header of a dictionary out of a chunk's size. */
export const slackOf = ({ created_by: writer = '' }: FileMetaData): number =>
  /^parquet-mr( version (0\.|1\.[01]\.|1\.2\.[0-8]\b)|$)/.test(writer) ? 100 : 0;

/** Some chunks of a file, as a file of their own. Its bytes are those of `ranges`, joined. */
export interface Excerpt {
  footer: FileMetaData;
  ranges: [start: number, end: number][];
}

/** `size` is that of the whole file. */
export function excerptOf(footer: FileMetaData, names: string[], groups: RowGroup[], size: number): Excerpt {
  const wanted = new Set(names);
  const columns = parquetSchema(footer).children.filter(({ element }) => wanted.has(element.name));
  const ranges: Excerpt['ranges'] = [];
  let length = 0;
  const move = (meta: ColumnMetaData): RowGroup['columns'][number] => {
    const start = startOf(meta);
    const stated = start + Number(meta.total_compressed_size);
    if (!(start >= 0 && stated >= start && stated <= size)) throw new Error('a column lies outside the file');
    const end = Math.min(stated + slackOf(footer), size);
    const last = ranges.at(-1);
    if (last?.[1] === start) last[1] = end;
    else ranges.push([start, end]);
    const place = { dictionary_page_offset: undefined, data_page_offset: BigInt(length) };
    length += end - start;
    return { file_offset: 0n, meta_data: { ...meta, ...place, statistics: undefined } };
  };
  const moved = unlessDamaged('Parquet', () =>
    groups.map((group) => ({ ...group, columns: chunksOf(group, wanted).map(move) })),
  );
  return {
    ranges,
    footer: {
      ...footer,
      num_rows: groups.reduce((sum, group) => sum + group.num_rows, 0n),
      schema: [{ ...footer.schema[0], num_children: columns.length }, ...columns.flatMap(elementsOf)],
      row_groups: moved,
    },
  };
}
