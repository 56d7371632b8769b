// Reads parts of a file, wherever it lies.
import type { Table as ArrowTable } from 'apache-arrow';
import { quote } from '../core/errors.js';
import { isRecord } from '../core/util.js';
import { cutShort, FileError, toFileError } from './file-error.js';
import { checkLimit } from './limits.js';
import { checkStatus, nameOf, request, type FileSource } from './source.js';

/** A server without range requests sends the whole file, which is kept if it is no larger than this. */
const MAX_WHOLE = 2 ** 26;

/** Anything that can give some of its bytes. */
export interface RangeReader {
  name?: string;
  size: number;
  read(start: number, end: number, signal?: AbortSignal): Promise<Uint8Array>;
}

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

async function ofAddress(address: string | URL, signal?: AbortSignal): Promise<RangeReader> {
  const requestRange = async (start: number, end: number, readSignal?: AbortSignal): Promise<Response> =>
    checkStatus(
      await request(address, { signal: readSignal, headers: { range: `bytes=${start}-${end - 1}` } }),
    );
  const first = await requestRange(0, 8, signal);
  if (first.status !== 206) {
    if (Number(first.headers.get('content-length') ?? Infinity) <= MAX_WHOLE)
      return ofBytes(new Uint8Array(await first.arrayBuffer()));
    await first.body?.cancel();
    throw new FileError('load-failed', 'its server does not answer range requests.');
  }
  await first.arrayBuffer();
  const sizeIn = ({ headers }: Response): number => Number(headers.get('content-range')?.split('/')[1]);
  // Another origin may hide Content-Range.
  const size =
    sizeIn(first) ||
    Number(checkStatus(await request(address, { signal, method: 'HEAD' })).headers.get('content-length'));
  return {
    size,
    async read(start, end, readSignal) {
      const response = await requestRange(start, end, readSignal);
      const isSame =
        response.headers.get('etag') === first.headers.get('etag') && (sizeIn(response) || size) === size;
      if (response.status === 206 && isSame) return new Uint8Array(await response.arrayBuffer());
      await response.body?.cancel();
      throw new FileError('load-failed', 'it has changed since it was opened.');
    },
  };
}

function readerOf(file: StreamFile, signal?: AbortSignal): RangeReader | Promise<RangeReader> {
  if (isReader(file)) return file;
  if (file instanceof Blob)
    return {
      size: file.size,
      read: async (start, end) => new Uint8Array(await file.slice(start, end).arrayBuffer()),
    };
  if (typeof file === 'string' || file instanceof URL) return ofAddress(file, signal);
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
