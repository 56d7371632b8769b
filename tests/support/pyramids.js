// Building pyramids, and a server that can be slow or faulty.
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { cli, pf } from './node.js';

/** The promise has the child process as `child`. */
export function run(...args) {
  let child;
  const ended = new Promise((resolve) => {
    child = execFile(process.execPath, [cli, ...args], (error, stdout, stderr) =>
      resolve({ code: error?.code ?? error?.signal ?? 0, stdout, stderr }),
    );
  });
  return Object.assign(ended, { child });
}

export async function buildPyramid(out, ...args) {
  const { code, stderr } = await run('pyramid', ...args, '--out', out);
  if (code !== 0) throw new Error(stderr);
  return pf.pyramidSource(join(out, 'pyramid.json'));
}

export const aggFlags = (reductions) => reductions.flatMap((each) => ['--agg', JSON.stringify(each)]);

export async function inDuckDb(sql) {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create()).connect();
  return (await connection.runAndReadAll(sql)).getRowsJS();
}

/** Serves a folder by ranges, to any origin. `before(request, response)` may wait, or answer in its place. */
export async function servePyramids(folder) {
  const served = { log: [], before: undefined };
  const server = createServer(async (request, response) => {
    response.setHeader('access-control-allow-origin', '*').setHeader('access-control-allow-headers', 'range');
    if (request.method === 'OPTIONS') return response.end();
    served.log.push(request.url);
    await served.before?.(request, response);
    if (response.writableEnded || response.destroyed) return;
    const bytes = await readFile(join(folder, request.url.split('?')[0])).catch(() => undefined);
    if (!bytes) return response.writeHead(404).end();
    const [, from, to] = /(\d+)-(\d+)/.exec(request.headers.range ?? '') ?? [];
    if (from === undefined) return response.end(bytes);
    response.writeHead(from < bytes.length ? 206 : 416).end(bytes.subarray(Number(from), Number(to) + 1));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => server.close().closeAllConnections();
  return Object.assign(served, { url: `http://127.0.0.1:${server.address().port}`, close });
}
