// Loads a whole Parquet file, but decodes only the columns that are in use. The others are deferred.
import { DataType, Dictionary, type Data, type Table } from 'apache-arrow';
import type { FileMetaData } from 'hyparquet';
import { nextTask } from '../../core/pace.js';
import { MAX_CATEGORIES } from '../../core/table/categories.js';
import { indexesOf } from '../../core/table/names.js';
import { joinBytes } from '../../core/util.js';
import { decodeFile } from '../decode-file.js';
import type { DecodeOptions } from '../decode-options.js';
import { unlessDamaged } from '../file-error.js';
import { checkLimit } from '../limits.js';
import { checkMemory } from '../memory.js';
import { piecesOf } from './columns.js';
import { deferredData } from './deferred.js';
import { checkEnd, excerptOf, parseFooter } from './footer.js';
import { dependsOnValues } from './leaves.js';
import { usesDictionary } from './pages.js';
import { tableOf } from './parquet.js';
import { columnsOf, leavesIn, type Leaf, type ParquetColumn } from './schema.js';

/** Fewer rows are decoded in no time. */
const MIN_DEFERRED_ROWS = 2 ** 16;
/** Text that comes this often on average is worth a dictionary. */
const MIN_REPEATS = 8;

const holdsBytes = (column: ParquetColumn): column is ParquetColumn & Leaf =>
  column.kind === 'leaf' &&
  (column.element.type === 'BYTE_ARRAY' || column.element.logical_type?.type === 'UUID');

/** Whether the pages' headers show that a column's values repeat. */
function repeats(bytes: Uint8Array, footer: FileMetaData, column: ParquetColumn): boolean {
  const pages = piecesOf(bytes, footer, column).flatMap(({ chunks: [chunk] }) => [
    chunk.dictionary ?? { count: 0 },
    ...chunk.pages.filter((page) => !usesDictionary(page)),
  ]);
  const mostDistinct = pages.reduce((sum, { count }) => sum + count, 0);
  return mostDistinct <= Math.max(MAX_CATEGORIES, Number(footer.num_rows) / MIN_REPEATS);
}

/** A worker numbers its dictionaries by itself, so their ids may be those of others in the same table. */
function withOwnId(data: Data): Data {
  const { type } = data;
  return DataType.isDictionary(type)
    ? data.clone(new Dictionary(type.dictionary, type.indices, null, type.isOrdered))
    : data;
}

/**
 * With `options.first`, the columns in use are those. Without it they are unknown, and only the costly ones are
 * deferred: lists, structs, and text or bytes that do not repeat.
 */
export async function loadParquet(bytes: Uint8Array, options: DecodeOptions): Promise<Table> {
  checkEnd(bytes, bytes.length);
  const footer = parseFooter(bytes);
  const length = Number(footer.num_rows);
  checkLimit('rows', length);
  const columns = unlessDamaged('Parquet', () => columnsOf(footer));
  const names = columns.map(({ name }) => name);
  const { first } = options;
  const wanted = new Set(indexesOf(first, names));
  /** A copy, since the bytes may be the user's own array, and since the rest of the file can then be collected. */
  const excerpt = (some: string[]): { footer: FileMetaData; bytes: Uint8Array } => {
    const { footer: own, ranges } = excerptOf(footer, some, footer.row_groups, bytes.length);
    checkMemory(ranges.reduce((sum, [start, end]) => sum + end - start, 0));
    return { footer: own, bytes: joinBytes(ranges.map(([start, end]) => bytes.subarray(start, end))) };
  };

  const arrays = new Map<string, Data>();
  for (const [i, column] of length >= MIN_DEFERRED_ROWS ? columns.entries() : []) {
    // Layers find a geometry without naming it. And a column's type must be known before it is decoded.
    if (wanted.has(i) || column.isGeometry || leavesIn(column).some((leaf) => dependsOnValues(leaf, column)))
      continue;
    const isUnique = holdsBytes(column) && !unlessDamaged('Parquet', () => repeats(bytes, footer, column));
    if (!first && column.kind === 'leaf' && !isUnique) continue;
    if (holdsBytes(column)) column.element.textForm = isUnique ? 'plain' : 'sorted';
    arrays.set(
      column.name,
      unlessDamaged('Parquet', () => deferredData({ column, ...excerpt([column.name]) })),
    );
    await nextTask(options.signal);
  }
  if (arrays.size === 0) return (await decodeFile('parquet', bytes, {}, { ...options, footer }))[0];

  const rest = names.filter((name) => !arrays.has(name));
  if (rest.length > 0) {
    const part = excerpt(rest);
    const { signal, onProgress, onPartial } = options;
    const [table] = await decodeFile(
      'parquet',
      part.bytes,
      {},
      { signal, onProgress, onPartial, first, footer: part.footer },
    );
    table.batches[0].data.children.forEach((data, i) => arrays.set(rest[i], withOwnId(data)));
  }
  return tableOf(
    footer,
    columns,
    names.map((name) => ({ finish: () => arrays.get(name) as Data })),
    length,
  );
}
