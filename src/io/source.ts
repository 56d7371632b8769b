import { messageOf, PixelfoldError, quote, throwIfAborted } from '../core/errors.js';
import { nextTask } from '../core/pace.js';
import type { TaskOptions } from '../core/task.js';
import { joinBytes } from '../core/util.js';
import { FileError, toFileError } from './file-error.js';
import { unpackFile } from './compression/unpack.js';
import { checkLimit } from './limits.js';

/** A URL, a File or Blob, a Response, or the file's bytes. */
export type FileSource = string | URL | Blob | Response | ArrayBuffer | ArrayBufferView;

/** What error messages call a source. Queries are left out, since they often hold tokens. */
export function nameOf(source: FileSource): string {
  if (source instanceof Response) return source.url ? nameOf(source.url) : 'the response';
  if (typeof source === 'string' || source instanceof URL)
    return quote(String(source).replace(/[?#].*/s, ''));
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

export function checkStatus(response: Response): Response {
  if (response.ok) return response;
  throw new Error(`the server answered ${response.status} ${response.statusText}`.trim() + '.');
}

/** Gets a source's bytes and decodes them. Whatever goes wrong comes out as a PixelfoldError that names the file. */
export async function fetchAndDecode<T>(
  reader: string,
  source: FileSource,
  options: TaskOptions,
  decode: (bytes: Uint8Array) => Promise<T>,
): Promise<T> {
  const context = `${reader}: cannot read ${nameOf(source)}`;
  throwIfAborted(options.signal);
  const bytes = await readBytes(reader, source, options).catch(
    namingFile(context, 'load-failed', options.signal),
  );
  const result = await unpackFile(bytes, options.signal)
    .then(decode)
    .catch(namingFile(context, 'bad-file', options.signal));
  throwIfAborted(options.signal);
  return result;
}

async function readBytes(reader: string, source: FileSource, options: TaskOptions): Promise<Uint8Array> {
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof Blob) return collect(source.stream(), source.size, options);
  // One plain request for the whole file, so a server need not know ranges.
  if (typeof source === 'string' || source instanceof URL)
    source = await request(source, { signal: options.signal });
  if (!(source instanceof Response)) {
    throw new PixelfoldError(
      'invalid-input',
      `${reader}: expected a URL, File, Blob, Response or bytes, not ${quote(source)}.`,
    );
  }
  checkStatus(source);
  // Content-Length counts the compressed bytes, and the stream gives the expanded ones.
  const total = source.headers.has('content-encoding') ? 0 : Number(source.headers.get('content-length'));
  const bytes = source.body ? await collect(source.body, total || undefined, options) : new Uint8Array();
  // Another origin may hide its Content-Encoding, and compression makes a tiny file longer.
  if (bytes.length < total && source.type !== 'cors') throw brokeOff(bytes.length, total);
  return bytes;
}

export function request(address: string | URL, init: RequestInit): Promise<Response> {
  return fetch(address, init).catch((error: unknown) => {
    // Node gives the reason as a cause. Browsers keep it from the page.
    const reason = messageOf((error instanceof Error && error.cause) || error);
    throw new FileError(
      'load-failed',
      `the request failed (${reason}). Check the address, the connection, and that the server allows this origin.`,
      { cause: error },
    );
  });
}

function brokeOff(loaded: number, total: number | undefined, cause?: unknown): FileError {
  const share = total ? `${loaded} of ${total}` : loaded;
  return new FileError('load-failed', `it was cut short after ${share} bytes.`, { cause });
}

async function collect(
  stream: ReadableStream<Uint8Array>,
  total: number | undefined,
  { signal, onProgress }: TaskOptions,
): Promise<Uint8Array> {
  const reader = stream.getReader();
  const stop = (): void => void reader.cancel().catch(() => {});
  const parts: Uint8Array[] = [];
  let loaded = 0;
  signal?.addEventListener('abort', stop);
  try {
    for (;;) {
      throwIfAborted(signal);
      checkLimit('fileBytes', Math.max(loaded, total ?? 0));
      const { done, value } = await reader.read().catch((error: unknown) => {
        throw brokeOff(loaded, total, error);
      });
      if (done) break;
      parts.push(value);
      onProgress?.({ phase: 'download', loaded: (loaded += value.length), total });
    }
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
  throwIfAborted(signal);
  return joinBytes(parts);
}

/** Reports decoding progress, and lets the page paint and the user cancel. */
export async function reportAndPause(options: TaskOptions, loaded: number, total: number): Promise<void> {
  options.onProgress?.({ phase: 'decode', loaded, total });
  await nextTask(options.signal);
}
