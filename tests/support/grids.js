// The grid fixtures as files, as folders and on a server.
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from '@zip.js/zip.js';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const gridPath = (name) => fileURLToPath(new URL(`../fixtures/grids/${name}`, import.meta.url));
export const gridBytes = (name) => new Uint8Array(readFileSync(gridPath(name)));

/** The files of a zipped store, by their paths. */
export async function storeFiles(name) {
  const zip = new ZipReader(new Uint8ArrayReader(gridBytes(`${name}.zip`)), { useWebWorkers: false });
  const files = new Map();
  for (const entry of await zip.getEntries())
    if (!entry.directory) files.set(entry.filename, await entry.getData(new Uint8ArrayWriter()));
  return files;
}

export async function unpackStore(name, folder) {
  for (const [path, bytes] of await storeFiles(name)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

/** Serves each fixture, and each store as a folder. `intercept` may answer a request itself, and then returns true. */
export async function serveGrids() {
  const stores = new Map();
  const served = { requests: [], intercept: undefined };
  const find = async (name, ...path) => {
    if (path.length === 0) return gridBytes(name);
    if (!stores.has(name)) stores.set(name, storeFiles(name));
    return (await stores.get(name)).get(path.join('/'));
  };
  const server = createServer(async (request, response) => {
    const { pathname, search } = new URL(request.url, 'http://localhost');
    const whole = await find(...pathname.slice(1).split('/')).catch(() => undefined);
    const [, from, to] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? '') ?? [];
    const bytes = from ? whole?.subarray(Number(from), Number(to) + 1) : whole;
    served.requests.push({ path: pathname, search, bytes: bytes?.length ?? 0 });
    response.setHeader('access-control-allow-origin', '*').setHeader('access-control-expose-headers', '*');
    if (served.intercept?.(pathname, response)) return;
    if (!whole) return void response.writeHead(404).end();
    if (from)
      response.setHeader('content-range', `bytes ${from}-${Number(from) + bytes.length - 1}/${whole.length}`);
    response.writeHead(from ? 206 : 200, { 'cache-control': 'no-store' }).end(bytes);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return Object.assign(served, {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  });
}
