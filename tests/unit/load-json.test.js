import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadAny } from '../../src/io/load-any.js';
import { listsOf } from '../../src/core/table/lists.js';
import { toTable } from '../../src/core/table/table.js';
import { bytesOf, columnsOf, failureOf, rowsOf, tableOf } from './load-support.js';

const ROWS = [
  { city: 'Köln // NaN,]', zip: '10001', day: '2001-02-03', n: 1.5, ok: true },
  { city: 'NA', zip: '00501', day: null, ok: false },
];
const EXPECTED = [
  { ...ROWS[0], day: new Date('2001-02-03') },
  { ...ROWS[1], n: null },
];
const lines = ROWS.map((row) => JSON.stringify(row));
const columns = Object.fromEntries(Object.keys(ROWS[0]).map((name) => [name, ROWS.map((row) => row[name])]));

test.each([
  ['rows', JSON.stringify(ROWS, null, 2)],
  ['lines', lines.join('\n')],
  ['lines with CR LF and gaps', `\r\n${lines.join('\r\n\r\n')}\r\n`],
  ['columns', JSON.stringify(columns)],
  ['UTF-16', Buffer.from(`\ufeff${JSON.stringify(ROWS)}`, 'utf16le')],
  ['gzip', gzipSync(lines.join('\n'))],
  ["Python's NaN", `[${lines[0]},${lines[1].replace('"ok"', '"n":NaN,"ok"')}]`],
  ['comments and a trailing comma', `// cities\n[${lines[0]}, /* next */ ${lines[1]},\n]`],
])('JSON %s, also as a src', async (_, file) => {
  expect(await rowsOf(file)).toEqual(EXPECTED);
  const table = toTable(await loadAny(bytesOf(file), {}));
  expect([table.row(0), table.row(1)]).toEqual(EXPECTED);
});

test('rows may be wrapped, empty, or alone', async () => {
  expect(await rowsOf(JSON.stringify({ count: 2, data: ROWS }))).toEqual(EXPECTED);
  expect(await rowsOf(' [ ]\n')).toEqual([]);
  expect(await rowsOf(lines[0], { format: 'jsonl' })).toEqual([EXPECTED[0]]);
  expect(await rowsOf('[m],[s]\n1,2')).toEqual([{ '[m]': 1, '[s]': 2 }]);
});

test('mixed values, long integers and odd keys lose nothing', async () => {
  const file = `{"id":9007199254740993,"a":1,"b":1,"__proto__":1,"s":"x:12345678901234567,"}
    {"id":2,"a":"n/a","b":"two","c":-Infinity}
    {"a":"3","b":false}`;
  expect(Object.entries(await columnsOf(file))).toEqual([
    ['id', [9007199254740993n, 2, null]],
    ['a', [1, null, 3]],
    ['b', ['1', 'two', 'false']],
    ['__proto__', [1, null, null]],
    ['s', ['x:12345678901234567,', null, null]],
    ['c', [null, -Infinity, null]],
  ]);
});

test('the options apply to JSON', async () => {
  const file = '[{"day":"03/02/2001","price":"1,5","n":1.234},{"n":-9999}]';
  const table = await tableOf(file);
  expect(() => table.numbers('day', 'test')).toThrow('option dateOrder');
  expect(() => table.numbers('price', 'test')).toThrow('option types');
  const options = { dateOrder: 'dmy', decimal: ',', missing: ['-9999'], types: { price: 'number' } };
  expect(await columnsOf(file, options)).toEqual({
    day: [new Date('2001-02-03'), null],
    price: [1.5, null],
    n: [1.234, null],
  });
});

test('a number out of quotes always has a decimal point', async () => {
  const file = '[{"a":1.234,"b":"0,5"},{"a":"n/a","b":1}]';
  expect((await columnsOf(file)).a).toEqual([1.234, null]);
});

test('arrays become lists, and objects structs', async () => {
  const rows = [
    { xs: [1, null, 3], at: { x: 1, tags: ['a'] }, odd: [1] },
    {},
    { xs: [], at: { x: 2, tags: null }, odd: 'a' },
  ];
  const table = await tableOf(JSON.stringify(rows));
  const { ends, items } = listsOf(table.column('xs', 'test'));
  expect([[...ends], [...items.numbers.values]]).toEqual([
    [3, 3, 3],
    [1, NaN, 3],
  ]);
  expect(JSON.parse(JSON.stringify([0, 1, 2].map((i) => table.row(i).at)))).toEqual([
    rows[0].at,
    null,
    rows[2].at,
  ]);
  expect([0, 1, 2].map((i) => table.row(i).odd)).toEqual(['[1]', null, 'a']);
});

const feature = { type: 'Feature', properties: { n: 1 }, geometry: { type: 'Point', coordinates: [1, 2] } };
const grid = { kind: 'grid', width: 2, height: 1, data: [1, 2] };

test.each([
  ['GeoJSON', { type: 'FeatureCollection', features: [feature] }],
  ['a geometry', feature.geometry],
  ['features', [feature, feature]],
  ['a grid', grid],
  ['grids', [grid, grid]],
  ['a mesh', { vertices: [{ x: 0, y: 0 }], triangles: [{ v0: 0, v1: 0, v2: 0 }] }],
])('a src keeps %s as it is', async (_, value) => {
  expect(await loadAny(bytesOf(JSON.stringify(value)), {})).toEqual(value);
});

test('a src may hold a feature on each line', async () => {
  expect(await loadAny(bytesOf(`${JSON.stringify(feature)}\n`.repeat(2)), {})).toEqual([feature, feature]);
});

test.each([
  [JSON.stringify({ type: 'FeatureCollection', features: [feature, 2] }), 'its feature 2 is no object'],
  ['{"error": "Not found"}', 'it is JSON, but no array of rows'],
  ['[{"a": 1}, 2]', 'row 2 is no object, but 2'],
  ['[[1, 2], [3]]', 'with 2 columns, in which row 2 has 1 values'],
  ['{"x": [1, 2], "y": [3]}', '"x" has 2 rows and "y" has 1'],
  ['{"a": 1}\n{"a": 2}\noops\n{"a": 3}', 'line 3 is not JSON: "oops"'],
  ['[\n{"a": 1},\n{"a" 2}\n]', 'its JSON has a fault in line 3'],
])('%j is refused', async (file, message) => {
  expect(await failureOf(rowsOf(file))).toMatchObject({
    code: 'bad-file',
    message: expect.stringContaining(message),
  });
});

test('wrapped rows are a table as a src too, with all digits of their ids', async () => {
  const file = '{"count": 1, "data": [{"id": 9007199254740993, "day": "2001-02-03"}]}';
  const expected = { id: 9007199254740993n, day: new Date('2001-02-03') };
  expect(await rowsOf(file)).toEqual([expected]);
  expect(toTable(await loadAny(bytesOf(file), {})).row(0)).toEqual(expected);
});

test('options for cells count in a src that holds lists', async () => {
  const file = bytesOf('[{"day": "03/02/2001", "tags": []}]');
  expect(toTable(await loadAny(file, { dateOrder: 'dmy' })).row(0).day).toEqual(new Date('2001-02-03'));
});

test('rows whose type happens to be "Feature" are no GeoJSON', () => {
  expect(toTable([{ type: 'Feature', x: 1 }]).names).toEqual(['type', 'x']);
});

test('an unknown code page blocks only the text that it touches, or is named as the cause', async () => {
  const file = (city) => Buffer.from(`[{"n": 1, "city": "${city}"}]`, 'latin1');
  const moscow = '\xcc\xee\xf1\xea\xe2\xe0';
  const table = await tableOf(file(moscow));
  expect(table.row(0).n).toBe(1);
  expect(() => table.column('city', 'by').categories).toThrow('Set the option encoding');
  expect(await rowsOf(file(moscow), { encoding: 'windows-1251' })).toEqual([{ n: 1, city: 'Москва' }]);
  // In Shift JIS, the second byte of 表 is a backslash.
  expect((await failureOf(tableOf(file('\x91\xe5\x95\x5c')))).message).toContain('Set the option encoding');
});
