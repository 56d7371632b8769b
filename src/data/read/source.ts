import { PixelfoldError, quote, throwIfAborted, wrapError } from '../../errors.js';
import { nextTask } from '../pace.js';

/** A URL, a File or Blob, a Response, or the file's bytes. */
export type Source = string | URL | Blob | Response | ArrayBuffer | ArrayBufferView;

export interface Progress {
  phase: 'download' | 'decode' | 'compute';
  /** Bytes while downloading; otherwise any unit of work. */
  loaded: number;
  /** Unknown when a server gives no length. */
  total: number | undefined;
}

export interface TaskOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** What error messages call a source. Queries are left out, since they often hold tokens. */
function nameOf(source: Source): string {
  if (source instanceof Response) return source.url ? nameOf(source.url) : 'the response';
  if (typeof source === 'string' || source instanceof URL)
    return quote(String(source).replace(/[?#].*/s, ''));
  return source instanceof Blob && 'name' in source ? quote(source.name) : 'the file';
}

/** Gets a source's bytes and decodes them. Whatever goes wrong comes out as a PixelfoldError that names the file. */
export async function readSource<T>(
  reader: string,
  source: Source,
  options: TaskOptions,
  decode: (bytes: Uint8Array) => Promise<T>,
): Promise<T> {
  const context = `${reader}: cannot read ${nameOf(source)}`;
  const failAs = (code: 'load-failed' | 'bad-file') => (error: unknown) => {
    throwIfAborted(options.signal);
    throw wrapError(error, code, context);
  };
  throwIfAborted(options.signal);
  const bytes = await readBytes(reader, source, options).catch(failAs('load-failed'));
  const result = await gunzipIfNeeded(bytes, options).then(decode).catch(failAs('bad-file'));
  throwIfAborted(options.signal);
  return result;
}

async function readBytes(reader: string, source: Source, options: TaskOptions): Promise<Uint8Array> {
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof Blob) return collect(source.stream(), source.size, options);
  if (typeof source === 'string' || source instanceof URL)
    source = await fetch(source, { signal: options.signal });
  if (!(source instanceof Response)) {
    throw new PixelfoldError(
      'invalid-input',
      `${reader}: expected a URL, File, Blob, Response or bytes, not ${quote(source)}.`,
    );
  }
  if (!source.ok) throw new Error(`the server answered ${source.status} ${source.statusText}`.trim() + '.');
  // Content-Length counts the compressed bytes, and the stream gives the expanded ones.
  const total = source.headers.has('content-encoding') ? 0 : Number(source.headers.get('content-length'));
  return source.body ? collect(source.body, total || undefined, options) : new Uint8Array();
}

async function collect(
  stream: ReadableStream<Uint8Array>,
  total: number | undefined,
  { signal, onProgress }: TaskOptions,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let loaded = 0;
  const write = (part: Uint8Array): void => {
    parts.push(part);
    loaded += part.length;
    onProgress?.({ phase: 'download', loaded, total });
  };
  await stream.pipeTo(new WritableStream({ write }), { signal });
  const bytes = new Uint8Array(loaded);
  parts.reduce((start, part) => (bytes.set(part, start), start + part.length), 0);
  return bytes;
}

async function gunzipIfNeeded(bytes: Uint8Array, { signal }: TaskOptions): Promise<Uint8Array> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const expanded = new Blob([bytes as BlobPart]).stream().pipeThrough(new DecompressionStream('gzip'));
  return collect(expanded, undefined, { signal });
}

/** Reports decoding progress, and lets the page paint and the user cancel. */
export async function breathe(options: TaskOptions, loaded: number, total: number): Promise<void> {
  options.onProgress?.({ phase: 'decode', loaded, total });
  await nextTask(options.signal);
}
