import {
  Reader,
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipReader,
  ZipWriter,
  type FileEntry,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { checkLimit } from '../limits.js';
import type { RangeReader } from '../ranges.js';

/** The platform's own deflate needs no worker and no WebAssembly, and so no change to a page's policy. */
const CODEC = { useWebWorkers: false, useCompressionStream: true };
/** No time of writing, so that the same content gives the same bytes. */
const UNDATED = { lastModDate: new Date(1980, 0, 1), extendedTimestamp: false };

export async function zip(
  files: Iterable<[name: string, bytes: Uint8Array]>,
): Promise<Uint8Array<ArrayBuffer>> {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { ...CODEC, ...UNDATED });
  for (const [name, bytes] of files) await writer.add(name, new Uint8ArrayReader(bytes));
  return writer.close();
}

export interface ZipEntry {
  size: number;
  read(signal?: AbortSignal): Promise<Uint8Array>;
}

/** Reads only the list of entries. */
export async function unzip(file: RangeReader): Promise<Map<string, ZipEntry>> {
  const reader = Object.assign(new Reader(file), {
    size: file.size,
    readUint8Array: (start: number, length: number) => file.read(start, Math.min(start + length, file.size)),
  });
  const entries = await new ZipReader(reader, { ...CODEC, checkSignature: true }).getEntries();
  const entryOf = (entry: FileEntry): ZipEntry => ({
    size: entry.uncompressedSize,
    async read(signal) {
      checkLimit('fileBytes', entry.uncompressedSize);
      return entry.getData(new Uint8ArrayWriter(), { signal });
    },
  });
  return new Map(
    entries.flatMap((entry) => (entry.directory ? [] : [[entry.filename, entryOf(entry)] as const])),
  );
}
