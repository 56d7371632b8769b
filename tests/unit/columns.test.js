import * as arrow from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { toTable } from '../../src/core/table/table.js';

const columnOf = (values) => toTable({ values }).column('values', 'test');
const numbersOf = (values) => [...columnOf(values).numbers.values];
const raw = (type, data) => arrow.makeVector(arrow.makeData({ type, data }));

describe('Arrow columns', () => {
  const { Int8, Int16, Int32, Int64, Uint8, Uint16, Uint32, Uint64, Float16, Float32, Float64 } = arrow;
  test.each([Int8, Int16, Int32, Int64, Uint8, Uint16, Uint32, Uint64, Float16, Float32, Float64])(
    '%o, with nulls, sliced, in batches',
    (Type) => {
      const values = Array.from({ length: 30 }, (_, i) => (i % 4 === 1 ? null : i));
      const big = Type === Int64 || Type === Uint64;
      const vector = arrow.vectorFromArray(
        values.map((value) => (big && value !== null ? BigInt(value) : value)),
        new Type(),
      );
      const pieces = vector.slice(3, 11).concat(vector.slice(11, 11), vector.slice(11, 29));
      expect(numbersOf(pieces)).toEqual(values.slice(3, 29).map((value) => value ?? NaN));
      expect([columnOf(pieces).at(2), columnOf(pieces).at(9)]).toEqual([null, 12]);
    },
  );

  test('booleans at a bit offset', () => {
    const values = [true, false, null, true, true, false, false, true, null, true, false];
    expect(numbersOf(arrow.vectorFromArray(values, new arrow.Bool()).slice(3))).toEqual([
      1,
      1,
      0,
      0,
      1,
      NaN,
      1,
      0,
    ]);
  });

  test('times of every unit are epoch milliseconds, fractions kept', () => {
    const times = (type, ...values) => numbersOf(raw(type, new BigInt64Array(values)));
    expect(times(new arrow.TimestampSecond(), 1718000000n, -1n)).toEqual([1718000000000, -1000]);
    expect(times(new arrow.TimestampMillisecond(), 1718000000123n)).toEqual([1718000000123]);
    expect(times(new arrow.TimestampMicrosecond(), 1718000000123500n, -250n)).toEqual([
      1718000000123.5, -0.25,
    ]);
    expect(times(new arrow.TimestampNanosecond(), 1718000000123000000n, -1718000000123250000n)).toEqual([
      1718000000123, -1718000000123.25,
    ]);
    expect(times(new arrow.DateMillisecond(), 86400000n)).toEqual([86400000]);
    expect(numbersOf(raw(new arrow.DateDay(), new Int32Array([-1, 20000])))).toEqual([
      -86400000, 1728000000000,
    ]);
  });

  test('a dictionary keeps its order, also across batches with different ones', () => {
    const encoded = (values) =>
      arrow.vectorFromArray(values, new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8(), 0));
    const { codes, labels } = columnOf(
      encoded(['pear', 'fig', null]).concat(encoded(['apple', 'pear'])),
    ).categories;
    expect(labels).toEqual(['pear', 'fig', 'apple', null]);
    expect([...codes.values]).toEqual([0, 1, NaN, 2, 0]);
  });

  test('plain strings are sorted, and a dictionary of numbers gives its values', () => {
    expect(columnOf(arrow.vectorFromArray(['b', 'a'], new arrow.Utf8())).categories.labels).toEqual([
      'a',
      'b',
    ]);
    expect(
      numbersOf(arrow.vectorFromArray([2.5, null, 7], new arrow.Dictionary(new Float64(), new Int32()))),
    ).toEqual([2.5, NaN, 7]);
  });
});

test('a column takes one word only when that loses nothing', () => {
  expect(columnOf([1, 2 ** 24, null]).numbers.wide).toBe(false);
  expect(columnOf([1, 2 ** 24 + 1]).numbers.wide).toBe(true);
  expect(columnOf([0.1]).numbers.wide).toBe(true);
});

test('rows may leave columns out', () => {
  const table = toTable([{ a: 1 }, { a: null, when: new Date(5) }]);
  expect(table.row(0)).toEqual({ a: 1, when: null });
  expect(table.column('when', 'test').type).toBe('time');
  expect([...table.numbers('when', 'test').values]).toEqual([NaN, 5]);
});

describe('column names', () => {
  const table = toTable([{ ' Größe ': 1, x: 2, X: 3, 'Depth (m)': 4 }]);

  test('match regardless of case, padding and how accents are stored, and give the same column', () => {
    for (const name of ['größe', 'GRÖßE ', 'Größe'.normalize('NFD')]) {
      expect(table.resolve(name)).toBe(' Größe ');
      expect(table.column(name, 'test')).toBe(table.column(' Größe ', 'test'));
    }
    expect(table.opened()).toHaveLength(1);
    expect(table.resolve('depth')).toBeUndefined();
  });

  test('an exact match wins, and two loose ones are both named', () => {
    expect(['x', 'X'].map((name) => table.column(name, 'test').at(0))).toEqual([2, 3]);
    expect(table.resolve('x ')).toBeUndefined();
    expect(() => table.column('x ', 'points')).toThrow('points: column "x " could be "x" or "X".');
  });
});
