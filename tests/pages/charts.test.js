// Everyday charts: solid lines, the palette, text along an axis, and the default columns.
import { beforeEach, describe, expect, test } from 'vitest';
import { settled } from '../support/gestures.js';
import { useHarness } from '../support/page.js';
import { framePixels, hoverAt, screenPoint, textsOf, viewOf } from '../support/plot.js';
import { showIn } from '../support/show.js';

const tab = useHarness('none');

const TEN = 'x-range="0 10" y-range="0 10"';
const WHITE = [255, 255, 255];
const RED = [255, 0, 0];
const ACCENT = [47, 111, 208];
const PALETTE = [
  [66, 105, 208],
  [239, 177, 24],
  [255, 114, 92],
];
const FLAT = { x: [1, 5, 9], y: [2, 2, 2], b: [5, 5, 5], c: [8, 8, 8] };
const GROUPED = { x: [1, 1, 9, 9], y: [2, 5, 2, 5], k: ['a', 'b', 'a', 'b'], c: [8, 8, 8, 8] };

async function show(layers, data, attributes = TEN) {
  await tab.call(
    (markup, data) => {
      document.body.innerHTML = markup;
      Object.assign(globalThis, { link: document.body.firstChild, plot: document.querySelector('pf-plot') });
      link.data = data;
    },
    `<pf-link><pf-plot ${attributes} style="width: 600px">${layers}</pf-plot></pf-link>`,
    data,
  );
  await settled(tab.page);
}

/** The colours on screen at some points. Each is the least white of the pixel there and those above and below. */
async function colorsAt(...points) {
  const [{ width, height, at }, { xRange, yRange }] = [await framePixels(tab.page), await viewOf(tab.page)];
  const share = (value, [from, to]) => (value - from) / (to - from);
  const sum = ([r, g, b]) => r + g + b;
  return points.map(([x, y]) => {
    const column = Math.floor(share(x, xRange) * width);
    const row = Math.floor((1 - share(y, yRange)) * height);
    return [-1, 0, 1].map((aside) => at(column, row + aside)).sort((a, b) => sum(a) - sum(b))[0];
  });
}

const legend = () => textsOf(tab.page, '.legend li');
const inspect = (x, y) =>
  tab.call(
    async (point) => {
      const hit = await plot.inspect(point);
      return hit && { x: hit.x, y: hit.y, index: hit.index, value: hit.value };
    },
    { x, y },
  );
const selectRegion = (region) => tab.call((given) => plot.layers.at(-1).selectRegion(given), region);

beforeEach(() => tab.page.mouse.move(1090, 790));

describe('solid lines', () => {
  const PEAK = { x: [1, 5, 9], y: [1, 9, 1] };

  test('a few rows have one colour, and hover shows the nearest vertex without a count', async () => {
    await show('<pf-lines line-width="3"></pf-lines>', PEAK);
    expect(await colorsAt([3, 5], [7, 5], [5, 5])).toEqual([ACCENT, ACCENT, WHITE]);
    expect(await hoverAt(tab.page, ...(await screenPoint(tab.page, 4.5, 8)))).toEqual({ x: '5', y: '9' });
    expect(await inspect(8, 3)).toEqual({ x: 9, y: 1, index: 2, value: 1 });
  });

  test('look="density" counts, and its hover is at the vertex too', async () => {
    await show('<pf-lines look="density"></pf-lines>', FLAT);
    expect(await colorsAt([3, 2])).toEqual([[0, 0, 139]]);
    expect(await hoverAt(tab.page, ...(await screenPoint(tab.page, 8, 2)))).toMatchObject({ count: '1' });
    expect(await inspect(8, 2)).toEqual({ x: 9, y: 2, index: 2, value: 1 });
  });

  test.each(['lines', 'area'])('%s shows a sample between two gaps', async (tag) => {
    const data = { x: [1, 2, 3, 5, 7], y: [1, 1, null, 6, null] };
    await show(`<pf-${tag} color="red"></pf-${tag}>`, data);
    expect(await colorsAt([5, 6])).toEqual([RED]);
    expect(await inspect(5, 6)).toMatchObject({ x: 5, y: 6, index: 3 });
    await show(`<pf-${tag} color="red" isolated="off"></pf-${tag}>`, data);
    expect(await colorsAt([5, 6])).toEqual([WHITE]);
  });

  test('the axes leave room for such a sample, unless padding is 0', async () => {
    const data = { x: [1, 2, 3, 5], y: [1, 1, null, 6] };
    await show('<pf-lines></pf-lines>', data, '');
    const { yRange, height } = await viewOf(tab.page);
    expect(((yRange[1] - 6) / (yRange[1] - yRange[0])) * height).toBeGreaterThan(3);
    await show('<pf-lines></pf-lines>', data, 'padding="0"');
    expect((await viewOf(tab.page)).yRange).toEqual([1, 6]);
  });

  test("a filter joins the rows that it keeps, and a link's selection does not", async () => {
    await show(`<pf-lines color="red" line-width="3" filter='{"values": {"k": ["a"]}}'></pf-lines>`, GROUPED);
    expect(await colorsAt([5, 2], [5, 3.5], [5, 5])).toEqual([RED, WHITE, WHITE]);
    await show('<pf-lines color="red" line-width="3"></pf-lines>', FLAT);
    await tab.call(() => link.select({ values: { x: [1, 5] } }));
    await settled(tab.page);
    const [selected, [r, g, b]] = await colorsAt([3, 2], [7, 2]);
    expect([selected, g, b, r < 255]).toEqual([RED, r, r, true]);
  });

  test('a line keeps its course however far the view is zoomed in', async () => {
    await show('<pf-lines color="red" line-width="3"></pf-lines>', { x: [-1e9, 1e9], y: [-5e8, 5e8] });
    expect(await colorsAt([8, 4], [8, 8])).toEqual([RED, WHITE]);
  });
});

describe('a scatter plot', () => {
  test('of a few rows has whole markers in the accent, and look="density" gives pixels', async () => {
    await show('<pf-points></pf-points>', FLAT, 'y-range="0 10"');
    expect((await viewOf(tab.page)).xRange[0]).toBeLessThan(1);
    const [color] = await colorsAt([1, 2]);
    color.forEach((value, i) => expect(Math.abs(value - (0.9 * ACCENT[i] + 25.5))).toBeLessThan(2));
    await show('<pf-points look="density"></pf-points>', FLAT, 'y-range="0 10" padding="0"');
    expect([(await viewOf(tab.page)).xRange, await colorsAt([5, 2])]).toEqual([[1, 9], [[0, 0, 139]]]);
  });
});

describe('colours', () => {
  test.each([
    '<pf-lines color="red" look="density">',
    '<pf-area color="red" y="c">',
    '<pf-segments color="red" x0="y" x1="c" y0="y" y1="y" line-width="3">',
    '<pf-rectangles color="red" x0="y" x1="c" y0="x" y1="b" filter=\'{"rows": [0]}\'>',
    '<pf-spikes color="red" y="c" spread="2">',
  ])('%s', async (layer) => {
    await show(layer, FLAT);
    expect(await colorsAt([5, 2])).toEqual([RED]);
  });

  test('overlaid layers take turns, which hiding one does not change', async () => {
    const layers = ['y', 'b', 'c'].map((y) => `<pf-lines y="${y}" line-width="3"></pf-lines>`).join('');
    await show(layers, FLAT);
    expect([await legend(), await colorsAt([3, 2], [3, 5], [3, 8])]).toEqual([['y', 'b', 'c'], PALETTE]);
    await tab.page.click('pf-plot >>> .legend button');
    await settled(tab.page);
    expect(await colorsAt([3, 2], [3, 5])).toEqual([WHITE, PALETTE[1]]);
    await show(layers, FLAT, `${TEN} palette="off"`);
    expect([await legend(), await colorsAt([3, 2], [3, 5])]).toEqual([[], [ACCENT, ACCENT]]);
  });

  test('histograms and bars take turns, and a layer with a colour takes none', async () => {
    await show(
      '<pf-histogram x="y"></pf-histogram><pf-lines color="red"></pf-lines><pf-histogram x="c">',
      FLAT,
    );
    expect(await legend()).toEqual(['y', 'c']);
    expect(await tab.call(() => plot.layers[2].swatch)).toBe('#efb118');
  });

  test.each(['line-width="3"', 'how="linear"'])('a list of columns takes turns: %s', async (look) => {
    await show(`<pf-lines y="y, b, c" ${look}></pf-lines>`, FLAT);
    expect([await legend(), await colorsAt([3, 2], [3, 5], [3, 8])]).toEqual([['y', 'b', 'c'], PALETTE]);
    expect(await inspect(8, 8)).toMatchObject({ x: 9, y: 8, index: 2 });
    await tab.page.click('pf-plot >>> .legend button');
    await settled(tab.page);
    expect([await colorsAt([3, 2], [3, 5]), await inspect(3, 2)]).toEqual([[WHITE, PALETTE[1]], null]);
  });

  test.each(['group="k"', 'color="k"'])('%s gives each line a colour', async (option) => {
    await show(`<pf-lines ${option} line-width="3"></pf-lines>`, GROUPED);
    expect(await legend()).toEqual(['a', 'b']);
    expect(await colorsAt([5, 2], [5, 5], [5, 3.5])).toEqual([PALETTE[0], PALETTE[1], WHITE]);
  });

  test('a layer beside groups takes the next colour, and color-key and cmap are honoured', async () => {
    await show('<pf-lines y="c" line-width="3"></pf-lines><pf-lines group="k"></pf-lines>', GROUPED);
    expect(await colorsAt([5, 8])).toEqual([PALETTE[2]]);
    await show('<pf-lines y="y, b" color-key="blue, red" line-width="3"></pf-lines>', FLAT);
    expect(await colorsAt([3, 5])).toEqual([RED]);
    await show('<pf-lines group="k" cmap="red, red"></pf-lines>', GROUPED);
    expect([await legend(), await colorsAt([5, 2], [5, 5])]).toEqual([[], [RED, RED]]);
  });

  test('a thousand groups are a density', async () => {
    const rows = Array.from({ length: 2000 }, (_, i) => ({ x: 1 + 8 * (i % 2), y: 5, id: i >> 1 }));
    await show('<pf-lines group="id"></pf-lines>', rows);
    expect(await legend()).toEqual([]);
    expect(await hoverAt(tab.page, ...(await screenPoint(tab.page, 5, 5)))).toMatchObject({ count: '1000' });
  });
});

describe('text along an axis', () => {
  const ROWS = { k: ['c10', 'c2', 'c10', 'c1', null], v: [1, 2, 3, 4, 2] };

  test('is in display order, and hover, boxes, lassos and taps find its rows', async () => {
    await show('<pf-points x="k" y="v"></pf-points>', ROWS, '');
    expect((await viewOf(tab.page)).xRange).toEqual([-0.5, 2.5]);
    expect(await hoverAt(tab.page, ...(await screenPoint(tab.page, 1, 2)))).toMatchObject({ k: 'c2' });
    expect(await inspect(2, 3)).toMatchObject({ index: 2 });
    expect(await selectRegion({ box: { x: [0.6, 2.2], y: [2, 3] } })).toEqual({
      values: { k: ['c2', 'c10'] },
      ranges: { v: [2, 3] },
    });
    const lasso = [
      [1.5, 2],
      [2.5, 2],
      [2.5, 4],
    ];
    expect(await selectRegion({ lasso })).toEqual({
      or: [{ values: { k: ['c10'] }, ranges: { v: [2, 3] } }],
    });
    expect(await tab.call(() => plot.layers[0].selectHit({ index: 1 }))).toEqual({
      values: { k: ['c2'] },
      ranges: { v: [2, 2] },
    });
  });

  test('is read from the top along y, also by lines', async () => {
    await show('<pf-lines x="v" y="k"></pf-lines>', ROWS, '');
    expect(await inspect(4, 2)).toMatchObject({ x: 4, y: 2, index: 3 });
  });

  test('takes the places that bars have given it, and follows a link', async () => {
    await show(
      '<pf-bars x="k" color="white"></pf-bars><pf-points x="k" y="v" color="red">',
      ROWS,
      'y-range="0 5"',
    );
    expect(await inspect(0, 3)).toMatchObject({ x: 0, y: 3, index: 2 });
    await tab.call(() => link.select({ values: { k: ['c2'] } }));
    await settled(tab.page);
    const [[r, g]] = await colorsAt([0, 3]);
    expect(r).toBe(g);
  });

  test.each(['lines', 'area'])('%s joins the categories from left to right', async (tag) => {
    const data = { x: ['b', 'c', 'a', 'b'], y: [8, 2, 2, 5], kept: [1, 1, 1, 0] };
    for (const look of ['', 'look="density"']) {
      const layer = `<pf-${tag} color="red" ${look} filter='{"values": {"kept": [1]}}'></pf-${tag}>`;
      await show(layer, data, 'y-range="0 10"');
      expect([(await inspect(0.25, 3.5))?.index, (await inspect(1.75, 3.5))?.index]).toEqual([2, 1]);
    }
    await show('<pf-lines></pf-lines>', { x: data.x.slice(0, 3), y: data.y.slice(0, 3) }, 'y-range="0 10"');
    expect([(await inspect(0.25, 3.5))?.index, await inspect(1, 2)]).toEqual([2, null]);
  });

  test('has only the filtered categories with refit, and else the same ones in every facet', async () => {
    const layer = `<pf-points x="k" y="v" filter='{"ranges": {"v": [1, 3]}}'></pf-points>`;
    await show(layer, ROWS, 'refit padding="0"');
    expect(await textsOf(tab.page, '.x-axis text')).toEqual(['c2', 'c10']);
    expect([(await viewOf(tab.page)).yRange, (await inspect(1, 3)).index]).toEqual([[1, 3], 2]);

    const data = { k: ['b', 'a', 'b'], v: [1, 2, 3], f: ['p', 'q', 'q'] };
    await showIn(
      tab,
      '<pf-facets by="f"><pf-plot><pf-points x="k" y="v"></pf-points></pf-plot></pf-facets>',
      data,
    );
    const rows = await tab.call(() => {
      const { plots } = document.querySelector('pf-facets');
      const at = (plot) => [1, 3].map(async (y) => (await plot.inspect({ x: 1, y }))?.index ?? null);
      return Promise.all(plots.flatMap(at));
    });
    expect(rows).toEqual([0, null, null, 2]);
  });

  test('carries labels at the places of bars', async () => {
    const data = { x: ['a', 'b', 'c'], y: [1, 3, 2] };
    await show('<pf-bars></pf-bars><pf-text text="x"></pf-text>', data, 'y-range="0 4"');
    const places = await tab.page.$$eval('pf-text >>> span', (spans) =>
      spans.map(({ textContent, style }) => [textContent, Math.round(parseFloat(style.left)), style.bottom]),
    );
    expect(places.sort()).toEqual([
      ['a', 83, '25%'],
      ['b', 17, '75%'],
      ['c', 50, '50%'],
    ]);
  });

  test('takes a rule at a category, which an axis of numbers refuses', async () => {
    await show(
      '<pf-points></pf-points><pf-rule x="New York"></pf-rule>',
      { x: ['Bern', 'New York'], y: [1, 2] },
      '',
    );
    expect(await tab.page.$eval('pf-rule >>> div', ({ style }) => style.left)).toBe('75%');
    const shown = show('<pf-lines></pf-lines><pf-rule x="New York"></pf-rule>', FLAT);
    await expect(shown).rejects.toThrow('x must be a finite number or a time');
  });

  test('numbers with a stray word stay an error', async () => {
    const shown = show('<pf-points></pf-points>', { x: [1, 2, 'n/a', 4], y: [1, 2, 3, 4] }, '');
    await expect(shown).rejects.toThrow('row 2 holds "n/a"');
  });
});

describe('bars, histograms and densities', () => {
  const SALES = { x: [1, 2, 2, 4], k: ['a', 'b', 'a', 'b'], v: [3, 4, 5, 1], g: ['p', 'p', 'q', 'q'] };
  const values = () => tab.call(() => plot.layers[0].bars.map(({ value }) => value));

  test.each([
    ['x="k" y="v"', 'x', [8, 5]],
    ['x="v" y="k"', 'y', [8, 5]],
    ['x="x" y="v" sort="category"', 'x', [3, 9, 1]],
  ])('bars with %s sum one column by the other', async (options, axis, expected) => {
    await show(`<pf-bars ${options}></pf-bars>`, SALES, '');
    expect(await values()).toEqual(expected);
    expect(await tab.call(() => Object.keys(plot.layers[0].axisColumns))).toEqual([axis]);
  });

  test.each([
    [
      '<pf-bars x="k" y="v" color="g">',
      [
        { p: 3, q: 5 },
        { p: 4, q: 1 },
      ],
    ],
    ['<pf-histogram bins="0, 2, 4" color="g">', [{ p: 1 }, { p: 1, q: 2 }]],
    ['<pf-density color="g">'],
    ['<pf-density2d y="v" color="g">'],
  ])('%s has a colour for each category', async (layer, expected) => {
    await show(layer, SALES, '');
    expect(await legend()).toEqual(['p', 'q']);
    if (expected) expect(await values()).toEqual(expected);
  });

  test.each([
    ['<pf-bars x="k" color="rde">', 'a CSS colour or a column, not "rde"'],
    ['<pf-bars x="k" y="v" agg="mean(v)">', 'needs either x or y'],
    ['<pf-histogram by="k" color="g">', 'grouped by "k"'],
    ['<pf-density by="k" color="g">', 'grouped by "k"'],
  ])('%s says what is wrong', (layer, message) => expect(show(layer, SALES, '')).rejects.toThrow(message));
});

describe('steps', () => {
  const run = (input, step) =>
    tab.call(async (...given) => [...(await (await plot.engine).run(...given)).data], input, [step], {
      width: 2,
      height: 1,
      xRange: [0, 2],
      yRange: [0, 1],
    });
  beforeEach(() => show('', FLAT).catch(() => {}));

  test.each(['points', 'lines', 'area', 'spikes'])('%s takes the columns x and y', async (op) => {
    const table = { x: [0.5, 1.5], y: [0.5, 0.5] };
    expect(await run(table, { op })).toEqual([1, 1]);
  });

  test('a geometry comes before them', async () => {
    const row = { x: 0.5, y: 0.5, geometry: { type: 'Point', coordinates: [1.5, 0.5] } };
    expect(await run([row], { op: 'points' })).toEqual([0, 1]);
  });

  test('xPlaces puts text along x', async () => {
    const table = { x: ['a', 'b', 'b', 'other'], y: [0.5, 0.5, 0.5, 0.5] };
    expect(await run(table, { op: 'points', xPlaces: { a: 1.5, b: 0.5 } })).toEqual([2, 1]);
  });
});
