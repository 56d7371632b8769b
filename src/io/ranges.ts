// Reads parts of a file, wherever it lies.
import type { Table as ArrowTable } from 'apache-arrow';
import { quote } from '../core/errors.js';
import { isRecord } from '../core/util.js';
import { cutShort, FileError, toFileError } from './file-error.js';
import { openAddress } from './http-ranges.js';
import { checkLimit } from './limits.js';
import type { RangeReader } from './range-reader.js';
import { checkMemory } from './memory.js';
import { nameOf, type FileSource } from './source.js';

export type { RangeReader };

export type StreamFile = Exclude<FileSource, Response> | RangeReader;

const isReader = (file: unknown): file is RangeReader =>
  isRecord(file) && typeof file.read === 'function' && typeof file.size === 'number';

export const isStreamFile = (file: unknown): file is StreamFile =>
  typeof file === 'string' ||
  ArrayBuffer.isView(file) ||
  [URL, Blob, ArrayBuffer].some((type) => file instanceof type) ||
  isReader(file);

export const nameOfFile = (file: StreamFile): string =>
  isReader(file) ? (file.name ? quote(file.name) : 'the file') : nameOf(file);

const ofBytes = (bytes: Uint8Array): RangeReader => ({
  size: bytes.length,
  read: async (start, end) => bytes.slice(start, end),
});

function readerOf(file: StreamFile, signal?: AbortSignal): RangeReader | Promise<RangeReader> {
  if (isReader(file)) return file;
  if (file instanceof Blob)
    return {
      size: file.size,
      read: async (start, end) => new Uint8Array(await file.slice(start, end).arrayBuffer()),
    };
  if (typeof file === 'string' || file instanceof URL)
    return openAddress(file, signal).then((opened) => readerOf(opened));
  return ofBytes(
    file instanceof ArrayBuffer
      ? new Uint8Array(file)
      : new Uint8Array(file.buffer, file.byteOffset, file.byteLength),
  );
}

/** Its reads give exactly what was asked for, or fail. */
export async function openRanges(file: StreamFile, signal?: AbortSignal): Promise<RangeReader> {
  const fail = (error: unknown): never => {
    throw toFileError(error, 'load-failed');
  };
  const reader = await (async () => readerOf(file, signal))().catch(fail);
  return {
    size: reader.size,
    async read(start, end, readSignal) {
      if (!(start >= 0 && start <= end && end <= reader.size)) throw cutShort('it points beyond its end');
      checkLimit('fileBytes', end - start);
      checkMemory(end - start);
      const bytes = start < end ? await reader.read(start, end, readSignal).catch(fail) : new Uint8Array();
      if (bytes.length !== end - start)
        throw new FileError(
          'load-failed',
          `it gave ${bytes.length} bytes where ${end - start} were asked for.`,
        );
      return bytes;
    },
  };
}

/** A file that is read a row group at a time. In an Arrow file, that is a record batch. */
export interface RowGroupFile {
  /** With every column, and no rows. */
  empty: ArrowTable;
  /** The number of rows in each group. */
  lengths: number[];
  /** By group, the range of a column's values where the file states it. It is empty if all are missing. */
  rangesOf(name: string): ([number, number] | undefined)[];
  read(group: number, names: string[], signal?: AbortSignal): Promise<ArrowTable>;
}
