import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, inject, test } from 'vitest';
import { loadTable } from '../../src/data/read/load-table.js';
import { toTable } from '../../src/data/table.js';
import { holds } from '../support/arbitraries.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const address = (name) => `${inject('origin')}/data/${name}`;
const bytesOf = (text) => (typeof text === 'string' ? Buffer.from(text) : text);

async function rowsOf(source) {
  const table = toTable(await loadTable(bytesOf(source)));
  return Array.from({ length: table.length }, (_, i) => table.row(i));
}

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
  ['JSON', '[{"a": 1}]', 'it is JSON'],
  ['an open quote', 'a,b\n1,2\n3,"4\n5,6', 'a quote in row 3'],
  ['a long row', 'a,b\n1,2\n3,4,5', 'row 3 has 3 cells, but the header has 2'],
  ['binary data', Buffer.from([137, 80, 78, 71, 0, 0, 0]), 'binary data'],
  ['cut Parquet', fixture('types-gzip.parquet').subarray(0, 500), 'cut short'],
  ['a cut Arrow file', fixture('types-lz4.arrow').subarray(0, 500), 'cut short'],
  [
    'a cut Arrow stream',
    arrow.tableToIPC(arrow.tableFromArrays({ n: new Int32Array(500) })).subarray(0, 900),
    'Expected to read',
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
