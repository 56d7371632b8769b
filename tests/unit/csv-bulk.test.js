// The quick way through a large CSV file, against the general one.
import v8 from 'node:v8';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { toTable } from '../../src/core/table/table.js';
import { readCsv } from '../../src/io/csv/csv.js';
import { EvenRows } from '../../src/io/csv/even-rows.js';
import { hasContent, splitRows } from '../../src/io/csv/split.js';
import { CellColumn } from '../../src/io/text/cell-column.js';
import { bytesOf } from './load-support.js';

const SEEDED = { seed: 21, numRuns: 500 };
const read = async (file, options = {}, only) => toTable(await readCsv(bytesOf(file), options, { only }));
const valuesOf = (table, name) => [...table.numbers(name, 'test').values];

afterEach(() => vi.restoreAllMocks());

test('even rows have the cells that the general parser finds, or are left to it', () => {
  const cell = fc.constantFrom(
    'a',
    '',
    ' 1 ',
    '"b,c"',
    '"d""e"',
    '""',
    '"f\r\ng"',
    '\xa0',
    ' "h"',
    'i"',
    '"j" ',
    'k,l',
  );
  const row = fc.tuple(cell, cell, fc.constantFrom('\n', '\r\n')).map(([a, b, end]) => `${a},${b}${end}`);
  let taken = 0;
  const check = (lines) => {
    const even = new EvenRows(',', 2);
    if (!even.split(lines.join(''))) return;
    taken++;
    const rows = splitRows(lines.join(''), ',').rows.filter(hasContent);
    const found = Array.from({ length: even.length }, (_, i) => [even.cellAt(i, 0), even.cellAt(i, 1)]);
    expect(found).toEqual(rows.map((cells) => cells.map((each) => each.trim() || null)));
  };
  fc.assert(fc.property(fc.array(row, { minLength: 1, maxLength: 3 }), check), SEEDED);
  expect(taken).toBeGreaterThan(50);
});

test('numbers read in place have the same bits, and show the same of the decimal mark', () => {
  const cell = fc.oneof(
    fc.stringMatching(/^-?[1-9]\d{0,3}(\.\d{2,3}0?)?$/),
    fc.stringMatching(/^-?\d{1,17}(\.\d{0,24})?$/),
    fc.double().map(String),
    fc.constantFrom('', 'NA', '1,5', '1,234', '-0', '-99', '-99.0', '1.200', '7', '-', '.'),
  );
  const setups = fc.constantFrom({}, { decimal: ',' }, { decimal: '.' }, { missing: ['-99'] });
  const stateOf = ({ builder, numbers, isEmpty }, length) => {
    const { values, nullBitmap } = builder.finish(length);
    return { values, nullBitmap, isEmpty, ...numbers, suggestsThousands: numbers.suggestsThousands };
  };
  const check = (cells, given) => {
    const setup = { ...given, name: 'v', capacity: cells.length };
    const [quick, general] = [new CellColumn(setup), new CellColumn(setup)];
    const even = new EvenRows(';', 2);
    even.split(cells.map((each) => `x;${each}\r\n`).join(''));
    general.add({ start: 0, cells: cells.map((each) => each || null), rows: [] });
    expect(quick.addNumbers(0, even.spansOf(1))).toBe(general.kind === 'number');
    if (general.kind === 'number')
      expect(stateOf(quick, cells.length)).toEqual(stateOf(general, cells.length));
  };
  fc.assert(fc.property(fc.array(cell, { minLength: 1, maxLength: 8 }), setups, check), SEEDED);
});

describe('a large file', () => {
  const indexes = [...Array(30_000).keys()];
  const fileOf = (header, lineOf, end = '') => `${header}\n${indexes.map(lineOf).join('\n')}\n${end}`;
  const NOTE = 'a remark that makes the file longer';

  test.each([
    ['commas', ',', `"${NOTE}, and\nmore"`],
    ['spaces', '   ', NOTE.replaceAll(' ', '_')],
  ])('with %s is read in place', async (_, gap, note) => {
    const addNumbers = vi.spyOn(CellColumn.prototype, 'addNumbers');
    const table = await read(fileOf(['n', 'note', 'half'].join(gap), (i) => [i, note, i / 2].join(gap)));
    expect(addNumbers).toHaveReturnedWith(true);
    expect(valuesOf(table, 'n')).toEqual(indexes);
    expect(valuesOf(table, 'half')).toEqual(indexes.map((i) => i / 2));
    expect(table.column('note', 'test').categories.labels).toEqual([note.replaceAll('"', '')]);
  });

  test('names the row of a stray word', async () => {
    const table = await read(fileOf('n,note', (i) => `${i === 15_000 ? 'lost' : i},${NOTE}`));
    expect(() => valuesOf(table, 'n')).toThrow('row 15002 of the file holds "lost"');
  });

  test('loses its total, though only another column is asked for', async () => {
    const file = fileOf('note,one,n', (i) => `${NOTE},1,${i}`, 'Total,30000,\n');
    expect(await read(file, {}, ['n'])).toMatchObject({ names: ['n'], length: 30_000 });
  });
});

describe('with only some columns', () => {
  test('the others are not converted', async () => {
    const add = vi.spyOn(CellColumn.prototype, 'add');
    expect((await read('a,b,c\n1,x,2\n3,y,4\n', {}, ['C', 'a'])).names).toEqual(['a', 'c']);
    expect(add.mock.contexts.map(({ name }) => name)).toEqual(['a', 'c']);
  });

  test('the others still settle what those leave open', async () => {
    const file = 'n;day;other n;other day\n1.234;03/02/2001;2,5;25/02/2001\n';
    expect(valuesOf(await read(file, {}, ['n']), 'n')).toEqual([1234]);
    expect(valuesOf(await read(file, {}, ['day']), 'day')).toEqual([Date.UTC(2001, 1, 3)]);
  });

  test('a wrong name can still be corrected', async () => {
    const table = await read('depth,width\n1,2\n', {}, ['depth', 'widht']);
    expect(() => table.column('widht', 'points')).toThrow('Did you mean "width"?');
  });
});

test('a row of more cells than the heap holds is refused before it is split', async () => {
  vi.spyOn(v8, 'getHeapStatistics').mockReturnValue({ heap_size_limit: 200 * 2 ** 20 });
  vi.spyOn(v8, 'getHeapSpaceStatistics').mockReturnValue([]);
  await expect(read('1,'.repeat(3e6))).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringContaining('max-old-space-size'),
  });
});
