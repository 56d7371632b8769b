import * as arrow from 'apache-arrow';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { asDamage } from '../../src/io/file-error.js';
import { checkLimit, checkTableSize } from '../../src/io/limits.js';
import { loadAny } from '../../src/io/load-any.js';
import { loadMesh } from '../../src/io/load-mesh.js';
import { loadTable } from '../../src/io/load-table.js';
import { decompressZstd } from '../../src/io/compression/zstd.js';
import { bytesOf, failureOf, fixture, rowsOf } from './load-support.js';

const CSV = 'a,b,c\n1,2,3\n4,5,6\n7,8,9\n';
const PAGE = '\n<!-- proxy -->\n<html><title>Sign in</title></html>';

const expectFailure = async (loading, code, message) =>
  expect(await failureOf(loading)).toEqual({
    name: 'PixelfoldError',
    code,
    message: expect.stringContaining(message),
  });

describe('a server', () => {
  const requests = [];
  const routes = {
    '/page': (response) => response.end(PAGE),
    '/500': (response) => response.writeHead(500).end(PAGE),
    '/short': (response) =>
      response.writeHead(200, { 'content-length': 1000 }).write(CSV, () => response.socket.end()),
    '/huge': (response) => response.writeHead(200, { 'content-length': 5 * 2 ** 30 }).write(CSV),
    '/stalls': (response) => response.writeHead(200).write(CSV),
    '/hangs-up': (response) => response.socket.destroy(),
    '/encoded': (response) =>
      response
        .writeHead(200, { 'content-encoding': 'gzip', 'content-length': gzipSync(CSV).length })
        .end(gzipSync(CSV)),
    '/DATA.PARQUET': (response) =>
      response.writeHead(200, { 'accept-ranges': 'none' }).end(fixture('types-snappy.parquet')),
  };
  const server = createServer((request, response) => {
    requests.push({ method: request.method, range: request.headers.range });
    (routes[request.url] ?? (() => response.writeHead(404).end(PAGE)))(response);
  });
  const at = (path) => `http://127.0.0.1:${server.address().port}${path}`;
  beforeAll(() => new Promise((resolve) => server.listen(0, '127.0.0.1', resolve)));
  afterAll(() => void server.close().closeAllConnections());

  test.each([
    ['/nothing', 'load-failed', 'the server answered 404'],
    ['/500', 'load-failed', 'the server answered 500'],
    ['/page', 'bad-file', 'it is a web page'],
    ['/short', 'load-failed', 'of 1000 bytes'],
    ['/huge', 'too-large', 'it holds 5 GiB or more, and the limit is 4 GiB'],
    ['/hangs-up', 'load-failed', 'the request failed'],
  ])('that answers %s', async (path, code, message) => {
    await Promise.all(
      [loadTable, loadAny, loadMesh].map((load) => expectFailure(load(at(path), {}), code, message)),
    );
  });

  test('that sends a page is found out whatever format was expected', async () => {
    for (const format of ['arrow', 'parquet', 'csv', 'json', 'jsonl'])
      await expectFailure(loadTable(at('/page'), { format }), 'bad-file', 'it is a web page');
  });

  test('that stalls can be cancelled', async () => {
    const controller = new AbortController();
    const onProgress = () => setTimeout(() => controller.abort(), 10);
    await expectFailure(
      loadTable(at('/stalls'), { signal: controller.signal, onProgress }),
      'aborted',
      'Cancelled',
    );
  });

  test('may compress, and need not know ranges', async () => {
    expect((await loadTable(at('/encoded'))).numRows).toBe(3);
    requests.length = 0;
    expect((await loadTable(at('/DATA.PARQUET'))).numRows).toBe(3);
    expect(requests).toEqual([{ method: 'GET', range: undefined }]);
  });
});

describe('a file that was cut short', () => {
  test.each([
    ['Parquet', fixture('types-zstd.parquet')],
    ['an Arrow file', fixture('types-lz4.arrow')],
    ['an Arrow stream', fixture('large-strings.arrows')],
    ['gzip', gzipSync(CSV)],
    ['JSON', bytesOf('[{"a": "x]}", "b": [1, 2]}, {"a": "y", "b": [3, 4]}]')],
  ])('%s, anywhere', async (_, bytes) => {
    // An odd place is never the border of two messages, where a stream may end.
    for (let end = 9; end < bytes.length; end += 2 * Math.ceil(bytes.length / 100))
      await expectFailure(loadTable(bytes.subarray(0, end)), 'bad-file', 'cut short');
  });

  test.each([
    ['JSON Lines', '{"a": 1}\n{"a": 2}\n{"a', 'line 3 never ends'],
    ['CSV', CSV.slice(0, -3), 'in the middle of row 4'],
    ['CSV, in quotes', `${CSV}1,2,"x`, 'a quote in row 5'],
  ])('%s', async (_, text, place) => {
    for (const message of [place, 'cut short']) await expectFailure(rowsOf(text), 'bad-file', message);
  });

  test('CSV can be read all the same', async () => {
    expect(await rowsOf(CSV.slice(0, -3), { footerRows: 1 })).toHaveLength(2);
    expect((await rowsOf(CSV.slice(0, -3), { footerRows: 0 }))[2]).toEqual({ a: 7, b: 8, c: null });
  });

  test('a mesh', async () => {
    const mesh = 'E3T 1 1 2 3 1\nND 1 0 0 0\nND 2 1 0 0\nND 3 0 1 0\n';
    for (const end of [-3, -11])
      await expectFailure(loadMesh(bytesOf(mesh.slice(0, end))), 'bad-file', 'cut short');
  });

  test('a Response with less than its Content-Length', () =>
    expectFailure(
      loadTable(new Response(CSV, { headers: { 'content-length': 99 } })),
      'load-failed',
      '24 of 99 bytes',
    ));
});

test('a Parquet page that does not say how long its levels are', async () => {
  const file = Buffer.from(fixture('runs-v2.parquet')).fill(0x22, 363, 365);
  await expectFailure(loadTable(file), 'bad-file', 'a page has an impossible size');
});

describe('limits', () => {
  test('leave room for 100 million rows', () => {
    expect(() => [checkTableSize(100e6, 40), checkLimit('fileBytes', 100e6 * 40)]).not.toThrow();
  });

  test('a gzip bomb is stopped early', async () => {
    // Members may follow each other, so this would expand to 16 GiB.
    const bomb = Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(2 ** 24, '0,0\n'))));
    await expectFailure(loadTable(bomb), 'too-large', 'expands more than 500 times');
  });

  test('too many columns or cells of text', async () => {
    await expectFailure(rowsOf('a,'.repeat(100_000)), 'too-large', 'it has 100,001 columns');
    await expectFailure(
      rowsOf(`${'a,'.repeat(50_000)}a\n${'1\n'.repeat(100_000)}`),
      'too-large',
      'the limit is 32 GiB',
    );
    const sparse = Array.from({ length: 70_000 }, (_, i) => ({ [`k${i}`]: 1 }));
    await expectFailure(rowsOf(JSON.stringify(sparse)), 'too-large', 'the limit is 32 GiB');
  });

  /** Replaces every 64-bit `from`. */
  function withInteger(bytes, from, to) {
    const [pattern, copy] = [Buffer.from(new BigInt64Array([from]).buffer), Buffer.from(bytes)];
    for (let at; (at = copy.indexOf(pattern)) >= 0;) copy.writeBigInt64LE(to, at);
    return copy;
  }

  test('Arrow headers that claim too much', async () => {
    const bytes = arrow.tableToIPC(arrow.tableFromArrays({ n: new Int32Array(777) }));
    await expectFailure(
      loadTable(withInteger(bytes, 777n, 10n ** 12n)),
      'too-large',
      '1,000,000,000,000 rows',
    );
    await expectFailure(loadTable(withInteger(bytes, 777n, 10n ** 8n)), 'bad-file', 'shorter than its batch');
    const compressed = Buffer.from(fixture('types-zstd.arrow'));
    compressed.writeBigInt64LE(2n ** 40n, compressed.indexOf(Buffer.from('28b52ffd', 'hex')) - 8);
    await expectFailure(loadTable(compressed), 'too-large', '1,024 GiB');
  });

  test('a Parquet footer that claims too much', async () => {
    const withRows = (rows) => {
      const file = fixture('runs-plain.parquet');
      const varint = [];
      for (let rest = 2 * rows; rest > 0; rest = Math.floor(rest / 128))
        varint.push((rest % 128) + (rest >= 128 ? 128 : 0));
      // The file's 300 rows, which the list of row groups follows.
      const at = file.indexOf(Buffer.from('16d804191c', 'hex')) + 1;
      const copy = Buffer.concat([file.subarray(0, at), Buffer.from(varint), file.subarray(at + 2)]);
      copy.writeUInt32LE(file.readUInt32LE(file.length - 8) + varint.length - 2, copy.length - 8);
      return copy;
    };
    expect((await loadTable(withRows(300))).numRows).toBe(300);
    await expectFailure(loadTable(withRows(1e12)), 'too-large', '1,000,000,000,000 rows');
    await expectFailure(loadTable(withRows(9e8)), 'bad-file', 'do not add up');
  });

  test('a ZSTD frame that claims too much', () => {
    const frame = (size) => Buffer.from(`28b52ffde0${size}0b000007`, 'hex');
    expect([...decompressZstd(frame('0100000000000000'))]).toEqual([7]);
    expect(() => decompressZstd(frame('0000004000000000'))).toThrow('smaller than it claims');
    expect(() => decompressZstd(frame('0000000000010000'))).toThrow('the limit is 4 GiB');
  });
});

test.each([
  ['PK\x03\x04', 'no zip file, or was cut short'],
  ['\x28\xb5\x2f\xfd\x00', 'not with gzip'],
  ['FEA1\0\0\0\0', 'Feather file of version 1'],
  ['version https://git-lfs.example/spec/v1\noid sha256:0\n', 'Git LFS pointer'],
])('a file that starts with %j is named for what it is', (start, message) =>
  expectFailure(loadTable(Buffer.from(start, 'latin1')), 'bad-file', message),
);

test('an impossible length is damage, and only a failed allocation is a lack of memory', () => {
  const faultOf = (message) => asDamage('Parquet', new RangeError(message));
  expect(faultOf('Invalid typed array length: -1')).toMatchObject({
    code: 'bad-file',
    message: expect.stringContaining('is damaged'),
  });
  expect(faultOf('Array buffer allocation failed').code).toBe('too-large');
});
