// The formats that take real work to decode. Each decoder is a separate download, made when it is first needed.
import type { Table } from 'apache-arrow';
import { loadPart } from '../core/on-demand.js';
import type { DecodeOptions } from './decode-options.js';
import type { FileOptions } from './file-options.js';

export type Format = 'parquet' | 'csv' | 'json' | '3dm';

/** Gives one table, or for a mesh two: its vertices and its triangles. */
export async function decode(
  format: Format,
  bytes: Uint8Array,
  file: FileOptions,
  options: DecodeOptions,
): Promise<Table[]> {
  switch (format) {
    case '3dm':
      return (await loadPart(() => import('./mesh/3dm.js'))).read3dm(bytes, options);
    case 'csv':
      return [await (await loadPart(() => import('./csv/csv.js'))).readCsv(bytes, file, options)];
    case 'json':
      return [await (await loadPart(() => import('./json/json.js'))).readJsonTable(bytes, file, options)];
    case 'parquet':
      return [await (await loadPart(() => import('./parquet/parquet.js'))).readParquet(bytes, options)];
  }
}
