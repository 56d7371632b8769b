// The files of a pyramid, on a server or on the disk.
import { FileError } from '../../io/file-error.js';
import { checkStatus, discard, download, lengthOf, readBody, request, retrying } from '../../io/http.js';
import { nameOf } from '../../io/source.js';

/** From a server without range requests, a file up to this size is fetched whole. */
const MAX_WHOLE = 2 ** 22;
const [PARTIAL, BEYOND_END] = [206, 416];

export interface Folder {
  manifest: Uint8Array;
  /** What errors call a file. */
  nameOf(path: string): string;
  /** It gives fewer bytes if the file ends early. */
  read(path: string, start: number, end: number, signal?: AbortSignal): Promise<Uint8Array>;
}

/** The index says where all bytes lie and has their checksums, so a file's size and ETag are never asked for. */
async function readRange(
  address: URL,
  start: number,
  end: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  // Chrome's cache would let only one request for a file through at a time.
  const init = { signal, cache: 'no-store', headers: { range: `bytes=${start}-${end - 1}` } } as const;
  const response = await request(address, init);
  try {
    if (response.status === BEYOND_END) return new Uint8Array();
    if (checkStatus(response).status === PARTIAL) return await readBody(response, { signal });
    if ((lengthOf(response) ?? Infinity) > MAX_WHOLE)
      throw new FileError('load-failed', 'its server does not answer range requests.');
    return (await readBody(response, { signal })).subarray(start, end);
  } finally {
    discard(response);
  }
}

async function onServer(
  given: string | URL,
  base: string | undefined,
  signal?: AbortSignal,
): Promise<Folder> {
  const { bytes, address } = await download(given, { signal });
  const manifest = new URL(address, base);
  // A query may be a signature for the whole folder.
  const addressOf = (path: string): URL => new URL(path + manifest.search, manifest);
  return {
    manifest: bytes,
    nameOf: (path) => nameOf(addressOf(path)),
    read: (path, start, end, own) => retrying(() => readRange(addressOf(path), start, end, own), own, true),
  };
}

async function onDisk(given: string | URL): Promise<Folder> {
  // The names are variables, so that bundlers for pages leave them alone.
  const load = <Module>(name: string): Promise<Module> =>
    import(/* @vite-ignore */ /* webpackIgnore: true */ name);
  const fs = await load<typeof import('node:fs/promises')>('node:fs/promises');
  const { fileURLToPath } = await load<typeof import('node:url')>('node:url');
  const file = /^file:/i.test(String(given)) ? fileURLToPath(given) : String(given);
  const folder = file.replace(/[^\\/]*$/, '');
  const explain = (error: NodeJS.ErrnoException): never => {
    throw error.code === 'ENOENT' ? new FileError('load-failed', 'there is no such file.') : error;
  };
  return {
    manifest: await fs.readFile(file).catch(explain),
    nameOf: (path) => nameOf(folder + path),
    async read(path, position, end) {
      const handle = await fs.open(folder + path).catch(explain);
      const reading = handle.read(new Uint8Array(end - position), { position });
      const { buffer, bytesRead } = await reading.finally(() => handle.close());
      return buffer.subarray(0, bytesRead);
    },
  };
}

/** Outside a page or a worker, anything but an http address is a path. */
export function openFolder(manifest: string | URL, signal?: AbortSignal): Promise<Folder> {
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  return base || /^https?:/i.test(String(manifest)) ? onServer(manifest, base, signal) : onDisk(manifest);
}
