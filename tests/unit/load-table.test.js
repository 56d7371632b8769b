import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { DATA } from '../../scripts/bundle.js';
import { serve } from '../../scripts/serve.js';
import { loadTable } from '../../src/io/load-table.js';
import { toTable } from '../../src/core/table/table.js';
import { holds } from '../support/arbitraries.js';
import { bytesOf, columnsOf, fixture, rowsOf } from './load-support.js';

const server = await serve([['/data/', DATA]]);
afterAll(server.close);
const address = (name) => `${server.url}/data/${name}`;

test.each(['snappy.parquet', 'zstd.parquet', 'gzip.parquet', 'lz4.arrow', 'zstd.arrow'])(
  'every column type from %s',
  async (name) => {
    const [first, missing, last] = await rowsOf(fixture(`types-${name}`));
    const time = new Date('2001-02-03T04:05:06.007Z');
    expect({ ...first, list: [...first.list] }).toEqual({
      ...{
        i8: -8,
        u8: 200,
        i16: -300,
        i32: 70000,
        u32: 4e9,
        i64: 9007199254740993n,
        f32: 0.5,
        f64: 0.1,
        flag: true,
      },
      ...{
        day: new Date('2001-02-03'),
        ms: time,
        us: time,
        ns: time,
        money: 12.34,
        fruit: 'pear',
        list: [1.5, 2.5],
      },
    });
    expect(new Set(Object.values(missing))).toEqual(new Set([null]));
    expect(last).toMatchObject({
      i64: -5,
      f64: 1e300,
      flag: false,
      day: new Date(-864e5),
      ms: new Date(-1),
      money: -0.01,
      fruit: 'Äpfel',
    });
    const table = toTable(await loadTable(fixture(`types-${name}`)));
    expect(['us', 'ns'].map((column) => table.numbers(column, 'test').values[0] - time)).toEqual([0.5, 0.25]);
  },
);

test.each(['file', 'stream'])('an Arrow %s in many batches, from every kind of source', async (form) => {
  const batch = (n) => arrow.tableFromArrays({ n: new Int32Array([n, n + 1]) });
  const bytes = arrow.tableToIPC(batch(0).concat(batch(2), batch(4)), form);
  const unaligned = new Uint8Array([0, ...bytes]).subarray(1);
  for (const source of [
    bytes,
    unaligned,
    bytes.slice().buffer,
    new Blob([bytes]),
    new File([bytes], 'wrong.csv'),
    new Response(bytes),
  ]) {
    expect([...(await loadTable(source)).getChild('n')]).toEqual([0, 1, 2, 3, 4, 5]);
  }
});

test.each(['string-views.arrow', 'large-strings.arrows'])('text and decimals from %s', async (name) => {
  const table = await loadTable(fixture(name));
  expect(String(table.schema.fields[0].type)).toBe(name.includes('views') ? 'Utf8View' : 'LargeUtf8');
  expect(await columnsOf(fixture(name))).toEqual({
    text: ['a text too long to lie in its view', null, 'Äpfel'],
    money: [-12.34, null, 0.01],
  });
  expect(toTable(table).column('text', 'test').categories.labels).toEqual([
    'a text too long to lie in its view',
    'Äpfel',
    null,
  ]);
});

test('Arrow dictionaries may differ by batch', async () => {
  const table = await loadTable(fixture('dictionaries.arrows'));
  expect(table.batches.map(({ data }) => data.children[0].dictionary.toArray())).toEqual([
    ['pear', 'fig'],
    ['apple', 'pear'],
  ]);
  const { codes, labels } = toTable(table).column('fruit', 'test').categories;
  expect([...codes.values].map((code) => labels[code])).toEqual(['pear', 'fig', undefined, 'apple', 'pear']);
});

test.each(['brotli', 'lz4'])(
  'unsigned, decimal, zoned and nested Parquet columns, with %s',
  async (codec) => {
    const { point, tags, rings, span, ...flat } = await columnsOf(fixture(`wide-${codec}.parquet`));
    expect(flat).toEqual({
      u8: [255, null, 0],
      u16: [65535, null, 1],
      u32: [4294967295, null, 2],
      u64: [18446744073709551615n, null, 3],
      d9: [-12.34, null, 0.01],
      d18: [-123456789.012345, null, 0.000001],
      d38: [expect.closeTo(-1.2345678901234568e21, -6), null, 7],
      zoned: [new Date('2001-02-03T04:05:06+05:30'), null, new Date('1970-01-01T01:00Z')],
    });
    const plain = (column) => JSON.parse(JSON.stringify(column));
    expect(plain(point)).toEqual([{ x: 1.5, name: 'a' }, null, { x: null, name: 'ß' }]);
    expect(plain(tags)).toEqual([[{ key: 'k', value: 1 }], null, []]);
    expect(plain(rings)).toEqual([[[1, 2], [3]], null, [[], null]]);
    expect(span.map((bytes) => bytes?.length)).toEqual([12, undefined, 12]);
  },
);

test('INT96 times keep their nanoseconds, unless a year is beyond those', async () => {
  const table = await loadTable(fixture('int96.parquet'));
  expect(table.getChild('near').data[0].values[0]).toBe(981173106007000250n);
  const { near, far, many } = await columnsOf(fixture('int96.parquet'));
  const time = new Date('2001-02-03T04:05:06.007Z');
  expect({ near, far }).toEqual({
    near: [time, null, new Date(-1)],
    far: [time, null, new Date('9999-12-31')],
  });
  expect(many.map((list) => [...list])).toEqual([[1, 2], [], [3]]);
});

test.each(['plain', 'v2'])('runs, dictionaries and deltas in %s Parquet pages', async (form) => {
  const rows = await rowsOf(fixture(`runs-${form}.parquet`));
  expect(rows.map((row) => ({ ...row, pair: [...row.pair] }))).toEqual(
    Array.from({ length: 300 }, (_, n) => ({
      n,
      fruit: n % 7 === 0 ? null : ['fig', 'pear', 'plum'][n % 3],
      even: n % 2 === 0,
      pair: [BigInt(n % 5), 1n],
    })),
  );
});

test('a Parquet column of nulls, whose LZ4 dictionary is empty', async () => {
  expect(await columnsOf(fixture('nulls-lz4.parquet'))).toEqual({ n: [1, 2, 3], none: [null, null, null] });
});

describe('CSV', () => {
  test('types are inferred, and codes keep their zeros', async () => {
    const rows = await rowsOf(
      'zip,n,when,ok,id,note\n00501,-1.5e2,2001-02-03 04:05:06.5+01:00,TRUE,9007199254740993,"a, ""b""\nc"\n10001,NA,2001-02-03,,1,NA\n',
    );
    expect(rows).toEqual([
      {
        zip: '00501',
        n: -150,
        when: new Date('2001-02-03T03:05:06.5Z'),
        ok: true,
        id: 9007199254740993n,
        note: 'a, "b"\nc',
      },
      { zip: '10001', n: null, when: new Date('2001-02-03'), ok: null, id: 1, note: 'NA' },
    ]);
  });

  const clean = 'städte,n\nKöln €,1\nBonn,2\n';
  test.each([
    ['a byte-order mark', `\ufeff${clean}`],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['Windows-1252', Buffer.from(clean.replace('€', '\x80'), 'latin1')],
    ['CR LF', clean.replaceAll('\n', '\r\n')],
    ['no last line end', clean.trim()],
    ['tabs', clean.replaceAll(',', '\t')],
    ['a sep= line', `sep=;\n${clean.replaceAll(',', ';')}`],
    ['padding and empty rows', `\n${clean.replaceAll(',', ' , ')},\n\n`],
    ['gzip', gzipSync(clean)],
  ])('%s changes nothing', async (_, variant) => {
    expect(await rowsOf(variant)).toEqual([
      { städte: 'Köln €', n: 1 },
      { städte: 'Bonn', n: 2 },
    ]);
  });

  test('a column that turns to text late loses nothing, and quotes may span chunks', async () => {
    const table = await loadTable(bytesOf(`a,b\n${'1.50,"x\n,y"\n'.repeat(120_000)}oops,z`));
    expect([table.numRows, table.getChild('a').get(0), table.getChild('a').get(120_000)]).toEqual([
      120_001,
      '1.50',
      'oops',
    ]);
    expect(toTable(table).column('b', 'test').categories.labels).toEqual(['x\n,y', 'z']);
  });

  test('decimal commas make points into thousands separators', async () => {
    expect(await rowsOf('a;b\n40,92;1.200\n-1,5;7')).toEqual([
      { a: 40.92, b: 1200 },
      { a: -1.5, b: 7 },
    ]);
  });

  test('one stray byte does not garble the rest of a UTF-8 file', async () => {
    expect((await rowsOf(Buffer.concat([Buffer.from('a\nÄäö\n'), Buffer.from([0xeb])])))[0]).toEqual({
      a: 'Ääö',
    });
  });

  test('repeated and empty names are told apart', async () => {
    expect(await rowsOf('a,a,\n1,2,3')).toEqual([{ a: 1, 'a 2': 2, 'column 3': 3 }]);
    expect((await loadTable(bytesOf('a,b'))).schema.names).toEqual(['a', 'b']);
  });

  test('numbers survive exactly', () =>
    holds(30, fc.array(fc.double({ noNaN: true }), { minLength: 1 }), async (values) => {
      const rows = await rowsOf(`v,w\n${values.map((value) => `${value.toExponential()},0`).join('\n')}`);
      expect(rows.map(({ v }) => v + 0)).toEqual(values.map((value) => value + 0));
    }));
});

test('progress runs through download and decoding, and a signal cancels either', async () => {
  const seen = [];
  const table = await loadTable(address('zipcodes.csv'), { onProgress: (progress) => seen.push(progress) });
  expect(table.numRows).toBe(42_049);
  for (const phase of ['download', 'decode']) {
    const { loaded, total } = seen.findLast((progress) => progress.phase === phase);
    expect(loaded).toBe(total);
    const controller = new AbortController();
    const onProgress = (progress) => progress.phase === phase && controller.abort();
    await expect(
      loadTable(address('flights-3m.parquet'), { signal: controller.signal, onProgress }),
    ).rejects.toMatchObject({ code: 'aborted' });
  }
});

test.each([
  ['an empty file', '', 'it is empty'],
  ['a web page', '<!DOCTYPE html><p>Sign in', 'web page'],
  ['JSON that is no table', '{"a": 1}', 'it is JSON'],
  ['an open quote', 'a,b\n1,2\n3,"4\n5,6', 'a quote in row 3'],
  ['a long row', 'a,b\n1,2\n3,4,5', 'row 3 has 3 cells, but the header has 2'],
  ['binary data', Buffer.from([137, 80, 78, 71, 0, 0, 0]), 'binary data'],
  ['cut Parquet', fixture('types-gzip.parquet').subarray(0, 500), 'cut short'],
  ['a cut Arrow file', fixture('types-lz4.arrow').subarray(0, 500), 'cut short'],
  [
    'a cut Arrow stream',
    arrow.tableToIPC(arrow.tableFromArrays({ n: new Int32Array(500) })).subarray(0, 900),
    'cut short',
  ],
])('%s is refused by name', async (_, content, message) => {
  const error = await loadTable(new File([content], 'mine.dat')).catch((fault) => fault);
  expect(error).toMatchObject({ code: 'bad-file', message: expect.stringContaining(message) });
  expect(error.message).toContain('"mine.dat"');
});

test('a 404 names the address, without its query', async () => {
  const message = `loadTable: cannot read "${address('nothing.csv')}": the server answered 404 Not Found.`;
  await expect(loadTable(`${address('nothing.csv')}?token=secret`)).rejects.toMatchObject({
    code: 'load-failed',
    message,
  });
});
