import type { Table } from 'apache-arrow';
import { decodeFile } from './decode-file.js';
import type { DecodeOptions } from './decoders.js';
import { checkFileOptions, type FileOptions } from './file-options.js';
import { formatOf } from './signatures.js';
import { readSource, type Source, type TaskOptions } from './source.js';

export interface LoadOptions extends TaskOptions, FileOptions {}

/** Reads an Arrow IPC, Parquet, CSV, JSON or JSON Lines file into an Arrow table. */
export async function loadTable(source: Source, options: LoadOptions = {}): Promise<Table> {
  const file = checkFileOptions(options, 'loadTable');
  return readSource('loadTable', source, options, (bytes) => readTable(bytes, file, options));
}

export async function readTable(
  bytes: Uint8Array,
  file: FileOptions,
  options: DecodeOptions,
): Promise<Table> {
  const format = formatOf(bytes, file);
  // Arrow's buffers are used where they lie, so a worker would only add a copy.
  if (format === 'arrow') return (await import('./arrow.js')).readArrow(bytes, options);
  return (await decodeFile(format === 'jsonl' ? 'json' : format, bytes, file, options))[0];
}
