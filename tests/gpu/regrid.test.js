import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds, seeds } from '../support/arbitraries.js';
import { expectResult } from '../support/compare.js';
import { lattice, useGlyphHarness } from '../support/glyph-harness.js';
import { seeded } from '../support/random.js';

const tab = useGlyphHarness();
const valuesOf = async (input, step, view) => [
  ...(await tab.run(input, [{ op: 'regrid', ...step }], view)).data,
];
const row = (data, more) => ({ kind: 'grid', width: data.length, height: 1, data, ...more });

function randomGrid(seed, offset) {
  const random = seeded(seed);
  return {
    kind: 'grid',
    width: 31,
    height: 23,
    data: Float64Array.from({ length: 31 * 23 }, () =>
      random() < 0.15 ? NaN : offset + Math.floor(random() * 4),
    ),
  };
}

const weighted = (cells, of) =>
  cells.reduce((sum, cell) => sum + cell.area * of(cell.value), 0) /
  cells.reduce((sum, { area }) => sum + area, 0);
const meanOf = (cells) => cells[0].value + weighted(cells, (value) => value - cells[0].value);
const varianceOf = (cells) => weighted(cells, (value) => (value - meanOf(cells)) ** 2);
const REDUCERS = {
  mean: meanOf,
  variance: varianceOf,
  std: (cells) => Math.sqrt(varianceOf(cells)),
  min: (cells) => Math.min(...cells.map(({ value }) => value)),
  max: (cells) => Math.max(...cells.map(({ value }) => value)),
  first: (cells) => cells[0].value,
  last: (cells) => cells.at(-1).value,
  mode(cells) {
    const share = (value) => weighted(cells, (other) => Number(other === value));
    return cells
      .map(({ value }) => value)
      .sort((a, b) => a - b)
      .reduce((best, value) => (share(value) > share(best) + 1e-9 ? value : best));
  },
};

test.each(Object.keys(REDUCERS))('%s reduces the cells under each pixel, by area', (agg) =>
  holds(
    6,
    seeds,
    fc.integer({ min: 1, max: 11 }),
    fc.integer({ min: 1, max: 9 }),
    fc.constantFrom(0, 1e9),
    async (seed, width, height, offset) => {
      const grid = randomGrid(seed, offset);
      const view = { width, height, xRange: [-4.3, 29.1], yRange: [26.7, 1.9] };
      const overlap = (cell, pixel, size, [from, to]) => {
        const [a, b] = [pixel, pixel + 1].map((edge) => from + ((to - from) * edge) / size);
        return Math.max(Math.min(cell + 1, Math.max(a, b)) - Math.max(cell, Math.min(a, b)), 0);
      };
      const data = Array.from({ length: width * height }, (_, pixel) => {
        const area = (i) =>
          overlap(i % 31, pixel % width, width, view.xRange) *
          overlap(Math.floor(i / 31), Math.floor(pixel / width), height, view.yRange);
        const cells = Array.from(grid.data, (value, i) => ({ value, area: area(i) })).filter(
          (cell) => cell.area > 1e-9 && !Number.isNaN(cell.value),
        );
        return cells.length ? REDUCERS[agg](cells) : NaN;
      });
      expectResult(
        await tab.run(grid, [{ op: 'regrid', agg }], view),
        { kind: 'grid', data },
        { absolute: 1e-6 },
      );
    },
  ),
);

test('upsampling blends between centres, holds at the rim, and stops at the edge', async () => {
  const view = { width: 6, height: 1, xRange: [-0.5, 2.5] };
  expect(await valuesOf(row([1e9, 1e9 + 4]), {}, view)).toEqual([NaN, 1e9, 1e9 + 1, 1e9 + 3, 1e9 + 4, NaN]);
  expect(await valuesOf(row([0, 4]), { interpolate: 'nearest', agg: 'std' }, view)).toEqual([
    NaN,
    0,
    0,
    4,
    4,
    NaN,
  ]);
});

test('no-data cells are left out of means and lend nothing to their neighbours', async () => {
  expect(
    await valuesOf(row(new Int16Array([2, -9999, 4, 8]), { noData: -9999 }), {}, { width: 2, height: 1 }),
  ).toEqual([2, 6]);
  expect(
    await valuesOf(row(new Float32Array([2, -3.4e38])), { noData: -3.4e38 }, { width: 4, height: 1 }),
  ).toEqual([2, 2, NaN, NaN]);
});

test('one axis can be reduced while the other is sampled', async () => {
  const grid = { kind: 'grid', width: 2, height: 2, data: [0, 8, 4, 4] };
  expect(await valuesOf(grid, { agg: 'max' }, { width: 1, height: 4 })).toEqual([8, 7, 5, 4]);
});

test('layers, times and log axes', async () => {
  const layered = {
    kind: 'grid',
    width: 2,
    height: 1,
    depth: 2,
    categories: ['a', 'b'],
    data: [1, 10, 3, 30],
    xRange: [new Date(0), new Date(10)],
  };
  expectResult(await tab.run(layered, [{ op: 'regrid' }], { width: 1, height: 1 }), {
    kind: 'grid',
    categories: ['a', 'b'],
    xRange: [0, 10],
    data: [2, 20],
  });
  const view = { width: 3, height: 1, xRange: [1, 8], xScale: 'log' };
  expect(await valuesOf(row([0, 1, 2, 3, 4, 5, 6, 7]), { agg: 'max' }, view)).toEqual([
    expect.closeTo(Math.SQRT2 - 0.5),
    3,
    7,
  ]);
});

test('images stay images, upright, and transparent pixels lend no colour', async () => {
  const image = {
    kind: 'image',
    width: 2,
    height: 2,
    data: [255, 0, 0, 255, 0, 0, 255, 255, 0, 200, 0, 255, 255, 255, 255, 0],
  };
  expect(await valuesOf(image, {}, { width: 1, height: 2 })).toEqual([128, 0, 128, 255, 0, 200, 0, 128]);
  expect(
    await valuesOf(image, { interpolate: 'nearest' }, { ...lattice(2, 1), xRange: [0, 1], yRange: [1, 2] }),
  ).toEqual([255, 0, 0, 255, 255, 0, 0, 255]);
});

test('splitting a grid into chunks changes nothing', () =>
  holds(10, seeds, fc.integer({ min: 1, max: 70 }), (seed, height) =>
    tab.expectSameInChunks(randomGrid(seed, 0.1), [{ op: 'regrid' }], { width: 9, height, yRange: [25, -3] }),
  ));
