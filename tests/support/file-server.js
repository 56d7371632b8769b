// A server of one file, with the habits and faults of real ones.
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';

/** Listens until the test ends, and gives its origin. */
export async function listen(handle) {
  const server = createServer(handle);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** What a sound server answers. */
function answerTo(request, bytes) {
  const [, from, to] = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '') ?? [];
  if (from === undefined) return { status: 200, headers: {}, body: bytes };
  if (Number(from) >= bytes.length) return { status: 416, headers: {}, body: Buffer.alloc(0) };
  const body = bytes.subarray(Number(from), to ? Number(to) + 1 : undefined);
  const range = `bytes ${from}-${Number(from) + body.length - 1}/${bytes.length}`;
  return { status: 206, headers: { 'content-range': range }, body };
}

/**
 * `alter(answer, request, index)` may return parts of `{ status, headers, body }` to send in place of the answer's own,
 * or `resetAfter`, a number of bytes of the body, with -1 for before the headers.
 */
export async function serveFile(bytes, alter = () => {}) {
  const requests = [];
  const origin = await listen((request, response) => {
    const answer = answerTo(request, bytes);
    const { status, headers, body, resetAfter } = { ...answer, ...alter(answer, request, requests.length) };
    requests.push({ method: request.method, headers: request.headers, time: performance.now() });
    if (resetAfter < 0) return response.socket.destroy();
    response.writeHead(status, {
      'access-control-allow-origin': '*',
      'cache-control': 'no-store',
      ...('transfer-encoding' in headers ? {} : { 'content-length': body.length }),
      ...headers,
    });
    if (resetAfter === undefined) response.end(body);
    else response.write(body.subarray(0, resetAfter), () => response.socket.destroy());
  });
  return { url: `${origin}/file`, requests };
}

export const refusal = (status, headers = {}) => ({ status, headers, body: Buffer.alloc(0) });

/** Habits that keep a file's size from a reader who cannot see Content-Range. */
export const HABITS = {
  'answers HEAD plainly': () => undefined,
  'gzips its answer to HEAD': (bytes, { method }) =>
    method === 'HEAD' && { status: 200, headers: { 'content-encoding': 'gzip' }, body: gzipSync(bytes) },
  'gives HEAD no length': (_, { method }) =>
    method === 'HEAD' && { status: 200, headers: { 'transfer-encoding': 'chunked' } },
  'has signed only GET': (_, { method }) => method === 'HEAD' && refusal(403),
};

/** As an object store serves a file that was uploaded with a Content-Encoding. */
export const serveGzipped = (bytes) =>
  serveFile(gzipSync(bytes), ({ headers }) => ({ headers: { ...headers, 'content-encoding': 'gzip' } }));
