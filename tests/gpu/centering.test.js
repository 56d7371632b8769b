import { expect, test } from 'vitest';
import { useHarness } from '../support/page.js';

const tab = useHarness();
const row = (data, more) => ({ kind: 'grid', width: data.length, height: 1, data, ...more });

/** From 0 to 1 along the colours, or null where a pixel is empty. */
async function positionsOf(input, options) {
  const { data } = await tab.run(input, [{ op: 'shade', cmap: ['black', 'red'], ...options }]);
  return Array.from({ length: data.length / 4 }, (_, i) => (data[4 * i + 3] ? data[4 * i] / 255 : null));
}
const near = (positions) => positions.map((each) => (each === null ? null : expect.closeTo(each, 2)));

test.each([
  ['linear', (distance) => distance / 8],
  ['log', (distance) => Math.log1p(distance) / Math.log1p(8)],
  ['cbrt', (distance) => Math.cbrt(distance / 8)],
  ['eq_hist', (distance) => ({ 0: 0, 1: 0.5, 2: 0.75, 8: 1 })[distance]],
])('%s spreads the distances from a centre', async (how, share) => {
  const offsets = [-2, -1, 0, 0, 1, 8, NaN];
  const expected = offsets.map((d) =>
    Number.isNaN(d) ? null : 0.5 + (Math.sign(d) * share(Math.abs(d))) / 2,
  );
  for (const center of [0, 1e12]) {
    const grid = row(Float64Array.from(offsets, (offset) => center + offset));
    expect(await positionsOf(grid, { how, center })).toEqual(near(expected));
  }
});

test('a centre with a span, with counts, and with one value', async () => {
  const linear = { how: 'linear', center: 2 };
  expect(await positionsOf(row([-Infinity, 0, 2, 4, 99]), { ...linear, span: [1, 6] })).toEqual(
    near([0, 0.25, 0.5, 0.75, 1]),
  );
  expect(await positionsOf(row(Uint32Array.of(0, 1, 2, 4)), linear)).toEqual(near([null, 0.25, 0.5, 1]));
  for (const how of ['linear', 'eq_hist']) {
    expect(await positionsOf(row([2, 2]), { how, center: 2 })).toEqual(near([0.5, 0.5]));
    expect(await positionsOf(row([1, 1]), { how, center: 2 })).toEqual(near([0, 0]));
  }
});

test('a named map loads on demand, and shades a 2D array', async () => {
  const { data } = await tab.run([[-1, 1]], [{ op: 'shade', cmap: 'coolwarm', center: 0 }]);
  expect([...data]).toEqual([59, 76, 192, 255, 180, 4, 38, 255]);
});

test.each(['regrid', 'quadmesh'])('%s leaves empty counts and row indexes empty', async (op) => {
  const cellsOf = async (grid) => [...(await tab.run(grid, [{ op }], { width: 6, height: 1 })).data];
  const expected = [NaN, NaN, 3, 3, NaN, NaN];
  expect(await cellsOf(row(Uint32Array.of(0, 3, 0)))).toEqual(expected);
  expect(await cellsOf(row(Int32Array.of(-1, 3, -1), { noData: -1 }))).toEqual(expected);
});

test('regrid keeps the zeros of a cell that has a count in another layer', async () => {
  const grid = row(Uint32Array.of(0, 0, 0, 2), { width: 2, depth: 2, categories: ['a', 'b'] });
  const { data } = await tab.run(grid, [{ op: 'regrid' }], { width: 2, height: 1 });
  expect([...data]).toEqual([NaN, NaN, 0, 2]);
});
