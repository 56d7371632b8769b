// The formats that take real work to decode. Each decoder is a separate download, made when it is first needed.
import type { Table } from 'apache-arrow';
import type { FileMetaData } from 'hyparquet';
import { loadPart } from '../core/on-demand.js';
import type { TaskOptions } from '../core/task.js';
import type { FileOptions } from './file-options.js';

export interface DecodeOptions extends TaskOptions {
  /** Columns to decode before the others. Names that the file lacks are ignored. */
  first?: string[];
  /** Gets those columns of the rows so far, each time that the rows have doubled. */
  onPartial?: (table: Table) => void;
  /** For bytes that are only some chunks of a Parquet file: what describes them. */
  footer?: FileMetaData;
}

export type Format = 'parquet' | 'csv' | 'json' | '3dm';

/** A table gives one, and a mesh its vertices and its triangles. */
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
