import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { describe, expect, test } from 'vitest';
import { loadDocument } from '../../src/io/app/load-document.js';
import { unzip, zip } from '../../src/io/compression/zip.js';
import { loadAny } from '../../src/io/load-any.js';
import { bytesOf, failureOf, fixture, rowsOf } from './load-support.js';

const CSV = 'depth,site\n4.5,north\n6,south\n';
const ROWS = [
  { depth: 4.5, site: 'north' },
  { depth: 6, site: 'south' },
];
const MIB = 2 ** 20;

const zipOf = async (files) =>
  Buffer.from(await zip(Object.entries(files).map(([name, content]) => [name, bytesOf(content)])));

/** Sets a field in the two headers of every entry. `offset` is its place in the local one. */
function withField(bytes, offset, size, value) {
  for (const [magic, shift] of [
    ['PK\x03\x04', 0],
    ['PK\x01\x02', 2],
  ]) {
    for (let at = bytes.indexOf(magic); at >= 0; at = bytes.indexOf(magic, at + 1))
      bytes.writeUIntLE(value, at + offset + shift, size);
  }
  return bytes;
}
const stating = (size, bytes) => withField(bytes, 22, 4, size);

const failure = (code, text) => ({ code, message: expect.stringContaining(text) });

describe('a zip of one file', () => {
  test.each([
    ['alone', { 'wells.csv': CSV }],
    ['from macOS', { 'a/wells.csv': CSV, '__MACOSX/a/._wells.csv': '\0\x05', 'a/.DS_Store': '\0' }],
    ['beside notes', { 'readme.txt': 'Hello', LICENSE: 'Free', 'guide.pdf': '%PDF', 'wells.txt': CSV }],
  ])('is that file: %s', async (_, files) => expect(await rowsOf(await zipOf(files))).toEqual(ROWS));

  test('may hold any format', async () => {
    const parquet = fixture('types-snappy.parquet');
    expect(await rowsOf(await zipOf({ a: parquet }))).toHaveLength(3);
    const point = { type: 'Point', coordinates: [1, 2] };
    expect(await loadAny(await zipOf({ a: JSON.stringify(point) }), {})).toEqual(point);
  });

  test.each([
    ['several files', () => zipOf({ 'a.csv': CSV, 'b.csv': CSV })],
    ['an empty zip', () => zipOf({})],
    ['cut short', async () => (await zipOf({ a: CSV })).subarray(0, 60)],
    ['bzip2, which is not supported', async () => withField(await zipOf({ a: CSV }), 8, 2, 12)],
    [
      '"a" is encrypted',
      async () => {
        const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, password: 'secret' });
        await writer.add('a', new Uint8ArrayReader(bytesOf(CSV)));
        return writer.close();
      },
    ],
  ])('or else says why not: %s', async (text, make) =>
    expect(await failureOf(rowsOf(await make()))).toMatchObject(failure('bad-file', text)),
  );
});

describe('expansion', () => {
  const tooLarge = failure('too-large', 'expands more than 500 times');

  test('is refused before anything is unpacked', async () => {
    const bomb = stating(1200 * MIB, await zipOf({ a: CSV }));
    expect(await failureOf(rowsOf(bomb))).toMatchObject(tooLarge);
  });

  test('stops at the stated size', async () => {
    const understated = stating(100, await zipOf({ a: Buffer.alloc(MIB, '1\n') }));
    expect(await failureOf(rowsOf(understated))).toMatchObject(failure('bad-file', '"a" is damaged'));
  });

  test('counts all entries together, and each once', async () => {
    const entries = await unzip(stating(200 * MIB, await zipOf({ a: CSV, b: CSV })));
    for (const name of ['a', 'a'])
      expect(await failureOf(entries.get(name).read())).toMatchObject({ code: 'bad-file' });
    expect(await failureOf(entries.get('b').read())).toMatchObject(tooLarge);
  });

  test("counts an archive's entry for each source that names it", async () => {
    const source = { src: 'a.arrow' };
    const sources = Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`s${i}`, source]));
    const archive = await zipOf({
      'pixelfold.json': '{"format": "pixelfold-archive", "version": 1}',
      'app.json': JSON.stringify({ version: 1, sources }),
      'a.arrow': Buffer.alloc(MIB),
    });
    expect(await failureOf(loadDocument(archive, {}))).toMatchObject(tooLarge);
  });
});
