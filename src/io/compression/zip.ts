import {
  Reader,
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipReader,
  ZipWriter,
  type FileEntry,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { quote, throwIfAborted } from '../../core/errors.js';
import { FileError, toFileError } from '../file-error.js';
import { checkExpansion, checkLimit, expandsTooMuch } from '../limits.js';
import type { RangeReader } from '../range-reader.js';

/** The platform's own deflate needs no worker and no WebAssembly, and so no change to a page's policy. */
const CODEC = { useWebWorkers: false, useCompressionStream: true };
/** No time of writing, so that the same content gives the same bytes. */
const UNDATED = { lastModDate: new Date(1980, 0, 1), extendedTimestamp: false };

const STORED = 0;
const DEFLATE = 8;
const OTHER_METHODS: Record<number, string> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'ZSTD',
  95: 'XZ',
};

/** What macOS and Windows add to a folder. */
const SYSTEM_FILE = /(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/;
/** What publishers put beside their data. */
const NOTE = /(^|\/)(read_?me|licen[cs]e|copying|citation)[^/]*$|\.(md|pdf|html?)$/i;

export async function zip(
  files: Iterable<[name: string, bytes: Uint8Array]>,
): Promise<Uint8Array<ArrayBuffer>> {
  const entries = [...files];
  const write = async (compressionMethod: number): Promise<Uint8Array<ArrayBuffer>> => {
    const writer = new ZipWriter(new Uint8ArrayWriter(), { ...CODEC, ...UNDATED, compressionMethod });
    for (const [name, bytes] of entries) await writer.add(name, new Uint8ArrayReader(bytes));
    return writer.close();
  };
  const packed = await write(DEFLATE);
  const size = entries.reduce((sum, [, bytes]) => sum + bytes.length, 0);
  // Whatever is written must open again.
  return expandsTooMuch(packed.length, size) ? write(STORED) : packed;
}

export interface ZipEntry {
  /** In bytes, unpacked. */
  size: number;
  read(signal?: AbortSignal): Promise<Uint8Array>;
}

function readerOf(file: RangeReader | Uint8Array): Reader<unknown> {
  if (file instanceof Uint8Array) return new Uint8ArrayReader(file);
  return Object.assign(new Reader(file), {
    size: file.size,
    readUint8Array: (start: number, length: number) => file.read(start, Math.min(start + length, file.size)),
  });
}

function checkSupported({ filename, encrypted, compressionMethod }: FileEntry): void {
  const refuse = (reason: string): never => {
    throw new FileError('bad-file', `its entry ${quote(filename)} ${reason}. Unpack it first.`);
  };
  if (encrypted) refuse('is encrypted');
  if (compressionMethod === STORED || compressionMethod === DEFLATE) return;
  const method = OTHER_METHODS[compressionMethod] ?? `method ${compressionMethod}`;
  refuse(`is compressed with ${method}, which is not supported`);
}

/**
 * Reads only the list of files, by path. Those that are then read count together against the limit on expansion, since
 * many entries may share the same bytes.
 */
export async function unzip(file: RangeReader | Uint8Array): Promise<Map<string, ZipEntry>> {
  const fileSize = file instanceof Uint8Array ? file.length : file.size;
  // Names are only ever keys here, so one that starts with a slash does no harm.
  const reader = new ZipReader(readerOf(file), {
    ...CODEC,
    checkSignature: true,
    filenameValidation: 'tolerant',
  });
  const entries = await reader.getEntries().catch((error: unknown) => {
    throw toFileError(error, 'bad-file', () => 'it is no zip file, or was cut short.');
  });
  const counted = new Set<FileEntry>();
  let expanded = 0;

  // The stated size may be false, but zip.js stops at the first byte beyond it.
  async function read(entry: FileEntry, signal?: AbortSignal): Promise<Uint8Array> {
    checkSupported(entry);
    checkLimit('fileBytes', entry.uncompressedSize);
    if (!counted.has(entry)) {
      checkExpansion(fileSize, expanded + entry.uncompressedSize);
      expanded += entry.uncompressedSize;
      counted.add(entry);
    }
    return entry.getData(new Uint8ArrayWriter(), { signal }).catch((error: unknown) => {
      throwIfAborted(signal);
      throw toFileError(error, 'bad-file', () => `its entry ${quote(entry.filename)} is damaged.`);
    });
  }

  const files = new Map<string, ZipEntry>();
  for (const entry of entries) {
    if (entry.directory || SYSTEM_FILE.test(entry.filename)) continue;
    files.set(entry.filename, { size: entry.uncompressedSize, read: (signal) => read(entry, signal) });
  }
  return files;
}

/** The one file in a zip, beside any notes. Undefined if there are several, which may be the parts of one format. */
export async function unzipOnlyFile(
  bytes: Uint8Array,
  signal?: AbortSignal,
): Promise<Uint8Array | undefined> {
  const files = [...(await unzip(bytes))];
  if (files.length === 0) throw new Error('it is an empty zip file.');
  const data = files.length === 1 ? files : files.filter(([name]) => !NOTE.test(name));
  return data.length === 1 ? data[0][1].read(signal) : undefined;
}
