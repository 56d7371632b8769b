// The ranges and categories that a plot gives its layers, and what a histogram takes from its step.
import { describe, expect, test } from 'vitest';
import { drag } from '../support/gestures.js';
import { useHarness } from '../support/page.js';
import { textsOf, viewOf } from '../support/plot.js';
import { seeded } from '../support/random.js';
import { showIn } from '../support/show.js';

const tab = useHarness('none');
const show = (layers, data, options = '') =>
  showIn(tab, `<pf-plot ${options} style="width: 600px">${layers}</pf-plot>`, data);

describe('a categorical axis', () => {
  const repeat = (length, species, island) => Array.from({ length }, () => ({ species, island }));
  const PENGUINS = [
    ...repeat(96, 'Adelie', 'Other'),
    ...repeat(56, 'Adelie', 'Dream'),
    ...repeat(124, 'Gentoo', 'Other'),
    ...repeat(68, 'Chinstrap', 'Dream'),
  ];
  const DREAM = `filter='{"values": {"island": ["Dream"]}}'`;
  const barsOf = (index) =>
    tab.call(
      (index) => plot.children[index].bars.map(({ category, value }) => `${category} ${value}`),
      index,
    );

  test.each([
    ['x', '', ['Adelie 56', 'Gentoo 0', 'Chinstrap 68']],
    ['y', '', ['Adelie 56', 'Gentoo 0', 'Chinstrap 68']],
    ['x', 'sort="category"', ['Adelie 56', 'Chinstrap 68', 'Gentoo 0']],
  ])('along %s, bars follow the first layer %s', async (axis, sort, expected) => {
    const bars = (options) => `<pf-bars ${axis}="species" ${options}></pf-bars>`;
    await show(bars(sort) + bars(DREAM), PENGUINS, 'tool="box"');
    const labels = await textsOf(tab.page, `.${axis}-axis text`);
    const names = expected.map((bar) => bar.split(' ')[0]);
    expect(axis === 'x' ? labels : labels.toReversed()).toEqual(names);
    expect(await barsOf(1)).toEqual(expected);

    const at = (place, length) => (axis === 'x' ? [place, length] : [length, place]);
    const place = labels.indexOf('Chinstrap');
    const hit = await tab.call(async ([x, y]) => (await plot.inspect({ x, y })).value, at(place, 10));
    expect(hit).toBe(68);
    await drag(tab.page, 'pf-plot', [at(place - 0.2, 10), at(place + 0.2, 40)]);
    expect(await tab.call(() => plot.selection)).toEqual({ values: { species: ['Chinstrap'] } });
  });

  test("a layer draws its bar for a category that only another layer's limit lets in", async () => {
    const bars = (options) => `<pf-bars x="species" limit="1" ${options}></pf-bars>`;
    await show(bars('') + bars(DREAM), PENGUINS);
    expect(await barsOf(0)).toEqual(['Adelie 152', 'Chinstrap 68']);
    expect(await barsOf(1)).toEqual(['Adelie 56', 'Chinstrap 68']);
  });
});

describe('a histogram', () => {
  const random = seeded(1);
  const ROWS = Array.from({ length: 300 }, (_, i) => ({
    v: i % 10 === 0 ? 0 : 20 * random() * random(),
    w: random(),
    k: i % 3 === 0 ? 'a' : 'b',
  }));
  const GRID = { kind: 'grid', width: 3, height: 2, data: Float32Array.of(1, 2, 2, NaN, 3, 7) };

  async function expectLikeStep(data, options) {
    await show('<pf-histogram></pf-histogram>', undefined);
    const { drawn, expected } = await tab.call(
      async (data, options) => {
        Object.assign(plot.firstChild, options, { data });
        await plot.rendered;
        const table = await (await plot.engine).run(data, [{ op: 'histogram', ...options }]);
        const { bars } = plot.firstChild;
        const groups = options.by ? ['a', 'b'] : [undefined];
        return {
          drawn: groups.flatMap((k) =>
            bars.flatMap(({ start, value }) => [start, (k ? value[k] : value) || 0]),
          ),
          expected: table.toArray().flatMap(({ start, value }) => [start, value || 0]),
        };
      },
      data,
      options,
    );
    expect(drawn).toEqual(expected.map((value) => expect.closeTo(value, 4)));
  }

  test.each([
    { bins: 'fd' },
    { bins: 'sturges', range: [1, 9] },
    { bins: 8, cumulative: true },
    { bins: 8, normed: true, weight: 'w' },
    { bins: [0, 1, 5, 20], normed: 'height' },
    { bins: 8, normed: true, cumulative: true, by: 'k' },
    { bins: 8, weight: 'w', weightedMean: true },
    { bins: 8, log: true },
    { bins: 8, nonzero: true, follow: 'none' },
  ])('has the values of its step with %j', (options) => expectLikeStep(ROWS, { column: 'v', ...options }));

  test("counts a grid's values", () => expectLikeStep(GRID, { bins: 3 }));

  test('keeps a cumulative share through a zoom, and norms a stack as a whole', async () => {
    await show('<pf-histogram x="v" cumulative normed agg="by(k)"></pf-histogram>', ROWS);
    expect(await textsOf(tab.page, '.y-label')).toEqual(['cumulative share']);
    const [before, after] = await tab.call(async () => {
      const before = plot.firstChild.bars;
      plot.zoomTo({ xRange: [5, 10] });
      await plot.rendered;
      return [before, plot.firstChild.bars];
    });
    expect(after).toEqual(before);
    expect(after.at(-1).value).toEqual({ a: expect.closeTo(1 / 3), b: expect.closeTo(2 / 3) });
  });

  test.each([
    ['<pf-histogram x="v"></pf-histogram>', ['1']],
    ['<pf-histogram x="v"></pf-histogram><pf-histogram x="w"></pf-histogram>', ['0.55', '0.55']],
    ['<pf-histogram x="v" opacity="1"></pf-histogram><pf-histogram x="w"></pf-histogram>', ['1', '0.55']],
    ['<pf-histogram x="v" by="k"></pf-histogram>', ['0.55', '0.55']],
  ])('%s has the opacities %j', async (layers, expected) => {
    await show(layers, ROWS);
    const opacityOf = (paths) => paths.map((path) => getComputedStyle(path).fillOpacity);
    expect(await tab.page.$$eval('pf-histogram >>> [part=bar]', opacityOf)).toEqual(expected);
  });

  test('refuses a running total of means', async () => {
    const failure = show('<pf-histogram x="v" agg="mean(w)" cumulative></pf-histogram>', ROWS);
    await expect(failure).rejects.toThrow('needs a count or a sum');
  });
});

describe('an automatic range', () => {
  const ROWS = Array.from({ length: 11 }, (_, i) => ({ x: i, y: i }));
  const MARKERS = '<pf-points x="x" y="y" size="30"></pf-points>';

  test('leaves room for markers, unless padding is 0', async () => {
    await show(MARKERS, ROWS);
    const { xRange, yRange, width, height } = await viewOf(tab.page);
    const room = ([from, to], length) => [-from, to - 10].map((gap) => (gap / (to - from)) * length);
    for (const pixels of [...room(xRange, width), ...room(yRange, height)]) {
      expect(pixels).toBeGreaterThan(15);
      expect(pixels).toBeLessThan(22);
    }
    await show(MARKERS, ROWS, 'padding="0"');
    expect(await viewOf(tab.page)).toMatchObject({ xRange: [0, 10], yRange: [0, 10] });
  });

  test('is the same in linked plots of different sizes', async () => {
    const plots = [300, 800].map((width) => `<pf-plot style="width: ${width}px">${MARKERS}</pf-plot>`);
    await showIn(tab, `<pf-link>${plots.join('')}</pf-link>`, ROWS);
    const [first, second] = await tab.call(() => [plot.view.xRange, plot.nextSibling.view.xRange]);
    expect(second).toEqual(first);
  });

  test('follows a filter only with refit, also in a data source', async () => {
    const layer = `<pf-points x="x" y="y" filter='{"ranges": {"x": [2, 5]}}'></pf-points>`;
    await show(layer, ROWS, 'padding="0"');
    const ranges = await tab.call(async () => {
      const ranges = [plot.view.yRange];
      plot.refit = true;
      await plot.rendered;
      ranges.push(plot.view.yRange);
      const columns = { x: Float64Array.of(1, 3, 4, 9), y: Float64Array.of(10, 30, 40, 90) };
      const bytes = pf.arrow.tableToIPC(pf.arrow.tableFromArrays(columns));
      const read = async (start, end) => bytes.subarray(start, end);
      plot.firstChild.data = await pf.streamSource([{ size: bytes.length, read }]);
      await plot.rendered;
      return [...ranges, plot.view.yRange];
    });
    expect(ranges).toEqual([
      [0, 10],
      [2, 5],
      [30, 40],
    ]);
  });

  test("keeps an image's pixels square, unless aspect is free", async () => {
    const data = new Uint8ClampedArray(4 * 2 * 8).fill(255);
    const image = { kind: 'image', width: 2, height: 8, data, xRange: [0, 1], yRange: [0, 1] };
    await show('<pf-image></pf-image>', image);
    const { xRange, yRange, width, height } = await viewOf(tab.page);
    const sides = [width / (xRange[1] - xRange[0]), height / (yRange[1] - yRange[0])];
    expect(sides[1] / sides[0]).toBeCloseTo(4);
    await show('<pf-image></pf-image>', image, 'aspect="free"');
    expect(await viewOf(tab.page)).toMatchObject({ xRange: [0, 1], yRange: [0, 1] });
  });
});

test('a legend whose code cannot be loaded says so', async () => {
  await tab.open('tests/support/harness.html');
  await tab.page.setRequestInterception(true);
  const route = (request) =>
    request.url().includes('/legend-entries-') ? request.abort() : request.continue();
  tab.page.on('request', route);
  const error = await tab.call(() => {
    document.body.innerHTML = '<pf-plot legend><pf-points x="x" y="x" agg="by(kind)"></pf-points></pf-plot>';
    document.querySelector('pf-points').data = { x: [1, 2], kind: ['a', 'b'] };
    return pf.failure(document.querySelector('pf-plot').rendered);
  });
  tab.page.off('request', route);
  await tab.page.setRequestInterception(false);
  expect(error).toMatchObject({
    code: 'load-failed',
    message: expect.stringContaining('A part of Pixelfold'),
  });
});
