import { PixelfoldError, quote, throwIfAborted, withoutSecrets } from '../core/errors.js';
import { nextTask } from '../core/pace.js';
import type { TaskOptions } from '../core/task.js';
import { toFileError } from './file-error.js';
import { unpackFile } from './compression/unpack.js';
import { collect, download, readBody } from './http.js';
import { checkHeap } from './memory.js';

/** A URL, a File or Blob, a Response, or the file's bytes. */
export type FileSource = string | URL | Blob | Response | ArrayBuffer | ArrayBufferView;

interface Fetched {
  bytes: Uint8Array;
  /** Where they came from, after any redirect. Addresses in a file are relative to this. */
  address?: string | URL;
}

/** What error messages call a source. Queries are left out, since they often hold tokens. */
export function nameOf(source: FileSource): string {
  if (source instanceof Response) return source.url ? nameOf(source.url) : 'the response';
  if (typeof source === 'string' || source instanceof URL)
    return quote(withoutSecrets(String(source)).replace(/[?#].*/s, ''));
  return source instanceof Blob && 'name' in source ? quote(source.name) : 'the file';
}

/** For a `catch`: throws the error again as a PixelfoldError, after `context`, which names the file. */
export const namingFile =
  (context: string, code: 'load-failed' | 'bad-file', signal?: AbortSignal) =>
  (error: unknown): never => {
    throwIfAborted(signal);
    const fault = toFileError(error, code);
    if (fault instanceof PixelfoldError) throw fault;
    throw new PixelfoldError(fault.code, `${context}: ${fault.message}`, { cause: fault.cause ?? fault });
  };

/** Gets a source's bytes and decodes them. Whatever goes wrong comes out as a PixelfoldError that names the file. */
export async function fetchAndDecode<T>(
  reader: string,
  source: FileSource,
  options: TaskOptions,
  decode: (bytes: Uint8Array, address: Fetched['address']) => Promise<T>,
): Promise<T> {
  const context = `${reader}: cannot read ${nameOf(source)}`;
  throwIfAborted(options.signal);
  const { bytes, address } = await readBytes(reader, source, options).catch(
    namingFile(context, 'load-failed', options.signal),
  );
  const result = await unpackFile(bytes, options.signal)
    .then((unpacked) => decode(unpacked, address))
    .catch(namingFile(context, 'bad-file', options.signal));
  throwIfAborted(options.signal);
  return result;
}

async function readBytes(reader: string, source: FileSource, options: TaskOptions): Promise<Fetched> {
  if (source instanceof ArrayBuffer) return { bytes: new Uint8Array(source) };
  if (ArrayBuffer.isView(source))
    return { bytes: new Uint8Array(source.buffer, source.byteOffset, source.byteLength) };
  if (source instanceof Blob) return { bytes: await collect(source.stream(), source.size, options) };
  if (typeof source === 'string' || source instanceof URL) return download(source, options);
  if (source instanceof Response) return { bytes: await readBody(source, options), address: source.url };
  throw new PixelfoldError(
    'invalid-input',
    `${reader}: expected a URL, File, Blob, Response or bytes, not ${quote(source)}.`,
  );
}

/** Reports decoding progress, and lets the page paint and the user cancel. */
export async function reportAndPause(options: TaskOptions, loaded: number, total: number): Promise<void> {
  options.onProgress?.({ phase: 'decode', loaded, total });
  checkHeap();
  await nextTask(options.signal);
}
