import type { Table } from 'apache-arrow';
import { PixelfoldError, quote, suggest } from '../../errors.js';
import { readSource, type Source, type TaskOptions } from './source.js';

// Each reader is a separate download, made when its format is first met.
const READERS = {
  arrow: async () => (await import('./arrow.js')).readArrow,
  parquet: async () => (await import('./parquet.js')).readParquet,
  csv: async () => (await import('./csv.js')).readCsv,
};

export interface LoadOptions extends TaskOptions {
  /** By default the format is told from the file's first bytes, never from its name. */
  format?: keyof typeof READERS;
}

/** Reads an Arrow IPC, Parquet or CSV file into an Arrow table. */
export async function loadTable(source: Source, options: LoadOptions = {}): Promise<Table> {
  const { format } = options;
  if (format !== undefined && !Object.hasOwn(READERS, format)) {
    throw new PixelfoldError(
      'invalid-option',
      `loadTable: no format ${quote(format)}. ${suggest(format, Object.keys(READERS))}`,
    );
  }
  return readSource('loadTable', source, options, (bytes) => readTable(bytes, options));
}

export async function readTable(bytes: Uint8Array, options: LoadOptions): Promise<Table> {
  if (bytes.length === 0) throw new Error('it is empty.');
  const read = await READERS[options.format ?? detectFormat(bytes)]();
  return read(bytes, options);
}

function detectFormat(bytes: Uint8Array): keyof typeof READERS {
  const start = String.fromCharCode(...bytes.subarray(0, 6));
  // Parquet's first page header follows the magic, and is no printable text.
  if (start.startsWith('PAR1') && (bytes[4] < 0x20 || bytes[5] < 0x20)) return 'parquet';
  if (start === 'ARROW1' || start.startsWith('\xff\xff\xff\xff')) return 'arrow';
  if (start.startsWith('PK\x03\x04'))
    throw new Error('it is a zip archive or a workbook. Save the table as CSV.');
  return 'csv';
}
