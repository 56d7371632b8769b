import type { Table } from 'apache-arrow';
import { PixelfoldError, quote, suggest } from '../core/errors.js';
import { loadPart } from '../core/on-demand.js';
import type { TaskOptions } from '../core/task.js';
import { decodeFile } from './decode-file.js';
import type { DecodeOptions } from './decode-options.js';
import { checkFileOptions, FILE_OPTIONS, type FileOptions } from './file-options.js';
import { readIfShapefile, reprojected } from './geometry/load.js';
import { sidecarsOf } from './geometry/sidecars.js';
import { formatOf } from './signatures.js';
import { fetchAndDecode, type FileSource } from './source.js';

export interface LoadOptions extends TaskOptions, FileOptions {}

/** Reads an Arrow IPC, Parquet, CSV, JSON or JSON Lines file into an Arrow table, or a list of files into one. */
export async function loadTable(
  source: FileSource | readonly FileSource[],
  options: LoadOptions = {},
): Promise<Table> {
  const file = checkFileOptions(options, 'loadTable');
  const known = [...FILE_OPTIONS, 'signal', 'onProgress'];
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray !== undefined)
    throw new PixelfoldError(
      'invalid-option',
      `loadTable: has no option ${quote(stray)}. ${suggest(stray, known)}`,
    );
  return isList(source) ? loadFiles(source, file, options) : loadFile(source, file, options);
}

const isList = (source: unknown): source is readonly FileSource[] =>
  Array.isArray(source) && source.length > 0;

function loadFile(source: FileSource, file: FileOptions, options: DecodeOptions): Promise<Table> {
  const decoding = { ...options, readSidecar: sidecarsOf(source, options.signal) };
  return fetchAndDecode('loadTable', source, options, (bytes) => readTable(bytes, file, decoding));
}

/** One after another, so that the bytes of only one are held. */
export async function loadFiles(
  sources: readonly FileSource[],
  file: FileOptions,
  options: DecodeOptions,
): Promise<Table> {
  const tables: Table[] = [];
  for (const source of sources) tables.push(await loadFile(source, file, options));
  return (await loadPart(() => import('./join-tables.js'))).joinTables(tables, sources);
}

export async function readTable(
  bytes: Uint8Array,
  file: FileOptions,
  options: DecodeOptions,
): Promise<Table> {
  // A preview would be in the file's own CRS.
  const decoding = file.reproject ? { ...options, onPartial: undefined } : options;
  const table = (await readIfShapefile(bytes, file, options)) ?? (await readFormat(bytes, file, decoding));
  return reprojected(table, file);
}

async function readFormat(bytes: Uint8Array, file: FileOptions, options: DecodeOptions): Promise<Table> {
  const format = formatOf(bytes, file);
  // Arrow's buffers are used where they lie, so a worker would only add a copy.
  if (format === 'arrow') return (await loadPart(() => import('./arrow/arrow.js'))).readArrow(bytes, options);
  if (format === 'parquet')
    return (await loadPart(() => import('./parquet/load.js'))).loadParquet(bytes, options);
  return (await decodeFile(format === 'jsonl' ? 'json' : format, bytes, file, options))[0];
}
