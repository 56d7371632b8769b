import type { Table } from 'apache-arrow';
import { PixelfoldError, quote, suggest } from '../../errors.js';
import { decodeFile } from './decode-file.js';
import type { DecodeOptions } from './decoders.js';
import { readSource, type Source, type TaskOptions } from './source.js';

const FORMATS = ['arrow', 'parquet', 'csv'] as const;
type TableFormat = (typeof FORMATS)[number];

export interface LoadOptions extends TaskOptions {
  /** By default the format is told from the file's first bytes, never from its name. */
  format?: TableFormat;
}

/** Reads an Arrow IPC, Parquet or CSV file into an Arrow table. */
export async function loadTable(source: Source, options: LoadOptions = {}): Promise<Table> {
  const { format } = options;
  if (format !== undefined && !FORMATS.includes(format)) {
    throw new PixelfoldError(
      'invalid-option',
      `loadTable: no format ${quote(format)}. ${suggest(format, FORMATS)}`,
    );
  }
  return readSource('loadTable', source, options, (bytes) => readTable(bytes, options));
}

export async function readTable(bytes: Uint8Array, options: LoadOptions & DecodeOptions): Promise<Table> {
  if (bytes.length === 0) throw new Error('it is empty.');
  const format = options.format ?? detectFormat(bytes);
  // Arrow's buffers are used where they lie, so a worker would only add a copy.
  if (format === 'arrow') return (await import('./arrow.js')).readArrow(bytes, options);
  return (await decodeFile(format, bytes, options))[0];
}

function detectFormat(bytes: Uint8Array): TableFormat {
  const start = String.fromCharCode(...bytes.subarray(0, 6));
  // Parquet's first page header follows the magic, and is no printable text.
  if (start.startsWith('PAR1') && (bytes[4] < 0x20 || bytes[5] < 0x20)) return 'parquet';
  if (start === 'ARROW1' || start.startsWith('\xff\xff\xff\xff')) return 'arrow';
  if (start.startsWith('PK\x03\x04'))
    throw new Error('it is a zip archive or a workbook. Save the table as CSV.');
  return 'csv';
}
