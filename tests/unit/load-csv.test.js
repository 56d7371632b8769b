import { describe, expect, test } from 'vitest';
import { loadAny } from '../../src/io/load-any.js';
import { loadTable } from '../../src/io/load-table.js';
import { toTable } from '../../src/core/table/table.js';
import { bytesOf, columnsOf, failureOf, rowsOf, tableOf } from './load-support.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const utc = (text) => new Date(`${text}Z`);
/** A file whose column v has these cells. */
const fileOf = (cells, delimiter = ',') =>
  [`v${delimiter}k`, ...cells.map((cell) => `"${cell}"${delimiter}x`), ''].join('\n');
const valuesOf = async (cells, options, delimiter) => (await columnsOf(fileOf(cells, delimiter), options)).v;

/** The file loads, and plotting the column says why it cannot. */
async function expectDoubt(file, column, ...parts) {
  const table = await tableOf(file);
  for (const part of parts) expect(() => table.numbers(column, 'points')).toThrow(part);
}

describe('layout', () => {
  const clean = 'city,day,n\nKöln,2001-02-03,1.5\n"Bonn, NRW",2001-02-14,2\nUlm,2001-03-01,4\n';
  const [header, ...body] = clean.trim().split('\n');
  const semicolons = clean.replaceAll(/,(?! )/g, ';').replace('1.5', '1,5');
  test.each([
    ['a title', `Sales\n${clean}`],
    ['a padded title and an empty row', `Sales,,\n,,\n${clean}`],
    ['export details', `Exported:,2024-01-01\nBy:,Kim\n\n${clean}`],
    ['a title of two lines', `"Sales\nby city"\n${clean}`],
    ['many comments', `${'# made by a, b, c\n'.repeat(3)}${clean}`],
    ['a title with commas above semicolons', `Sales, by city, 2001\n${semicolons}`],
    ['a sep= line and a title', `sep=;\nSales\n${semicolons}`],
    ['group names above the names', `Place,,\n${clean}`],
    ['a separator after each row', clean.replaceAll('\n', ',\n')],
    ['a separator after each row of data', `${header}\n${body.join(',\n')},\n`],
    ['spaces before quotes', `"city", "day", "n"\n ${body.join('\n ')}\n`],
    ['a row of totals', `${clean}Total,,7.5\n`],
    ['totals and notes', `${clean}Total,,7.5\n\nSource: our own books\nAll in euros`],
    ['a code fence', `\`\`\`csv\n${clean}\`\`\`\n`],
    ['CR alone', clean.replaceAll('\n', '\r')],
    ['NUL padding and Ctrl-Z', `${clean.replace('Ulm', 'Ulm\0\0')}\x1a`],
    ['UTF-16 without a mark', Buffer.from(clean, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le').swap16()],
  ])('%s changes nothing', async (_, variant) => {
    expect(await rowsOf(variant)).toEqual(await rowsOf(clean));
  });

  test.each([
    ['an unnamed index', ',a,b\n0,x,1\n1,y,2\n', ['column 1', 'a', 'b'], 2],
    [
      'an unnamed last column',
      'name,score,\nAl,absent,x\nBo,3,y\nCy,4,z\n',
      ['name', 'score', 'column 3'],
      3,
    ],
    ['a # in the header', '#,name\n1,a\n2,b\n', ['#', 'name'], 2],
    ['a # in every row', '#hex,n\n#fff,1\n#000,2\n', ['#hex', 'n'], 2],
    ['short rows', 'a,b,c\n1\n2,3\n4,5,6\n7', ['a', 'b', 'c'], 4],
    ['a "Total" that is no sum', 'firm,n\nShell,1\nBP,2\nTotal,9\n', ['firm', 'n'], 3],
    [
      'years for names, below a title',
      'Source,WDI\n\nland,1960,1961\nA,1,2\nB,3,4\n',
      ['land', '1960', '1961'],
      2,
    ],
    ['only words, below a title', 'People\n\nname,city\nAl,Ulm\nBo,Rom\n', ['name', 'city'], 2],
  ])('%s loses no row', async (_, file, names, length) => {
    expect(await tableOf(file)).toMatchObject({ names, length });
  });

  test('an unclear header names the option that settles it', async () => {
    const details = 'Station,Oslo\nyear,depth\n2001,1\n2002,2\n2003,3\n';
    await expectDoubt(details, 'depth', 'no column "depth"', 'set the option headerRow to 2');
    expect(await columnsOf(details, { headerRow: 2 })).toEqual({
      year: [2001, 2002, 2003],
      depth: [1, 2, 3],
    });

    const units = 'x,y\nm,kg\n1,2\n3,4\n';
    await expectDoubt(units, 'y', 'row 2 of the file holds "kg"', 'dataRow to 3');
    expect(await columnsOf(units, { dataRow: 3 })).toEqual({ x: [1, 3], y: [2, 4] });

    await expectDoubt('1,5;2,5\n3,5;4,5\n', 'x', 'headerRow to 0');
    expect(await columnsOf('1,5;2,5\n3,5;4,5\n', { headerRow: 0 })).toEqual({
      'column 1': [1.5, 3.5],
      'column 2': [2.5, 4.5],
    });

    const names = 'name\nDoe, Jo\nRoe, Al\nPoe, Ed\n';
    await expect(rowsOf(names)).rejects.toThrow(/row 2 has 2 cells.*headerRow.*delimiter/);
    expect(await columnsOf(names, { delimiter: '\t' })).toEqual({ name: ['Doe, Jo', 'Roe, Al', 'Poe, Ed'] });
  });

  test('footerRows says how many rows to leave out', async () => {
    const file = 'k,n\na,1\nb,2\nTotal,3\n';
    expect((await columnsOf(file, { footerRows: 0 })).n).toEqual([1, 2, 3]);
    expect((await columnsOf(`${file}x,y,z\n\n`, { footerRows: 3 })).n).toEqual([1]);
  });

  test.each([
    ['UTF-8', '\r\n', (text) => Buffer.from(text)],
    ['UTF-8', '\r', (text) => Buffer.from(text)],
    ['UTF-16', '\r\n', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('a file of several pieces, in %s with %j', async (_, lineEnd, encode) => {
    // In UTF-16 these letters hold the bytes of both line ends.
    const word = '上不😀'.repeat(20);
    const lines = Array.from({ length: 6000 }, (_, i) => `${i},"${word}${lineEnd}é"`);
    const table = await tableOf(encode(['Title', 'n,word', ...lines].join(lineEnd)));
    expect([...table.numbers('n', 'test').values]).toEqual([...lines.keys()]);
    expect(table.column('word', 'test').categories.labels).toEqual([`${word}${lineEnd}é`]);
  });
});

describe('numbers', () => {
  test.each([
    [
      ['1,234.5', '12', '1,200'],
      [1234.5, 12, 1200],
    ],
    [
      ['1,200', '1,234,567'],
      [1200, 1234567],
    ],
    [
      ['12,34,567', '-1,000'],
      [1234567, -1000],
    ],
    [
      ['1.200', '1.234,5'],
      [1200, 1234.5],
    ],
    [
      ['1,200', '0,125'],
      [1.2, 0.125],
    ],
    [
      ['1\xa0234,5', '1\u202f000', '2 000'],
      [1234.5, 1000, 2000],
    ],
    [
      ["1'234.5", '−2', '１２．５', '-inf'],
      [1234.5, -2, 12.5, -Infinity],
    ],
    [
      ['1.234', '40.500'],
      [1.234, 40.5],
    ],
    [
      ['1', 'NULL', '#DIV/0!', 'n.a.', '-nan'],
      [1, null, null, null, null],
    ],
    [
      ['192.168.100.200', '172.116.254.101'],
      ['192.168.100.200', '172.116.254.101'],
    ],
    [['+49 171 234 567'], ['+49 171 234 567']],
  ])('%j', async (cells, values) => {
    expect(await valuesOf(cells)).toEqual(values);
  });

  test.each([
    [['1,234', '7'], ',', '"1,234" could be 1.234 or 1234', [1234, 7], [1.234, 7]],
    [['1.234', '7'], ';', '"1.234" could be 1.234 or 1234', [1.234, 7], [1234, 7]],
    [['1.200', '987'], '\t', '"1.200" could be 1.2 or 1200', [1.2, 987], [1200, 987]],
  ])('%j parted by %j is unclear until decimal is set', async (cells, delimiter, reason, point, comma) => {
    expect(await valuesOf(cells, {}, delimiter)).toEqual(cells);
    await expectDoubt(fileOf(cells, delimiter), 'v', reason, 'option decimal');
    expect(await valuesOf(cells, { decimal: '.' }, delimiter)).toEqual(point);
    expect(await valuesOf(cells, { decimal: ',' }, delimiter)).toEqual(comma);
  });

  test('other columns settle the mark, however late they show it', async () => {
    const rows = '1.200;7;padding padding padding\n'.repeat(20_000);
    expect((await tableOf(`a;b;c\n${rows}3;0,5;x\n`)).row(0)).toMatchObject({ a: 1200, b: 7 });
    expect(await rowsOf('a,b\n"1,200",0.5\n')).toEqual([{ a: 1200, b: 0.5 }]);
  });

  test('a list in a file of commas is not taken for a decimal comma', async () => {
    expect(await rowsOf('x,ids\n0.5,"1,2"\n')).toEqual([{ x: 0.5, ids: '1,2' }]);
    await expectDoubt('x,ids\n40.123,"1,2"\n', 'x', 'option decimal');
    expect(await rowsOf('x,ids\n40.123,"1,2"\n', { decimal: '.' })).toEqual([{ x: 40.123, ids: '1,2' }]);
  });

  test('a stray word names its row, and missing settles it', async () => {
    const file = 'n,k\n1,a\n\n-,-\n-9999,b\n';
    await expectDoubt(file, 'n', 'row 4 of the file holds "-"', 'option missing');
    expect(await columnsOf(file, { missing: ['-', '-9999'] })).toEqual({
      n: [1, null, null],
      k: ['a', null, 'b'],
    });
  });

  test('types reads what only the user can tell, or says which cell does not fit', async () => {
    const cells = ['$1,200.50', '(3)', '4-', '007', '5 €'];
    await expectDoubt(fileOf(cells), 'v', 'types to { "v": "number" }');
    expect(await valuesOf(cells, { types: { ' V': 'number' } })).toEqual([1200.5, -3, -4, 7, 5]);
    expect(await valuesOf(['10001', '1.50'], { types: { v: 'text' } })).toEqual(['10001', '1.50']);
    await expect(valuesOf(['1', 'two'], { types: { v: 'number' } })).rejects.toThrow(
      'in column "v", row 3 of the file holds "two", which is not a number',
    );
    await expect(valuesOf(['1,234'], { types: { v: 'number' } })).rejects.toThrow('option decimal');
    expect(await failureOf(valuesOf(['1'], { types: { w: 'text' } }))).toMatchObject({
      code: 'unknown-column',
    });
  });
});

describe('times', () => {
  test.each([
    ['31/01/2024', '2024-01-31T00:00'],
    ['1/31/2024 1:05 PM', '2024-01-31T13:05'],
    ['1/31/24 12:05 am', '2024-01-31T00:05'],
    ['31.01.2024, 23:59:58,5', '2024-01-31T23:59:58.5'],
    ['31-01-2024', '2024-01-31T00:00'],
    ['31-Jan-69', '1969-01-31T00:00'],
    ['31JAN2024', '2024-01-31T00:00'],
    ['Wed, 31 Jan 2024 10:00:00 -0130', '2024-01-31T11:30'],
    ['January 31st, 2024', '2024-01-31T00:00'],
    ['Sept 1 2024', '2024-09-01T00:00'],
    ['Jan 2024', '2024-01-01T00:00'],
    ['2024-Jan-31', '2024-01-31T00:00'],
    ['2024.01.31', '2024-01-31T00:00'],
    ['2024年1月31日', '2024-01-31T00:00'],
    ['20240131T101112Z', '2024-01-31T10:11:12'],
    ['0001-02-03', '0001-02-03T00:00'],
    ['29/02/2000', '2000-02-29T00:00'],
  ])('%s', async (cell, time) => {
    expect(await valuesOf([cell])).toEqual([utc(time)]);
  });

  test.each([
    '29/02/1900',
    '2024-13-01',
    '1/31/2024 13:05 PM',
    '10.13.12',
    '2024.1.2',
    '2001-02',
    'Marsh 2024',
  ])('%s stays text', async (cell) => {
    expect(await valuesOf([cell])).toEqual([cell]);
  });

  test('the order is unclear until a cell, another column or dateOrder settles it', async () => {
    await expectDoubt(fileOf(['03/02/2001']), 'v', '"03/02/2001"', 'dateOrder to "dmy" or "mdy"');
    await expectDoubt(fileOf(['31/01/24']), 'v', 'dateOrder to "dmy" or "ymd"');
    const [february, march] = [utc('2001-02-03T00:00'), utc('2001-03-02T00:00')];
    expect(await valuesOf(['03/02/2001'], { dateOrder: 'dmy' })).toEqual([february]);
    expect(await valuesOf(['03/02/2001'], { dateOrder: 'mdy' })).toEqual([march]);
    expect(await valuesOf(['01.02.03'], { dateOrder: 'ymd' })).toEqual([february]);
    expect((await valuesOf(['03/02/2001', '13/02/2001']))[0]).toEqual(february);
    expect((await valuesOf(['03/02/2001', '02/13/2001']))[0]).toEqual(march);
    expect((await columnsOf('a,b\n03/02/2001,02/13/2001\n')).a).toEqual([march]);
  });

  test('two orders in one column are both quoted', async () => {
    await expectDoubt(fileOf(['13/02/2001', '02/13/2001']), 'v', '"02/13/2001"', '"13/02/2001"');
  });

  test('types reads numbers as times', async () => {
    expect(await valuesOf(['20240131', '2024-02', '2024', '45306.5'], { types: { v: 'time' } })).toEqual(
      ['2024-01-31T00:00', '2024-02-01T00:00', '2024-01-01T00:00', '2024-01-15T12:00'].map(utc),
    );
  });

  test('a preview never shows a reading that is still open', async () => {
    const previewsOf = async (day) => {
      const previews = [];
      const file = `Day,pad\n${`${day},${'x'.repeat(100)}\n`.repeat(12_000)}02/13/2001,x\n`;
      await loadAny(bytesOf(file), {
        first: ['day'],
        onPartial: (table) => previews.push(toTable(table).row(0)),
      });
      return previews;
    };
    expect(await previewsOf('03/02/2001')).toEqual([]);
    expect((await previewsOf('03/14/2001'))[0]).toEqual({ Day: utc('2001-03-14T00:00') });
  });
});

describe('encodings', () => {
  test.each([
    ['S\xe3o Jo\xe3o', 'São João'],
    ['informa\xe7\xe3o', 'informação'],
    ['\x93d\x92\xe9t\xe9\x94 \xe0 5 \x80', '“d’été” à 5 €'],
    ['p\xe4\xe4ll\xe4 20\xb0C 3 m\xb2', 'päällä 20°C 3 m²'],
    ['M\xdcNCHEN \xc9vry', 'MÜNCHEN Évry'],
  ])('Windows-1252: %j', async (bytes, text) => {
    expect(await columnsOf(latin1(`k\n${bytes}\n`))).toEqual({ k: [text] });
  });

  test.each([
    ['windows-1251', '\xcc\xee\xf1\xea\xe2\xe0', 'Москва'],
    ['windows-1250', 'Bia\xb3ystok', 'Białystok'],
    ['windows-1253', '\xc1\xe8\xde\xed\xe1', 'Αθήνα'],
    ['shift_jis', '\x93\x8c\x8b\x9e', '東京'],
    ['gbk', '\xb1\xb1\xbe\xa9', '北京'],
    ['euc-kr', '\xbc\xad\xbf\xef', '서울'],
    ['macintosh', 'Z\x9frich', 'Zürich'],
  ])('%s is not guessed, and blocks only its own column', async (encoding, bytes, text) => {
    const file = latin1(`city,n\n${bytes},1\n`);
    const table = await tableOf(file);
    expect([...table.numbers('n', 'test').values]).toEqual([1]);
    expect(table.row(0).city).toMatch(/^(\\x[\dA-F]{2}|[a-z])+$/i);
    expect(() => table.column('city', 'test').categories).toThrow(/"city".*option encoding/);
    await expectDoubt(latin1(`${bytes},n\n1,2\n`), text, 'option encoding');
    expect(await rowsOf(file, { encoding })).toEqual([{ city: text, n: 1 }]);
  });

  test('a stray byte in UTF-8 is Windows-1252, and a mark outranks the option', async () => {
    expect(await columnsOf(Buffer.concat([Buffer.from('k\nÄäö\n'), latin1('Zo\xeb\n')]))).toEqual({
      k: ['Ääö', 'Zoë'],
    });
    expect(await columnsOf('\ufeffk\né\n', { encoding: 'gbk' })).toEqual({ k: ['é'] });
  });
});

test.each([
  [{ format: 'cvs' }, 'no format "cvs". Did you mean "csv"?'],
  [{ encoding: 'klingon' }, 'encoding must be the name of an encoding'],
  [{ delimiter: '::' }, 'delimiter must be one character'],
  [{ headerRow: '2' }, 'headerRow must be a whole number from 0, not "2"'],
  [{ headerRow: 2, dataRow: 2 }, 'dataRow must be greater than headerRow'],
  [{ footerRows: -1 }, 'footerRows must be'],
  [{ decimal: ';' }, 'decimal must be "." or ","'],
  [{ dateOrder: 'DMY' }, 'Did you mean "dmy"?'],
  [{ missing: 'NA' }, 'missing must be an array of strings'],
  [{ types: ['text'] }, 'types must be an object'],
  [{ types: { a: 'string' } }, 'no column type "string"'],
])('the option %j is refused', async (options, message) => {
  for (const load of [loadTable, loadAny]) {
    expect(await failureOf(load(bytesOf('a\n1'), options))).toMatchObject({
      code: 'invalid-option',
      message: expect.stringContaining(message),
    });
  }
});
