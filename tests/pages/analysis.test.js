import { readFileSync } from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { axeFindings } from '../support/axe.js';
import { click, drag, pixelsOf, settled } from '../support/gestures.js';
import { useHarness } from '../support/page.js';
import { framePixels, hoverAt, textsOf, viewOf } from '../support/plot.js';

// The kernels are tested in tests/gpu, so the quicker backend will do here.
const tab = useHarness('none');

const ROWS = Array.from({ length: 400 }, (_, i) => ({
  t: i,
  v: (i % 10) + (i === 205 ? 40 : 0),
  w: 100 * Math.sin(i / 20),
  kind: i % 4 === 0 ? 'a' : 'b',
  half: i < 200 ? 'early' : 'late',
}));

/** Puts markup in a link with the rows. Resolves to the error shown, if any. */
async function show(markup) {
  await tab.call(
    (markup, rows) => {
      document.body.innerHTML = `<pf-link style="width: 700px">${markup}</pf-link>`;
      globalThis.$ = (selector) => document.querySelector(selector);
      Object.assign(globalThis, { link: $('pf-link'), plot: $('pf-plot'), layer: $('pf-plot > *') });
      link.data = rows;
    },
    markup,
    ROWS,
  );
  return settled(tab.page).catch((error) => error.message);
}
const inPlot = (layer, attributes = '') => show(`<pf-plot ${attributes}>${layer}</pf-plot>`);
const inspect = (x, y) =>
  tab.call(
    async (point) => {
      const { index, row, value } = (await plot.inspect(point)) ?? {};
      return { index, row, value };
    },
    { x, y },
  );
const select = (selection) => tab.call((given) => (link.select(given), link.rendered), selection);
const hover = async (x, y) => hoverAt(tab.page, ...(await pixelsOf(tab.page, 'pf-plot', [[x, y]]))[0]);

beforeEach(() => tab.page.mouse.move(1090, 790));

describe('steps in a layer', () => {
  test('input steps decide the axes, follow the selection, and hover gives the source row', async () => {
    await inPlot(
      `<pf-points x="t" y="v" input-steps='[{"op": "rollingOutliers", "column": "v", "window": 20, "deviations": 3}]'></pf-points>`,
    );
    expect(await viewOf(tab.page)).toMatchObject({ xRange: [204, 206], yRange: [44, 46] });
    expect(await inspect(205, 45)).toMatchObject({ index: 205, row: ROWS[205] });

    await inPlot(
      `<pf-points x="t" y="v" input-steps='[{"op": "rolling", "column": "v", "window": 4}]'></pf-points>`,
      'y-range="0 10" tool="box"',
    );
    expect((await inspect(12, 1.5)).row).toMatchObject({ t: 12, v: 1.5 });
    await select({ values: { kind: ['a'] } });
    // Of the rows 4, 8, 12 and 16.
    expect(await inspect(12, 5)).toMatchObject({ index: 12, row: { v: 5 } });
    await drag(tab.page, 'pf-plot', [
      [100, 1],
      [200, 9],
    ]);
    expect(await tab.call(() => Object.keys(link.selection.ranges))).toEqual(['t', 'v']);
  });

  test('when changes what is drawn as the view is zoomed', async () => {
    const branch = (agg) => [{ op: 'points', x: 't', y: 'w', agg }, { op: 'shade' }];
    const steps = [
      { op: 'when', maxRows: 50, few: branch({ type: 'max', column: 'v' }), many: branch({ type: 'count' }) },
    ];
    await inPlot(`<pf-points steps='${JSON.stringify(steps)}'></pf-points>`);
    expect((await inspect(7, ROWS[7].w)).value).toBe(1);
    await tab.call(() => plot.zoomTo({ xRange: [0, 30] }));
    expect((await inspect(7, ROWS[7].w)).value).toBe(7);
  });

  test('grid steps are named by the colour bar, and controls set the options of steps', async () => {
    await show(`<pf-controls for="it" options="threshold.level: Level"></pf-controls>
      <pf-plot colorbar><pf-points id="it" x="t" y="w" agg="max(v)" spread="4" how="linear" span="0 1" cmap="blue, red"
        grid-steps='[{"op": "threshold", "level": 100}]'></pf-points></pf-plot>`);
    expect(await textsOf(tab.page, '[part=colorbar-label]')).toEqual(['max v, threshold']);
    const color = async () => {
      const { width, height, at } = await framePixels(tab.page);
      return at(Math.round((width * 63) / 399), Math.round(height / 2));
    };
    expect(await color()).toEqual([0, 0, 255]);
    await tab.page.locator('pf-controls >>> input').fill('-1');
    await tab.page.keyboard.press('Enter');
    await settled(tab.page);
    expect(await tab.call(() => layer.gridSteps)).toEqual([{ op: 'threshold', level: -1 }]);
    expect(await color()).toEqual([255, 0, 0]);
  });

  test('a plot takes a pixel ratio and sampling intervals', async () => {
    await inPlot(
      '<pf-points x="t" y="v" spread="none"></pf-points>',
      'pixel-ratio="2" x-sampling="100" y-sampling="50" x-range="0 400" y-range="0 50"',
    );
    const [{ width }, frame] = [await viewOf(tab.page), await framePixels(tab.page)];
    expect(Math.abs(width - 2 * frame.width)).toBeLessThanOrEqual(2);
    expect((await inspect(150, 30)).value).toBe(100);
  });

  test.each([
    [
      `<pf-lines x="t" y="v" input-steps='[{"op": "rolling", "column": "vv"}]'></pf-lines>`,
      'rolling: no column "vv"',
    ],
    ['<pf-lines x="t" y="v" input-steps="rolling"></pf-lines>', 'inputSteps must be an array of steps'],
    [
      `<pf-lines steps='[{"op": "histogram", "column": "v"}]'></pf-lines>`,
      'A plot needs steps that end in one image',
    ],
    ['<pf-density></pf-density>', 'needs either x or y'],
    ['<pf-density2d x="t" y="kind"></pf-density2d>', 'column "kind" must hold numbers'],
    ['<pf-heatmap x="kind" y="half" agg="by(v)"></pf-heatmap>', 'must give one value for each cell'],
    [
      `<pf-traces x="t" y="v, w" groups='{"both": ["v", "ww"]}'></pf-traces>`,
      'groups has "ww", which is no trace. Did you mean "w"?',
    ],
  ])('%s says what is wrong', async (layer, message) => expect(await inPlot(layer)).toContain(message));
});

test('a density follows the selection of other plots, and a drag in it selects', async () => {
  await inPlot('<pf-density x="t" bandwidth="0.05"></pf-density>');
  expect((await inspect(100, 0)).value).toBeCloseTo(1 / 400, 6);
  await select({ values: { half: ['early'] } });
  expect((await inspect(100, 0)).value).toBeCloseTo(1 / 200, 6);
  expect((await viewOf(tab.page)).yRange[1]).toBeGreaterThan(1 / 200);
  await drag(tab.page, 'pf-plot', [
    [50, null],
    [150, null],
  ]);
  expect(await tab.call(async () => (await link.selectedRows()).numRows)).toBeCloseTo(100, -1);

  await inPlot('<pf-density y="t" by="half"></pf-density>');
  expect(await textsOf(tab.page, '.legend li')).toEqual(['early', 'late']);
  expect((await inspect(0.005, 300)).row.half).toBe('late');
});

test('density contours are filled where rows are dense, and clear elsewhere', async () => {
  await inPlot(
    '<pf-density2d x="t" y="v" cmap="red, red"></pf-density2d>',
    'x-range="0 400" y-range="-20 30" colorbar',
  );
  const { width, height, at } = await framePixels(tab.page);
  expect([at(width >> 1, height >> 1), at(3, 3)]).toEqual([
    [255, 0, 0],
    [255, 255, 255],
  ]);
  expect((await inspect(200, 4.5)).value).toBeCloseTo(1 / 4000, 4);
  expect((await inspect(200, 25)).value).toBeUndefined();
});

test('a heat map has a cell for each pair, and a click selects its rows', async () => {
  await inPlot('<pf-heatmap x="half" y="kind" agg="max(v)"></pf-heatmap>', 'colorbar');
  expect([await textsOf(tab.page, '.x-axis text'), await textsOf(tab.page, '.y-axis text')]).toEqual([
    ['early', 'late'],
    ['b', 'a'],
  ]);
  expect(await hover(1, 0)).toEqual({ half: 'late', kind: 'b', 'max v': '45' });
  await click(tab.page, 'pf-plot', [0, 1]);
  expect(await tab.call(() => link.selection)).toEqual({ values: { half: ['early'], kind: ['a'] } });
  expect([(await inspect(0, 1)).value, (await inspect(1, 0)).value]).toEqual([8, NaN]);
});

test('traces have a band each, share ranges by group, and hover gives the row', async () => {
  await inPlot(
    `<pf-traces x="t" y="w, v, t" groups='{"Both": ["t", "v"]}' ranges='{"w": [-200, 200]}'></pf-traces>`,
  );
  expect(await tab.call(() => layer.traces)).toEqual([
    { name: 'v', group: 'Both', range: [0, 399] },
    { name: 't', group: 'Both', range: [0, 399] },
    { name: 'w', range: [-200, 200] },
  ]);
  expect(await textsOf(tab.page, '.y-axis text')).toEqual(['w', 't', 'v']);
  expect(await hover(205, 2)).toEqual({ t: '205', v: '45' });
  await inPlot('<pf-traces x="t" y="v" by="kind"></pf-traces>');
  expect((await tab.call(() => layer.traces)).map(({ range }) => range)).toEqual([
    [0, 8],
    [0, 45],
  ]);
  expect(await inspect(101, 1)).toMatchObject({ index: 100, row: ROWS[100] });
});

test('a matrix links its plots: a drag in one selects in all, and a zoom moves its column', async () => {
  await show('<pf-matrix by="kind"></pf-matrix>');
  const layers = await tab.call(() =>
    $('pf-matrix').plots.map(({ firstElementChild: each }) =>
      [each.localName, each.x, each.y].join(' ').trim(),
    ),
  );
  expect(layers.slice(0, 5)).toEqual([
    'pf-histogram t',
    'pf-points v t',
    'pf-points w t',
    'pf-points t v',
    'pf-histogram v',
  ]);
  await drag(tab.page, 'pf-matrix >>> pf-plot:nth-child(4)', [
    [150, 20],
    [250, 3.5],
  ]);
  const seen = await tab.call(async () => {
    const { plots } = $('pf-matrix');
    plots[3].zoomTo({ xRange: [0, 100] });
    const counted = plots[8].firstElementChild.bars.reduce(
      (sum, { value }) => sum + (value.a ?? 0) + (value.b ?? 0),
      0,
    );
    await link.rendered;
    return {
      counted,
      rows: (await link.selectedRows()).numRows,
      ranges: [plots[6].view.xRange, plots[1].view.yRange],
    };
  });
  expect(seen).toEqual({
    counted: seen.rows,
    rows: expect.closeTo(60, -1),
    ranges: [
      [0, 100],
      [0, 100],
    ],
  });
  expect(
    await tab.page.$$eval('pf-matrix >>> .whole > .legends li', (all) =>
      all.map((each) => each.textContent.trim()),
    ),
  ).toEqual(['a', 'b']);
  expect(await axeFindings(tab.page, 'pf-link')).toEqual([]);
  expect(await show('<pf-matrix columns="t, kind"></pf-matrix>')).toContain(
    'column "kind" must hold numbers',
  );
});

test("the manual's layer has attributes, controls, hover and selection, and its faults are shown", async () => {
  const manual = readFileSync(new URL('../../docs/extending.md', import.meta.url), 'utf8');
  const [code] = manual.split(/^```.*\n/m).filter((block) => block.includes('extends CustomLayer'));
  await tab.page.evaluate(
    `{ const { CustomLayer, groupBy, mean } = pf; ${code.replace(/^import .*/gm, '')} }`,
  );
  await show(
    '<pf-controls for="it" options="radius"></pf-controls><pf-plot><my-lollipops id="it" x="v" y="t" radius="9"></my-lollipops></pf-plot>',
  );
  expect((await viewOf(tab.page)).xRange).toEqual([-1, 46]);
  expect(await tab.page.$eval('pf-controls >>> input:not([type=range])', ({ value }) => value)).toBe('9');
  expect((await framePixels(tab.page)).colors).toBeGreaterThan(2);
  expect(await hover(3, 50)).toEqual({ mean: '198' });
  await select({ values: { half: ['late'] } });
  expect((await inspect(3, 50)).row).toEqual({ mean: 298 });
  expect(await inPlot('<my-lollipops x="v" y="t" radius="99"></my-lollipops>')).toBe(
    'my-lollipops: radius must be a number from 1 to 20, not 99.',
  );
  await tab.call(() => {
    class Broken extends customElements.get('my-lollipops') {
      paint() {
        throw new Error('No ink.');
      }
    }
    customElements.define('my-broken', Broken);
  });
  expect(await inPlot('<my-broken x="v" y="t"></my-broken>')).toBe('my-broken: No ink.');
});

test('a heat map keeps up with live rows, and takes up a scale that is set later', async () => {
  await show(
    '<pf-plot colorbar><pf-heatmap x="kind" y="half"></pf-heatmap></pf-plot><pf-plot colorbar><pf-heatmap x="half" y="half"></pf-heatmap></pf-plot>',
  );
  const [values, highs] = await tab.call(async () => {
    const values = [];
    for (let i = 0; i < 2; i++) {
      link.appendRows({ kind: 'a', half: 'late' });
      await link.rendered;
      values.push((await plot.inspect({ x: 0, y: 0 })).value);
    }
    const maps = [...document.querySelectorAll('pf-heatmap')];
    for (const map of maps) map.scale = 'both';
    await link.rendered;
    return [values, maps.map(({ colorGuide }) => colorGuide.scale.high)];
  });
  expect([values, highs]).toEqual([
    [51, 52],
    [202, 202],
  ]);
});

test('categories of times are written as times', async () => {
  await inPlot('<pf-density x="v" by="day"></pf-density>');
  await tab.call(() => {
    link.data = [1, 2, 4].map((v) => ({ v, day: new Date('2001-04-03') }));
    return link.rendered;
  });
  expect(await textsOf(tab.page, '[part=legend-entry]')).toEqual(['2001-04-03']);
});

test("a user's layer cannot replace a method unawares, and its error goes when it paints again", async () => {
  const [refusal, errors] = await tab.call(async () => {
    class Shy extends pf.CustomLayer {
      compute() {
        return 1;
      }
      paint(_, __, { x }) {
        if (x(0) < 0) throw new Error('Too near.');
      }
    }
    customElements.define('my-shy', Shy);
    document.body.innerHTML = '<pf-plot y-range="0 1"><my-shy></my-shy></pf-plot>';
    const [own, errors] = [document.querySelector('pf-plot'), []];
    own.firstChild.data = { a: [1] };
    for (const xRange of [
      [1, 2],
      [0, 2],
    ])
      errors.push(
        await Object.assign(own, { xRange }).rendered.then(
          () => 'none',
          ({ message }) => message,
        ),
      );
    try {
      customElements.define(
        'my-clash',
        class Clash extends Shy {
          draw() {}
        },
      );
    } catch ({ message }) {
      return [message, errors];
    }
  });
  expect(refusal).toBe('Clash: cannot have a member "draw", which every layer has. Rename it.');
  expect(errors).toEqual(['my-shy: Too near.', 'none']);
});

test("a link sends its own error, and a view's filter counts in its selected rows", async () => {
  await show(`<pf-table filter='{"values": {"kind": ["a"]}}'></pf-table>`);
  const [rows, message] = await tab.call(async () => {
    const { numRows } = await link.selectedRows($('pf-table'));
    const failure = new Promise((resolve) => link.addEventListener('pf-error', resolve));
    link.axes = 'both';
    return [numRows, (await failure).detail.error.message];
  });
  expect([rows, message]).toEqual([100, expect.stringContaining('pf-link: axes cannot be "both"')]);
});
