import fc from 'fast-check';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { PixelfoldError, quote, wrapError } from '../../src/core/errors.js';
import { loadDocument } from '../../src/io/app/load-document.js';
import { openArchive, saveArchive } from '../../src/io/app/archive.js';
import { loadTable } from '../../src/io/load-table.js';
import { openRanges } from '../../src/io/ranges.js';
import { holds } from '../support/arbitraries.js';
import { HABITS, listen, refusal, serveFile, serveGzipped } from '../support/file-server.js';

const CSV = Buffer.from(`a,b\n${'1,2\n'.repeat(500)}`);
const BYTES = Buffer.from(Array.from({ length: 5000 }, (_, i) => i % 251));
const HUGE = 2 ** 26 + 1;

async function expectReadable(url) {
  const ranges = await openRanges(url);
  expect(ranges.size).toBe(BYTES.length);
  expect(Buffer.from(await ranges.read(4000, 5000))).toEqual(BYTES.subarray(4000));
}

describe.each([
  ['a 503', refusal(503)],
  ['a 429', refusal(429)],
  ['a reset before the headers', { resetAfter: -1 }],
  ['a reset in the body', { resetAfter: 3 }],
])('%s', (_, fault) => {
  test('does not fail a download', async () => {
    const { url, requests } = await serveFile(CSV, (_, __, index) => index === 0 && fault);
    expect([(await loadTable(url)).numRows, requests.length]).toEqual([500, 2]);
  });

  test('fails neither the opening nor a range', async () => {
    const { url, requests } = await serveFile(BYTES, (_, __, index) => index % 2 === 0 && fault);
    await expectReadable(url);
    expect(requests).toHaveLength(4);
  });
});

describe('retries', () => {
  test('end, and say how many there were', async () => {
    const { url, requests } = await serveFile(CSV, () => refusal(502));
    await expect(loadTable(url)).rejects.toThrow('answered 502 Bad Gateway. It was tried 4 times.');
    expect(requests).toHaveLength(4);
  });

  test.each([403, 404, 501])('are not made after a %i', async (status) => {
    const { url, requests } = await serveFile(CSV, () => refusal(status));
    await expect(loadTable(url)).rejects.toThrow(`answered ${status}`);
    expect(requests).toHaveLength(1);
  });

  test('wait as long as Retry-After asks', async () => {
    const busy = refusal(503, { 'retry-after': '1' });
    const { url, requests } = await serveFile(CSV, (_, __, index) => index === 0 && busy);
    await loadTable(url);
    expect(requests[1].time - requests[0].time).toBeGreaterThan(990);
  });

  test.each([
    { 'retry-after': '3600' },
    { 'retry-after': 'Mon, 01 Jan 2001 01:00:00 GMT', date: 'Mon, 01 Jan 2001 00:00:00 GMT' },
  ])('are given up for a long wait: %j', async (headers) => {
    const { url } = await serveFile(CSV, () => refusal(429, headers));
    await expect(loadTable(url)).rejects.toThrow('It asks to be left for 3600 s.');
  });

  test('can be cancelled while they wait', async () => {
    const { url, requests } = await serveFile(CSV, () => refusal(503, { 'retry-after': '60' }));
    await expect(loadTable(url, { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
      code: 'aborted',
    });
    expect(requests.length).toBeLessThan(2);
  });
});

describe('without Content-Range', () => {
  test.each(Object.entries(HABITS))('a file is read from a server that %s', async (_, habit) => {
    const { url, requests } = await serveFile(
      BYTES,
      (_, request) => habit(BYTES, request) || { headers: {} },
    );
    await expectReadable(url);
    expect(requests.every(({ headers }) => headers.range)).toBe(true);
  });

  test.each([100, 9000])('a stated length of %i is found to be wrong', async (length) => {
    const { url } = await serveFile(BYTES, (_, { method }) => ({
      headers: method === 'HEAD' ? { 'content-length': length } : {},
    }));
    await expectReadable(url);
  });

  test('or any length, a small file is fetched whole, and for a large one the header is named', async () => {
    const chunked = { headers: { 'transfer-encoding': 'chunked' } };
    await expectReadable((await serveFile(BYTES, () => chunked)).url);
    const { url } = await serveFile(BYTES, ({ status }) =>
      status === 200 ? { headers: { 'content-length': HUGE } } : chunked,
    );
    await expect(openRanges(url)).rejects.toThrow('Access-Control-Expose-Headers');
  });
});

test('a file that is stored gzipped, or is empty, is fetched whole', async () => {
  await expectReadable((await serveGzipped(BYTES)).url);
  expect((await openRanges((await serveFile(Buffer.alloc(0))).url)).size).toBe(0);
});

test.each([HUGE, 2 ** 33])('a file of %i bytes needs ranges', async (length) => {
  const { url } = await serveFile(BYTES, () => ({ status: 200, headers: { 'content-length': length } }));
  await expect(openRanges(url)).rejects.toThrow('does not answer range requests');
});

describe('after the opening', () => {
  const [MONDAY, TUESDAY] = ['Mon, 01 Jan 2001 00:00:00 GMT', 'Tue, 02 Jan 2001 00:00:00 GMT'];
  const serveChanging = (before, after) =>
    serveFile(BYTES, ({ headers }, _, index) => ({ headers: { ...headers, ...(index ? after : before) } }));

  test.each([
    ['Last-Modified', { 'last-modified': MONDAY }, { 'last-modified': TUESDAY }],
    ['ETag', { etag: '"a"', 'last-modified': MONDAY }, { etag: '"b"', 'last-modified': MONDAY }],
    ['size', {}, { 'content-range': 'bytes 4000-4999/6000' }],
  ])('a new %s is noticed', async (name, before, after) => {
    const { url } = await serveChanging(before, after);
    await expect(expectReadable(url)).rejects.toThrow(`it has changed since it was opened: its ${name}`);
  });

  test('a copy with the same ETag is the same file', async () => {
    const copies = [
      { etag: '"a"', 'last-modified': MONDAY },
      { etag: 'W/"a"', 'last-modified': TUESDAY },
    ];
    await expectReadable((await serveChanging(...copies)).url);
  });

  test.each([
    [refusal(403), 'it may have expired'],
    [refusal(416), 'it has changed'],
    [{ headers: { 'content-range': 'bytes 0-999/5000' } }, 'another range'],
  ])('other faults are named: %#', async (fault, message) => {
    const { url } = await serveFile(BYTES, (_, __, index) => index > 0 && fault);
    await expect(expectReadable(url)).rejects.toThrow(message);
  });

  test('a cache may once send the whole file', async () => {
    const whole = { status: 200, headers: {}, body: BYTES };
    await expectReadable((await serveFile(BYTES, (_, __, index) => index === 1 && whole)).url);
  });
});

test("a document's sources are relative to where a redirect led", async () => {
  const origin = await listen(({ url }, response) =>
    url === '/latest'
      ? response.writeHead(302, { location: '/v2/app.json' }).end()
      : response.end('{"sources": {"trips": {"src": "trips.csv"}}}'),
  );
  const { document } = await loadDocument(`${origin}/latest`, {});
  expect(document.sources.trips.src).toBe(`${origin}/v2/trips.csv`);
});

describe('secrets in addresses', () => {
  const withLogin = (url) => url.replace('//', '//me:s%C3%A9cret@');

  test('a login is sent, but not after a redirect to another origin', async () => {
    const { url, requests } = await serveFile(CSV);
    await loadTable(withLogin(url));
    await loadTable(
      withLogin(await listen((_, response) => response.writeHead(302, { location: url }).end())),
    );
    expect(requests.map(({ headers }) => headers.authorization)).toEqual([
      `Basic ${Buffer.from('me:sécret').toString('base64')}`,
      undefined,
    ]);
  });

  test('are in no error, nor in its causes', async () => {
    const { url } = await serveFile(CSV, () => refusal(404));
    const addresses = [
      withLogin(url),
      `${url}#cret`,
      'data.csv?key=cret',
      'http://me:se/cret@[/a',
      's3://me:cret@b/a',
    ];
    for (const address of addresses) {
      const error = await loadTable(address).catch((thrown) => thrown);
      expect([error.code, inspect(error, { depth: 9 })]).toEqual([
        'load-failed',
        expect.not.stringContaining('cret'),
      ]);
    }
  });

  test("are left out of any value or library's message", () => {
    const secret = fc.stringMatching(/^Z([Z/+=:%]{0,120}|[Z:@]{0,9})Z$/);
    return holds(100, secret, fc.constantFrom('https', 's3', 'postgres'), async (hidden, scheme) => {
      for (const address of [`${scheme}://me:${hidden}@host/a`, `${scheme}://host:80/a?key=${hidden}`]) {
        const { message, cause } = wrapError(new Error(`cannot open '${address}' now`), 'load-failed', 'x');
        expect([quote(address), quote({ address }), message, cause].join()).not.toContain('Z');
        expect(message).toMatch(/\/\/host.*\/a.*' now$/);
      }
    });
  });

  test.each(['https://host:8080/pkg@1/a@2x.png', 'http://[::1]:80/a@2x', 'Did you mean "http://a"? me@host'])(
    'are not seen in %s',
    (text) => expect(new PixelfoldError('bad-file', text).message).toBe(text),
  );

  test('a login is not saved in an archive', async () => {
    const layers = [{ type: 'tiles', url: 'https://me:secret@host/{z}/{x}/{y}@2x.png' }];
    const sources = { far: { src: 'https://me:secret@host/a.csv' } };
    const { document } = await openArchive(
      await saveArchive({ document: { version: 1, sources, views: { map: { layers } } } }),
    );
    expect([document.sources.far.src, document.views.map.layers[0].url]).toEqual([
      'https://host/a.csv',
      'https://host/{z}/{x}/{y}@2x.png',
    ]);
  });
});
