import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import {
  groupings,
  holds,
  nameOf,
  REDUCTIONS,
  tables,
  toleranceFor,
  unitViews,
} from '../support/arbitraries.js';
import { expectResult } from '../support/compare.js';
import { pointRows, reduceRows } from '../support/model.js';
import { useHarness } from '../support/page.js';

const tab = useHarness();
const points = (agg) => [{ op: 'points', x: 'x', y: 'y', agg }];
const UNIT = { width: 1, height: 1, xRange: [0, 1], yRange: [0, 1] };
const reduceAll = async (v, agg) => [
  ...(await tab.run({ x: v.map(() => 0), y: v.map(() => 0), v }, points(agg), UNIT)).data,
];

beforeAll(() =>
  tab.call(async () => void (pf.cramped = await pf.crampedEngine({ chunkRows: 64, maxBytes: 1024 }))),
);

test.each(REDUCTIONS.map((agg) => [nameOf(agg), agg]))('%s agrees with the float64 model', (_, inner) =>
  holds(5, tables, unitViews, fc.option(groupings, { freq: 2 }), async (table, view, grouping) => {
    const agg = grouping ? { type: 'by', ...grouping, reduction: inner } : inner;
    expectResult(
      await tab.run(table, points(agg), view),
      reduceRows(table, pointRows(table, view), agg),
      toleranceFor(agg),
    );
  }),
);

test('chunks of rows and bands of state change no byte', () =>
  holds(15, tables, unitViews, fc.constantFrom(...REDUCTIONS), async (table, view, reduction) => {
    const args = [table, points({ type: 'by', column: 'c', reduction }), view];
    expect(await tab.call((...given) => pf.cramped.run(...given), ...args)).toEqual(await tab.run(...args));
  }));

test('sums do not depend on the order of the rows', () =>
  holds(15, tables, unitViews, async ({ x, y, v }, view) => {
    const steps = points({
      type: 'summary',
      reductions: { sum: { type: 'sum', column: 'v' }, std: { type: 'std', column: 'v' } },
    });
    const reversed = { x: x.toReversed(), y: y.toReversed(), v: v.toReversed() };
    expect(await tab.run(reversed, steps, view)).toEqual(await tab.run({ x, y, v }, steps, view));
  }));

test('sums are exact where floats would cancel', async () => {
  expect(await reduceAll([1e16, 1, -1e16, 1], { type: 'sum', column: 'v' })).toEqual([2]);
  expect(await reduceAll([0.1, 0.1, 0.1], { type: 'variance', column: 'v' })).toEqual([0]);
  expect(await reduceAll([1e15, 1e15 + 2], { type: 'std', column: 'v' })).toEqual([1]);
  expect(await reduceAll([5e-324, 1e-323], { type: 'sum', column: 'v' })).toEqual([1.5e-323]);
  expect(await reduceAll([1.5e308, 1.5e308], { type: 'mean', column: 'v' })).toEqual([1.5e308]);
});

test('infinite values count as float64 counts them', async () => {
  const of = (type, v) => reduceAll(v, { type, column: 'v' });
  expect(await of('sum', [1, Infinity])).toEqual([Infinity]);
  expect(await of('mean', [0.1, -Infinity])).toEqual([-Infinity]);
  expect(await of('sum', [Infinity, -Infinity])).toEqual([NaN]);
  expect(await of('std', [1, Infinity])).toEqual([NaN]);
  expect(await of('max', [1, Infinity])).toEqual([Infinity]);
  expect(await of('max', [-Infinity])).toEqual([-Infinity]);
  expect(await of('count', [Infinity, NaN])).toEqual([1]);
});

test('-0 ties with 0, so the earlier row wins', async () => {
  expect(await reduceAll([-0, 0], { type: 'where', selector: { type: 'max', column: 'v' } })).toEqual([0]);
  expect(await reduceAll([0, -0], { type: 'where', selector: { type: 'min', column: 'v' } })).toEqual([0]);
});

test('modulo sees the last digits of 64-bit integers', async () => {
  const k = new BigInt64Array([2n ** 60n + 1n, -(2n ** 60n) - 1n, 2n]);
  const grid = await tab.run(
    { x: [0, 0, 0], y: [0, 0, 0], k },
    points({ type: 'by', column: 'k', modulo: 4 }),
    UNIT,
  );
  expect([...grid.data]).toEqual([0, 1, 1, 1]);
});

test('by goes around a summary, and over numbers and booleans', async () => {
  const table = { x: [0, 0, 0], y: [0, 0, 0], n: [10, 9, 10], flag: [true, false, true] };
  const reduction = { type: 'summary', reductions: { total: { type: 'sum', column: 'n' } } };
  const { grids } = await tab.run(table, points({ type: 'by', column: 'flag', reduction }), UNIT);
  expectResult(grids.total, { kind: 'grid', categories: [false, true], data: [9, 20] });
  expectResult(await tab.run(table, points({ type: 'by', column: 'n' }), UNIT), {
    kind: 'grid',
    categories: [9, 10],
    data: [1, 2],
  });
});

test.each([
  { type: 'mean', column: 'v' },
  { type: 'first', column: 'v' },
  { type: 'by', column: 'v' },
])('no rows give an empty picture for $type', async (agg) => {
  const image = await tab.run([], [...points(agg), { op: 'shade' }, { op: 'dynspread' }], {
    width: 2,
    height: 1,
  });
  expect([...image.data]).toEqual(Array(8).fill(0));
});
