import type { Table } from 'apache-arrow';
import { loadPart } from '../core/on-demand.js';
import type { DecodeOptions } from './decode-options.js';
import { decode, type Format } from './decoders.js';
import type { FileOptions } from './file-options.js';

/** A smaller file is decoded sooner than a worker starts. */
const WORKER_BYTES = 2 ** 18;

/** In a worker where that is possible and worth it; otherwise here, in slices. */
export async function decodeFile(
  format: Format,
  bytes: Uint8Array,
  file: FileOptions,
  options: DecodeOptions,
): Promise<Table[]> {
  const inWorker = bytes.length >= WORKER_BYTES && typeof Worker !== 'undefined';
  const tables = inWorker
    ? await (await loadPart(() => import('./in-worker.js'))).decodeInWorker(format, bytes, file, options)
    : undefined;
  return tables ?? decode(format, bytes, file, options);
}
