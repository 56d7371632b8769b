import { loadPart } from '../../core/on-demand.js';
import { joinBytes } from '../../core/util.js';
import { gunzip, isGzip } from './gzip.js';

/** It starts with an entry, or with the end of its empty list of them. */
export const isZip = (bytes: Uint8Array): boolean =>
  ['PK\x03\x04', 'PK\x05\x06'].includes(String.fromCharCode(...bytes.subarray(0, 4)));

/** What a gzip file holds, or a zip of one file. Anything else stays as it is. Only one layer is taken off. */
export async function unpackFile(bytes: Uint8Array, signal?: AbortSignal): Promise<Uint8Array> {
  if (isGzip(bytes)) return joinBytes(await gunzip(bytes, signal));
  if (!isZip(bytes)) return bytes;
  const { unzipOnlyFile } = await loadPart(() => import('./zip.js'));
  return (await unzipOnlyFile(bytes, signal)) ?? bytes;
}
