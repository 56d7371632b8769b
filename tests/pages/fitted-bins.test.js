// Evenly spaced values make no stripes, and a link's selection marks only whole segments.
import { expect, test } from 'vitest';
import { useHarness } from '../support/page.js';
import { framePixels } from '../support/plot.js';

const tab = useHarness('none');

/** One row at each place of a lattice, which is as uniform as data can be. */
async function showLattice({ columns, rows, step = 1, ratio = 1, plot = '', layer = '' }) {
  await tab.page.setViewport({ width: 700, height: 500, deviceScaleFactor: ratio });
  return tab.call(
    async (columns, rows, step, plotAttributes, layerAttributes) => {
      document.body.innerHTML = `<pf-plot ${plotAttributes} style="width: 500px; height: 340px">
        <pf-points x="x" y="y" ${layerAttributes}></pf-points></pf-plot>`;
      const [plot, layer] = document.querySelectorAll('pf-plot, pf-points');
      const places = (at) => Float64Array.from({ length: columns * rows }, (_, i) => step * at(i));
      layer.data = { x: places((i) => i % columns), y: places((i) => Math.floor(i / columns)) };
      let drawn;
      plot.addEventListener('pf-render', ({ detail }) => (drawn = detail));
      await plot.rendered;
      return { drawn, view: plot.view };
    },
    columns,
    rows,
    step,
    plot,
    layer,
  );
}

/** How many colours the middle of the frame has. */
async function colorsInside() {
  const { width, height, at } = await framePixels(tab.page);
  const colors = new Set();
  for (let y = height >> 2; y < 0.75 * height; y++)
    for (let x = width >> 2; x < 0.75 * width; x++) colors.add(`${at(x, y)}`);
  return colors.size;
}

test.each([
  ['a few to a pixel', { columns: 1100, rows: 400 }],
  ['fewer than pixels, at a ratio of 2', { columns: 600, rows: 350, ratio: 2 }],
  ['tenths', { columns: 700, rows: 90, step: 0.1 }],
  ['zoomed in', { columns: 300, rows: 300, plot: 'x-range="20.3 41" y-range="100 7"' }],
])('a uniform lattice looks uniform: %s', async (_, lattice) => {
  const { drawn, view } = await showLattice(lattice);
  expect(await colorsInside()).toBe(1);
  expect([drawn.xRange, drawn.yRange]).toEqual([view.xRange, view.yRange]);
});

test('binning="pixels" keeps a bin for each pixel', async () => {
  await showLattice({ columns: 1100, rows: 400, layer: 'binning="pixels"' });
  expect(await colorsInside()).toBeGreaterThan(2);
});

test('hover finds the row of a cell that is larger than a pixel', async () => {
  await showLattice({ columns: 30, rows: 20 });
  const hit = await tab.call(async () => {
    const { x, y, value, index } = await document.querySelector('pf-plot').inspect({ x: 7.4, y: 2.6 });
    return [x, y, value, index];
  });
  [7, 3, 1, 97].forEach((expected, i) => expect(hit[i]).toBeCloseTo(expected, 9));
});

test('a few whole numbers stay dots', async () => {
  await tab.page.setViewport({ width: 700, height: 500 });
  const missed = await tab.call(async () => {
    document.body.innerHTML = '<pf-plot style="width: 500px"><pf-points x="x" y="y"></pf-points></pf-plot>';
    const [plot, layer] = document.querySelectorAll('pf-plot, pf-points');
    layer.data = { x: [0, 1, 2, 3, 4, 5], y: [3, 1, 4, 0, 5, 2] };
    await plot.rendered;
    return !(await plot.inspect({ x: 2.4, y: 4 }));
  });
  expect(missed).toBe(true);
});

test("a link's selection does not join the rows that it keeps", async () => {
  const hits = await tab.call(async () => {
    document.body.innerHTML = `<pf-link unselected="hide"><pf-plot x-range="0 4" y-range="-1 3" style="width: 500px">
      <pf-lines x="x" y="y"></pf-lines></pf-plot></pf-link>`;
    const [link, plot] = document.querySelectorAll('pf-link, pf-plot');
    link.data = { x: [0, 1, 2, 3, 4], y: [0, 0, 2, 0, 0] };
    await link.rendered;
    link.select({ ranges: { y: [0, 0] } });
    await link.rendered;
    const places = [
      [0.5, 0],
      [1.5, 1],
      [2, 0],
      [3.5, 0],
    ];
    return Promise.all(places.map(async ([x, y]) => Boolean(await plot.inspect({ x, y }))));
  });
  expect(hits).toEqual([true, false, false, true]);
});

/** The different heights of a histogram's bars, apart from the two at the ends of the data, which may be partly filled. */
const heightsOf = (x, plot = '', layer = '') =>
  tab.call(
    async (x, markup) => {
      document.body.innerHTML = markup;
      const plot = document.querySelector('pf-plot');
      plot.firstChild.data = { x };
      await plot.rendered;
      const values = plot.firstChild.bars.map(({ value }) => value);
      const filled = values.slice(values.findIndex(Boolean), values.findLastIndex(Boolean) + 1);
      const total = values.reduce((sum, value) => sum + value, 0);
      return { inner: new Set(filled.slice(1, -1)).size, lastFits: filled.at(-1) <= filled[1], total };
    },
    x,
    `<pf-plot ${plot}><pf-histogram ${layer}></pf-histogram></pf-plot>`,
  );

test.each([
  ['whole numbers that end on a round edge', Float64Array, 101, 1],
  ['threes', Float64Array, 90, 3],
  ['quarters', Float64Array, 21, 0.25],
  ['tenths in float32', Float32Array, 100, 0.1],
  ['sevenths', Float64Array, 333, 1 / 7],
])('a histogram of uniform values is flat: %s', async (_, Type, length, step) => {
  const x = Type.from({ length: 5 * length }, (_, i) => (i % length) * step);
  expect(await heightsOf(x)).toEqual({ inner: 1, lastFits: true, total: 5 * length });
  const zoomed = await heightsOf(x, `x-range="${2.2 * step} ${13.1 * step}"`);
  expect(zoomed).toMatchObject({ inner: 1, lastFits: true });
});

test('binning="round" keeps the round edges of a histogram', async () => {
  const x = Float64Array.from({ length: 450 }, (_, i) => 3 * (i % 90));
  expect((await heightsOf(x, '', 'binning="round"')).inner).toBe(2);
});
