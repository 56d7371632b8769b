// The files in fixtures/parquet, whose values are also in the script there.
import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { textBuilder } from '../../src/core/table/arrow-builders.js';
import { toTable } from '../../src/core/table/table.js';
import { takeRows } from '../../src/core/table/take.js';
import { decompressSnappy } from '../../src/io/compression/snappy.js';
import { loadTable } from '../../src/io/load-table.js';
import { openParquet } from '../../src/io/parquet/groups.js';
import { readRuns } from '../../src/io/parquet/runs.js';
import { openRanges } from '../../src/io/ranges.js';
import { holds } from '../support/arbitraries.js';
import { columnsOf, failureOf, fixture, rowsOf } from './load-support.js';

const file = (name) => fixture(`parquet/${name}.parquet`);
const opened = async (bytes) => openParquet(await openRanges(bytes));
const typesOf = ({ schema }) => schema.fields.map(({ type }) => String(type));
const plain = (value) => JSON.parse(JSON.stringify(value));

test('unmarked bytes stay bytes, unless all of them are text', async () => {
  const { blob, words, blobs } = await columnsOf(file('bytes'));
  expect(blob).toEqual([Uint8Array.of(255, 1), Uint8Array.of(254, 1), null]);
  expect(words).toEqual(['Köln', 'a\tb', null]);
  expect([...blobs[0]]).toEqual([Uint8Array.of(255), Uint8Array.of(97)]);
  // A stream knows it from the statistics, before it has read a row.
  expect(typesOf((await opened(file('bytes'))).empty)[0]).toBe('Binary');
});

test('a map keeps the type, the order and the repeats of its keys', async () => {
  const entries = (...pairs) => pairs.map(([key, value]) => ({ key, value }));
  expect(plain(await columnsOf(file('maps')))).toEqual({
    by_id: [entries([20, 1.5], [3, null], [20, 2.5]), [], null],
    by_name: [entries(['__proto__', 1], ['7', 2], ['1', 3]), null, []],
    inner: [[entries([true, 'a']), null], null, [[]]],
  });
});

test('every encoding, over several pages', async () => {
  expect(await rowsOf(file('encodings'))).toEqual(
    Array.from({ length: 200 }, (_, n) => ({
      delta: n % 9 === 0 ? null : n * n - 500,
      split: n / 4,
      lengths: 'é'.repeat(n % 4),
      prefixes: n % 7 === 0 ? null : `id-${n}`,
      flag: n % 3 === 0,
      money: (n - 9) / 100,
    })),
  );
});

test('packed runs of any width', () =>
  holds(
    60,
    fc.tuple(fc.integer({ min: 1, max: 32 }), fc.uint32Array({ maxLength: 50 })),
    ([width, words]) => {
      const values = words.map((word) => word >>> (32 - width));
      const groups = Math.ceil(values.length / 8);
      const bits = values.reduceRight((all, value) => (all << BigInt(width)) | BigInt(value), 0n);
      const packed = Array.from({ length: groups * width }, (_, i) => Number((bits >> BigInt(8 * i)) & 255n));
      expect(
        readRuns(Uint8Array.of(2 * groups + 1, ...packed), width, new Uint32Array(values.length)),
      ).toEqual(values);
    },
  ));

test('Snappy gives the bytes that its literals and copies stand for', () => {
  const literal = fc.uint8Array({ minLength: 1, maxLength: 200, size: 'max' });
  const copy = fc.record({
    kind: fc.integer({ min: 1, max: 3 }),
    back: fc.integer({ min: 1, max: 300 }),
    length: fc.nat(63),
  });
  return holds(100, fc.tuple(literal, fc.array(fc.oneof(literal, copy))), ([first, rest]) => {
    // The stated length is not heeded, so a zero will do.
    const packed = [0];
    const expected = [];
    for (const part of [first, ...rest]) {
      if (part instanceof Uint8Array) {
        packed.push(...(part.length > 60 ? [60 << 2, part.length - 1] : [(part.length - 1) << 2]), ...part);
        expected.push(...part);
        continue;
      }
      const back = Math.min(part.back, expected.length);
      const length = part.kind === 1 ? 4 + (part.length % 8) : 1 + part.length;
      if (part.kind === 1) packed.push(((back >> 8) << 5) | ((length - 4) << 2) | 1, back & 255);
      else
        packed.push(
          ((length - 1) << 2) | part.kind,
          back & 255,
          back >> 8,
          ...(part.kind === 3 ? [0, 0] : []),
        );
      for (let i = 0; i < length; i++) expected.push(expected.at(-back));
    }
    const expand = (length) => decompressSnappy(Uint8Array.from(packed), new Uint8Array(length));
    expect([...expand(expected.length)]).toEqual(expected);
    for (const off of [-1, 1]) expect(() => expand(expected.length + off)).toThrow('Snappy');
  });
});

test('columns of the same name are told apart', async () => {
  expect(await rowsOf(file('same-names'))).toEqual([{ a: 1.5, 'a 3': 'b', 'a 2': true }]);
});

test('the metadata of the file and of its geometry types reaches the table', async () => {
  const bytes = file('geometry-types');
  const parts = await opened(bytes);
  for (const table of [await loadTable(bytes), parts.empty, await parts.read(0, ['flat', 'round'])]) {
    const said = (key) => table.schema.fields.map(({ metadata }) => metadata.get(`ARROW:extension:${key}`));
    expect(table.schema.metadata.get('note')).toBe('made up');
    expect(typesOf(table)).toEqual(['Binary', 'Binary']);
    expect(said('name')).toEqual(['geoarrow.wkb', 'geoarrow.wkb']);
    expect(said('metadata').map((text) => JSON.parse(text))).toEqual([
      { crs: 'EPSG:3857' },
      { crs: 'OGC:CRS84', edges: 'spherical' },
    ]);
  }
});

/** A file with some bytes of its footer replaced. */
function withInFooter(bytes, before, after) {
  const [from, to] = [before, after].map((hex) => Buffer.from(hex, 'hex'));
  const at = bytes.lastIndexOf(from);
  expect(at).toBeGreaterThan(0);
  const copy = Buffer.concat([bytes.subarray(0, at), to, bytes.subarray(at + from.length)]);
  copy.writeUInt32LE(bytes.readUInt32LE(bytes.length - 8) + to.length - from.length, copy.length - 8);
  return copy;
}

test('a footer that leaves its count of rows at zero has those of its row groups', async () => {
  // The file's 300 rows, which the list of row groups follows.
  const bytes = withInFooter(fixture('runs-plain.parquet'), '16d804191c', '1600191c');
  expect((await loadTable(bytes)).numRows).toBe(300);
  expect((await opened(bytes)).lengths).toEqual([300]);
});

describe('a file that is not read is called what it is', () => {
  const changed = Buffer.from(file('checksums'));
  changed[changed.indexOf(Buffer.from(Float64Array.of(2.5).buffer))] ^= 1;
  // The codec follows the column's name.
  const withCodec = (code) => withInFooter(file('checksums'), '01781500', `017815${code}`);
  test.each([
    ['it is an encrypted Parquet file.', file('encrypted')],
    ['it is an encrypted Parquet file.', Buffer.from('PARE\x7f\0\0\0abcdefghPARE')],
    ['its column "secret" is encrypted.', file('encrypted-column')],
    ['it is compressed with LZO, which is not read here.', withCodec('06')],
    ['it has a compression of a later version of Parquet, which is not read here.', withCodec('7e')],
    ['the Parquet file is damaged (a page does not match its checksum).', changed],
  ])('%s', async (message, bytes) => {
    expect(await failureOf(loadTable(bytes))).toMatchObject({
      code: 'bad-file',
      message: `loadTable: cannot read the file: ${message}`,
    });
  });

  test('and what is sound in it can be read', async () => {
    expect(await columnsOf(file('checksums'))).toEqual({ x: [1.5, 2.5] });
    const part = await (await opened(file('encrypted-column'))).read(0, ['x']);
    expect([...part.getChild('x')]).toEqual([1.5]);
  });
});

describe('text', () => {
  const vectorOf = (values, form) => {
    const builder = textBuilder(values.length, form);
    builder.set(0, values);
    return arrow.makeVector(builder.finish(values.length));
  };
  // Characters whose order in UTF-8 is not that in UTF-16.
  const word = fc.string({ unit: fc.constantFrom('a', 'b', 'é', '\uff21', '\u{1f600}'), maxLength: 4 });

  test('keeps its values in every form, and a dictionary is sorted as strings are', () =>
    holds(50, fc.array(fc.option(word), { maxLength: 200, size: 'max' }), (values) => {
      for (const form of ['sorted', 'ordered', 'plain']) expect([...vectorOf(values, form)]).toEqual(values);
      const labels = [...new Set(values)].filter((value) => value !== null);
      expect([...vectorOf(values).data[0].dictionary]).toEqual(labels.sort());
    }));

  const ids = Array.from({ length: 70_000 }, (_, n) => (n === 5 ? null : `id-${n}`));
  test.each([
    ['CSV', () => loadTable(Buffer.from(`n,id\n${ids.map((id) => `1,${id ?? ''}`).join('\n')}`))],
    ['JSON', () => loadTable(Buffer.from(JSON.stringify({ id: ids })))],
    ['a filter', () => takeRows(toTable({ id: ids }), Uint32Array.from(ids.keys()))],
  ])('that is unique is no dictionary, from %s', async (_, load) => {
    const column = (await load()).getChild('id');
    expect(String(column.type)).toBe('Utf8');
    expect([4, 5, 69_999].map((row) => column.get(row))).toEqual(['id-4', null, 'id-69999']);
  });

  test('with many labels that repeat is one', () => {
    const column = vectorOf(Array.from({ length: 210_000 }, (_, n) => `id-${Math.floor(n / 3)}`));
    expect(column.data[0].dictionary.length).toBe(70_000);
  });
});
