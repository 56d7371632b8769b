// Tables as other programs lay them out.
import { Message, tableFromArrays, tableToIPC } from 'apache-arrow';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { openArrow } from '../../src/io/arrow/batches.js';
import { loadAny } from '../../src/io/load-any.js';
import { openRanges } from '../../src/io/ranges.js';
import { toTable } from '../../src/core/table/table.js';
import { bytesOf, columnsOf, failureOf, tableOf } from './load-support.js';

const refusal = (text) => ({ code: 'bad-file', message: expect.stringContaining(text) });
const UNNAMED = { 'column 1': [7, 8, 9], 'column 2': [250, 125, 500] };
const NAMED = { east: [7, 8, 9], north: [250, 125, 500] };

let warn;
beforeEach(() => void (warn = vi.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => vi.restoreAllMocks());

describe('spaces', () => {
  test.each([
    ['single', 'east north\n7 250\n8 125\n9 500\n'],
    ['aligned', '  east  north \r\n     7    250 \r\n     8    125\r\n     9    500'],
    ['mixed with tabs', 'east north\n7 \t250\n8  125\n9\t500\n'],
    ['below a title', 'The spring survey\n\neast north\n7 250\n8 125\n9 500\n'],
    ['with a comment for a header', '# Made today\n# east north\n7 250\n8 125\n9 500\n'],
    ['with comments between blocks', '#east north\n7 250\n\n# block 2\n8 125\n9 500\n'],
    ['with quotes', '"east"  "north"\n7 250\n8 125\n9 500\n'],
  ])('part cells: %s', async (_, file) => expect(await columnsOf(file)).toEqual(NAMED));

  test.each([
    ['nothing', ''],
    ['comments', '% sym unweighted\n% 3 3 3\n'],
    ['a count', '3\n'],
  ])('need no header, with %s above', async (_, above) =>
    expect(await columnsOf(`${above}7 250\n8 125\n9 500\n`)).toEqual(UNNAMED),
  );

  test.each([
    ['a b\n1,5 2,25\n3,5 4,75\n', { a: [1.5, 3.5], b: [2.25, 4.75] }],
    ['town n\n"Bad  Ems" 1\nUlm 2\nHof NA\n', { town: ['Bad  Ems', 'Ulm', 'Hof'], n: [1, 2, null] }],
    ['#N/A 1\n2 3\n4 5\n', { 'column 1': [null, 2, 4], 'column 2': [1, 3, 5] }],
    ['a b c\n1  3\n4 5 6\n7 8 9\n', { a: [1, 4, 7], b: [null, 5, 8], c: [3, 6, 9] }],
    ['"a" "b"\n"r" 1 2\n"s" 3 4\n', { 'column 1': ['r', 's'], a: [1, 3], b: [2, 4] }],
    ['land 2019 2020\nA 1 2\nB 3 4\n', { land: ['A', 'B'], 2019: [1, 3], 2020: [2, 4] }],
  ])('part the cells of %j', async (file, columns) => expect(await columnsOf(file)).toEqual(columns));

  test.each([
    ['amount', '1 200', '3 400'],
    ['Net sales', '1 200', '900', '3 400'],
    ['Net sales', '1 200', '3 400'],
    ['all people', '1 200 300', '2 100 400'],
    ['Model name', 'Apollo 11', 'Gemini 4', 'Vostok 1', 'Soyuz 9'],
    ['Full name', 'Ann Lee', 'Bo Chan'],
    ['Net weight', '5 kg', '7 kg', '9 kg', '2 kg'],
    ['Start time', '2020-01-01 10:00', '2020-01-02 11:00'],
    ['Day of sale', '13 Feb 2001', '14 Mar 2002'],
    ['Phone number', '+1 555 1234', '+44 20 7946'],
    ['Street address', '12 Main St', '5 Oak Ave'],
  ])('leave the single column %j whole', async (...lines) => {
    const table = await tableOf(lines.join('\n'));
    expect([table.names, table.length]).toEqual([[lines[0]], lines.length - 1]);
  });

  test('say how to undo a wrong guess', async () => {
    const file = 'net sales\n1 200\n3 400\n';
    const table = await tableOf(file);
    expect(() => table.column('net sales', 'bars')).toThrow('set the option delimiter to ","');
    expect(await columnsOf(file, { delimiter: ',' })).toEqual({ 'net sales': [1200, 3400] });
    const words = await tableOf('from to\nann bo\n');
    expect(() => words.column('to', 'graph')).toThrow('set the option delimiter to " "');
  });

  test('part words when they are declared', async () =>
    expect(await columnsOf('from  to\nann   bo\n', { delimiter: ' ' })).toEqual({
      from: ['ann'],
      to: ['bo'],
    }));

  test('do not shift the cells of a short row', async () => {
    const rows = '1 2 3\n'.repeat(20);
    expect(await failureOf(tableOf(`${rows}1 3\n${rows}`))).toMatchObject(refusal('row 21 has 2 of 3 cells'));
  });

  test('give back any numbers, however they are padded', () => {
    const padding = fc.stringMatching(/^ {1,4}$/);
    const row = fc.array(fc.tuple(padding, fc.integer({ min: -999, max: 999 })), {
      minLength: 3,
      maxLength: 3,
    });
    const check = async (rows) => {
      const file = rows.map((cells) => cells.flat().join('')).join('\n');
      const columns = [0, 1, 2].map((column) => rows.map((cells) => cells[column][1]));
      expect(Object.values(await columnsOf(file))).toEqual(columns);
    };
    return fc.assert(fc.asyncProperty(fc.array(row, { minLength: 2 }), check), { seed: 21 });
  });
});

describe('headers', () => {
  test.each(['# A road map\n# east\tnorth', '#east\tnorth', '//east\tnorth', '#\teast\tnorth'])(
    'lose the mark of a comment: %j',
    async (header) => expect(await columnsOf(`${header}\n7\t250\n8\t125\n9\t500\n`)).toEqual(NAMED),
  );

  test('are still found with the mark', async () =>
    expect((await tableOf('# east,north\n1,2\n')).resolve('# east')).toBe('east'));

  test.each(['# of cars,year', '#,year', '# cars,# vans', '% change,year'])(
    'keep names such as %j',
    async (header) => expect((await tableOf(`${header}\n1,2\n3,4\n`)).names).toEqual(header.split(',')),
  );

  test('may be lacking below comments', async () =>
    expect(await columnsOf('# A road map\n7\t250\n8\t125\n9\t500\n')).toEqual(UNNAMED));

  test.each([
    ['a\tb\nOslo\t1\t2\nRome\t3\t4\n', ['Oslo', 'Rome']],
    ['"a";"b"\n"4";1;2\n"9";3;4\n', [4, 9]],
    ['a,b\n1,1,2\n2,3,4\n', [1, 2]],
  ])('may lack a name above row names: %j', async (file, names) => {
    expect(await columnsOf(file)).toEqual({ 'column 1': names, a: [1, 3], b: [2, 4] });
    expect(warn).toHaveBeenCalledTimes(file.includes('"') ? 0 : 1);
  });

  test.each([
    'name,age\nLee, Ann,42\nChan, Bo,37\n',
    'price,n\n4,5,1\n7,25,2\n',
    'price\n1,5\n2,7\n',
    'item,price\nTV,1,200\nPC,2,500\n',
    'name,city\nAnn,Oslo,Norway\nBo,Rome,Italy\n',
  ])('do not take a stray comma for row names: %j', async (file) =>
    expect(await failureOf(tableOf(file))).toMatchObject(refusal('but the header has')),
  );
});

test.each(['\n', '\r\n', '\r'])(
  'line ends in quotes stay as written, among rows that end in %j',
  async (end) => {
    const cells = ['a\r\nb', 'c\nd', 'e\rf', 'g\r\r\n\rh'];
    const file = ['n,"long\r\nname"', ...cells.map((cell, i) => `${i},"${cell}"`), ''].join(end);
    expect(await columnsOf(file)).toEqual({ n: [0, 1, 2, 3], 'long\nname': cells });
  },
);

describe('years of two digits', () => {
  const files = [
    'day,n\n3/25/55,1\n4/26/99,2\n',
    'day,n\n25-Mar-55,1\n26-Apr-99,2\n',
    '[{"day": "3/25/55"}, {"day": "4/26/99"}]',
  ];
  const yearsOf = async (...given) => (await columnsOf(...given)).day.map((day) => day.getUTCFullYear());

  test.each(files)('come with a warning, which yearCutoff settles: %j', async (file) => {
    expect(await yearsOf(file, { yearCutoff: 1955 })).toEqual([1955, 1999]);
    expect(await yearsOf(file, { yearCutoff: 1856 })).toEqual([1955, 1899]);
    expect(warn).not.toHaveBeenCalled();
    expect(await yearsOf(file)).toEqual([2055, 1999]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"day".*1969 to 2068.*yearCutoff/)]]);
    expect((await tableOf(file)).column('day', 'test').parseWarning).toContain('yearCutoff');
  });
});

describe("pandas' JSON", () => {
  const plain = { u: [0.5, 4], w: ['a', null] };
  const sorted = { index: [5, 2], ...plain };
  const labelled = { index: ['r', 's'], ...plain };
  test.each([
    ['{"u":{"0":0.5,"1":4},"w":{"0":"a","1":null}}', plain],
    ['{"u":{"5":0.5,"2":4},"w":{"5":"a","2":null}}', sorted],
    ['{"u":{"r":0.5,"s":4},"w":{"r":"a","s":null}}', labelled],
    ['{"0":{"u":0.5,"w":"a"},"1":{"u":4,"w":null}}', plain],
    ['{"5":{"u":0.5,"w":"a"},"2":{"u":4,"w":null}}', sorted],
    ['{"r":{"u":0.5,"w":"a"},"s":{"u":4}}', labelled],
    ['{"columns":["u","w"],"index":[0,1],"data":[[0.5,"a"],[4,null]]}', plain],
    ['{"columns":["u","w"],"index":[5,2],"data":[[0.5,"a"],[4,null]]}', sorted],
    ['{"columns":["u","w"],"data":[[0.5,"a"],[4,null]]}', plain],
    ['{"columns":[["u",1],["u",1]],"data":[[1,2]]}', { 'u 1': [1], 'u 1 2': [2] }],
    ['{"name":"u","index":[5,2],"data":[0.5,4]}', { index: [5, 2], u: plain.u }],
    ['{"schema":{"fields":[{"name":"u"},{"name":"w"}]},"data":[{"u":0.5,"w":"a"},{"u":4,"w":null}]}', plain],
    ['[[0.5,"a"],[4,null]]', { 'column 1': plain.u, 'column 2': plain.w }],
    ['[["u","w"],[0.5,"a"],[4,null]]', plain],
  ])('%s', async (file, columns) => {
    expect(await columnsOf(file)).toEqual(columns);
    expect(toTable(await loadAny(bytesOf(file), {})).names).toEqual(Object.keys(columns));
  });

  test('names the option that turns it round', async () => {
    const file = '{"r":{"u":1,"w":2},"s":{"u":3,"w":4}}';
    const table = await tableOf(file);
    expect(() => table.column('u', 'points')).toThrow('set the option orient to "index"');
    expect(await columnsOf(file, { orient: 'index' })).toEqual({ index: ['r', 's'], u: [1, 3], w: [2, 4] });
  });

  test.each([
    [
      [
        [1, 2],
        [3, null],
      ],
    ],
    [{ nodes: { id: [1, 2] }, edges: { source: [1], target: [2] } }],
  ])('is not seen in %j', async (value) =>
    expect(await loadAny(bytesOf(JSON.stringify(value)), {})).toEqual(value),
  );
});

describe('Arrow', () => {
  const columns = { left: Float64Array.of(1.5, 2.5), lift: Int32Array.of(3, 4) };
  const streamOf = (format) => Buffer.from(tableToIPC(tableFromArrays(columns), format));

  test.each(['stream', 'file'])('numbers the copies of a name, in a %s', async (format) => {
    const bytes = Buffer.from(streamOf(format).toString('latin1').replaceAll('lift', 'left'), 'latin1');
    expect(await columnsOf(bytes)).toEqual({ left: [1.5, 2.5], 'left 2': [3, 4] });
    const parts = await openArrow(await openRanges(bytes), format === 'file');
    expect([...(await parts.read(0, ['left 2'])).getChild('left 2')]).toEqual([3, 4]);
  });

  test('is told without the marks that came with version 0.15', async () => {
    const bytes = streamOf('stream');
    const messages = [];
    for (let at = 0, length; (length = bytes.readInt32LE(at + 4));) {
      const header = bytes.subarray(at + 8, at + 8 + length);
      const end = at + 8 + length + Message.decode(header).bodyLength;
      messages.push(
        Int32Array.of(length + 4),
        header,
        new Int32Array(1),
        bytes.subarray(at + 8 + length, end),
      );
      at = end;
    }
    expect(await columnsOf(new Blob(messages))).toEqual({ left: [1.5, 2.5], lift: [3, 4] });
  });
});

test.each([
  ['GraphML', '<?xml version="1.0"?>\n<!-- a > b -->\n<graphml xmlns="x"><graph/></graphml>'],
  ['GEXF', '<gexf version="1.3"></gexf>'],
  ['KML', '<?xml version="1.0"?><kml xmlns="x"></kml>'],
  ['is XML', '<?xml version="1.0"?><rows><row/></rows>'],
  ['a web page', '<?xml version="1.0"?><!DOCTYPE html><html></html>'],
  ['a graph in GML', 'graph [\n  node [ id 1 ]\n]'],
  ['DOT', 'digraph roads {\n a -> b\n}'],
  ['Pajek', '*Vertices 2\n1 "a"\n2 "b"\n'],
  ['Matrix Market', '%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 5\n'],
  ['GeoPackage', `${'SQLite format 3'.padEnd(68, '\0')}GPKG`],
  ['NumPy', '\x93NUMPY\x01\0'],
  ['tar archive', `${'a.csv'.padEnd(257, '\0')}ustar\0`],
])('a format that is not read is named: %s', async (name, file) =>
  expect(await failureOf(tableOf(Buffer.from(file, 'latin1')))).toMatchObject(refusal(name)),
);
