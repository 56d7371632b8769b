import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, sep } from 'node:path';

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.csv': 'text/csv',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.webp': 'image/webp',
  '.wasm': 'application/wasm',
};

/**
 * `mounts` is a list of [URL prefix, folder]. The first folder that has the file serves it. In place of a folder may
 * stand a function that makes it.
 */
async function findFile(mounts, url) {
  const path = decodeURIComponent(new URL(url, 'http://localhost').pathname).replace(/\/$/, '/index.html');
  for (const [prefix, mounted] of mounts) {
    if (!path.startsWith(prefix)) continue;
    const folder = typeof mounted === 'function' ? await mounted() : mounted;
    const file = join(folder, path.slice(prefix.length));
    if (!file.startsWith(folder + sep)) continue;
    const info = await stat(file).catch(() => undefined);
    if (info?.isFile()) return { file, size: info.size };
  }
  return undefined;
}

/** Serves folders on the loopback interface. If the port is taken, any free one will do. */
export async function serve(mounts, port = 0, headers = {}) {
  const server = createServer(async (request, response) => {
    const found = await findFile(mounts, request.url).catch(() => undefined);
    if (!found) return response.writeHead(404).end('Not found');
    const type = TYPES[extname(found.file)] ?? 'application/octet-stream';
    const [, from, to] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? '') ?? [];
    const range = Number(from) < found.size &&
      Number(from) <= Number(to) && { start: Number(from), end: Math.min(to, found.size - 1) };
    response.writeHead(range ? 206 : 200, {
      'content-type': type,
      'content-length': range ? range.end - range.start + 1 : found.size,
      ...(range && { 'content-range': `bytes ${range.start}-${range.end}/${found.size}` }),
      'cache-control': 'no-cache',
      ...headers,
    });
    createReadStream(found.file, range || {})
      .on('error', () => response.destroy())
      .pipe(response);
  });
  await new Promise((resolve, reject) => {
    server.once('error', (error) =>
      error.code === 'EADDRINUSE' ? server.listen(0, '127.0.0.1') : reject(error),
    );
    server.listen(port, '127.0.0.1', resolve);
  });
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://localhost:${server.address().port}`, close };
}
