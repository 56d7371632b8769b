import { tableFromIPC, tableToIPC } from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { formatCell, formatField } from '../../src/core/format/cells.js';
import { zoneNamed } from '../../src/core/options/time-zone.js';
import { compareNaturally, displayedCategories } from '../../src/core/table/category-order.js';
import { subset } from '../../src/core/table/computed.js';
import { toTable } from '../../src/core/table/table.js';
import { toArrow } from '../../src/core/table/take.js';
import { loadTable } from '../../src/io/load-table.js';
import { fixture, tableOf } from './load-support.js';

/** The first row and the last. The one between them is missing. */
const SHARED = {
  i8: ['−128', '127'],
  id: ['1234567890123456', '9007199254740993'],
  i64: ['-9223372036854775807', '-9223372036854775808'],
  u64: ['18446744073709551615', '18446744073709551614'],
  f16: ['0.1', '65,504'],
  f32: ['0.1', '1.5'],
  money: ['12.50', '−12,345.01'],
  long: ['12345678901234567890.123456789', '−0.000000001'],
  huge: [String(10n ** 50n + 1n), '−1'],
  date32: ['2024-01-01', '1969-12-31'],
  date64: ['2024-01-01', '1970-01-01'],
  time_s: ['10:00', '23:59:59'],
  time_ms: ['10:00:00.250', '00:00'],
  time_us: ['10:00:00.000001', '00:00'],
  time_ns: ['10:00:00.000000001', '00:00'],
  s: ['2024-01-01 02:00', '1969-12-31 23:59:59'],
  ms: ['2024-01-01 02:00:00.007', '1969-12-31 23:59:59.999'],
  us: ['2024-01-01 02:00:00.000007', '1969-12-31 23:59:59.999999'],
  ns: ['2024-01-01 02:00:00.000000007', '2024-01-01 02:00:00.000000006'],
  shanghai: ['2024-01-01 10:00', '2024-01-02'],
  york: ['2023-12-31 21:00', '2024-06-30 22:00'],
  offset: ['2024-01-01 07:30:00.999999999', '1970-01-01 05:29:59.999999999'],
  span_s: ['1 d 2 h 30 min', '−1 min 30 s'],
  span_ms: ['1 min 5.25 s', '0 s'],
  span_us: ['250 µs', '1.5 ms'],
  span_ns: ['1.000000001 s', '7 ns'],
  bytes: ['0x00ff', 'abc'],
  fixed: ['0x00ff', 'ab'],
  uuid: ['80000000-0000-0000-0000-0000000000ff', '00000000-0000-0000-0000-000000000001'],
  size: ['large', 'small'],
  code: ['c10', 'c2'],
  view: ['a text too long to lie in its view', 'b'],
  list: ['[2024-01-01 10:00, –]', '[]'],
  struct: ['{id: 9007199254740993, due: 1.50}', '{id: 1, due: –}'],
  map: ['{k: 1}', '{}'],
  null: ['–', '–'],
};
const ONLY_ARROW = {
  interval: ['14 mo 3 d 1.5 s', '−1 ns'],
  sparse: ['9007199254740993', 'c'],
  dense: ['9007199254740993', 'a'],
  decimal32: ['1.50', '−2.00'],
};

function shown(table, name, zone) {
  const column = table.column(name, 'test');
  return Array.from({ length: table.length }, (_, row) => formatCell(column, row, zone));
}

function expectShown(table, expected) {
  const names = Object.keys(expected);
  expect(Object.fromEntries(names.map((name) => [name, shown(table, name)]))).toEqual(
    Object.fromEntries(names.map((name) => [name, expected[name].toSpliced(1, 0, '–')])),
  );
}

describe.each(['meanings.arrows', 'meanings.parquet'])('%s', (file) => {
  const all = file.endsWith('arrows') ? { ...SHARED, ...ONLY_ARROW } : SHARED;

  test('every type is shown to its last digit', async () => {
    const table = await tableOf(fixture(file));
    expectShown(table, all);
    expect(shown(table, 'pair')).toEqual(['[1, 2]', '[3, 4]', '[5, 6]']);
  });

  test('also after it has crossed from a worker, or has been filtered', async () => {
    const loaded = await loadTable(fixture(file));
    expectShown(toTable(tableFromIPC(tableToIPC(loaded))), all);
    const filtered = subset(toTable(loaded), Uint32Array.of(0, 1, 2));
    expectShown(filtered, all);
    const copied = toTable(toArrow(filtered));
    // A copy has the JSON of a map.
    const others = Object.fromEntries(Object.entries(all).filter(([name]) => name !== 'map'));
    expectShown(copied, others);
    expect(displayedCategories(copied.column('size', 'test'))).toEqual(['small', 'large', null]);
  });

  test("a zone that is set outranks the column's, and moves no date", async () => {
    const table = await tableOf(fixture(file));
    const first = (name) => shown(table, name, zoneNamed('America/Chicago'))[0];
    expect(['shanghai', 's', 'date32'].map(first)).toEqual([
      '2023-12-31 20:00',
      '2023-12-31 20:00',
      '2024-01-01',
    ]);
  });

  test('a row holds plain values, and still knows its columns', async () => {
    const row = (await tableOf(fixture(file))).row(0);
    expect(row).toMatchObject({
      shanghai: new Date('2024-01-01T02:00Z'),
      money: 12.5,
      span_s: 95_400_000,
      time_us: 36_000_000.001,
    });
    expect(formatField(row, 'ns')).toBe(SHARED.ns[0]);
  });

  test('ordered categories keep their order, and others sort naturally', async () => {
    const table = await tableOf(fixture(file));
    const [size, code] = ['size', 'code'].map((name) => table.column(name, 'test'));
    expect(size.categories.labels).toEqual(['small', 'medium', 'large', null]);
    expect(displayedCategories(size)).toEqual(['small', 'large', null]);
    expect(code.categories.labels.slice(0, 2)).toEqual(['c10', 'c2']);
    expect(displayedCategories(code)).toEqual(['c2', 'c10', null]);
  });
});

test('run-end encoding and list views', async () => {
  const loaded = await loadTable(fixture('whole-only/layouts.arrow'));
  for (const table of [loaded, tableFromIPC(tableToIPC(loaded))].map(toTable)) {
    expect(table.names.map((name) => shown(table, name))).toEqual([
      ['b', 'b', '–', 'a'],
      Array(4).fill('2024-01-01 10:00'),
      ['[3]', '[1, 2, 3]', '–', '[2]'],
      ['[a]', '[]', '–', '[b, c]'],
      ['1', '2', '3', '4'],
    ]);
  }
});

test("Parquet's intervals, and long ids from CSV", async () => {
  expect(shown(await tableOf(fixture('wide-lz4.parquet')), 'span')[0]).toMatch(/^\d+ (mo|d|h|min|s)/);
  expect(shown(await tableOf('id\n1234567890123456\n'), 'id')).toEqual(['1234567890123456']);
});

test('natural order', () => {
  const sorted = ['-2', '0.25', '0.5', '10', 'a', 'B', 'c2', 'c10', null];
  expect(sorted.toReversed().sort(compareNaturally)).toEqual(sorted);
});
