import { encode } from 'fast-png';
import { createServer } from 'node:http';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { click, pixelsOf, press, settled, swipe } from '../support/gestures.js';
import { useHarness } from '../support/page.js';
import { framePixels, hoverAt, textsOf, viewOf } from '../support/plot.js';
import { seeded } from '../support/random.js';

const tab = useHarness();

const ROWS = [
  { x: 2, y: 2, v: 0, kind: 'a' },
  { x: 5, y: 5, v: 25, kind: 'b' },
  { x: 8, y: 6, v: 100, kind: 'a' },
];
const TEN = 'x-range="0 10" y-range="0 10" style="width: 600px"';
const POINTS = '<pf-points x="x" y="y"></pf-points>';

/** Every layer that names a column and has no `src` gets the data. Resolves to the error shown, if any. */
async function show(markup, data = ROWS) {
  await tab.call(
    (markup, data) => {
      document.body.innerHTML = markup;
      Object.assign(globalThis, { $: (selector) => document.querySelector(selector), events: [] });
      Object.assign(globalThis, { plot: $('pf-plot'), layer: $('pf-points, pf-bars, pf-histogram') });
      for (const each of document.querySelectorAll('pf-plot > :not(pf-rule, pf-tiles, pf-column, [src])'))
        each.data = data;
      scrollTo(0, 0);
    },
    markup,
    data,
  );
  return settled(tab.page).catch((error) => error.message);
}

const stats = () => tab.call(async () => (await plot.engine).stats());

/** The colour on screen at a point of a plot from 0 to 10, or some CSS pixels to its right. */
async function colors() {
  const { width, height, at } = await framePixels(tab.page);
  return (x, y, aside = 0) => at(Math.round((x / 10) * width) + aside, Math.round((1 - y / 10) * height));
}
const WHITE = [255, 255, 255];

beforeEach(() => tab.page.mouse.move(1090, 790));

describe('overlays', () => {
  const TWO = `<pf-plot ${TEN}><pf-points name="Under" x="x" y="y" fields="kind" spread="6" cmap="red, red"></pf-points>
    <pf-points name="Over" x="x" y="x" fields="v" spread="2" cmap="blue, blue"></pf-points></pf-plot>`;

  test('each layer has its own hover, updates alone, and can be switched off in the legend', async () => {
    await show(TWO);
    expect(await hoverAt(tab.page, ...(await pixelsOf(tab.page, 'pf-plot', [[5, 5]]))[0])).toEqual({
      count: '1',
      kind: 'b',
      v: '25',
    });
    expect(await textsOf(tab.page, '.tooltip b')).toEqual(['Over', 'Under']);
    await tab.page.mouse.move(1090, 790);
    const before = await stats();
    await tab.call(() => ((layer.y = 'v'), plot.rendered));
    expect((await stats()).steps.points).toBe(before.steps.points + 1);
    expect((await colors())(8, 8)).toEqual([0, 0, 255]);
    await tab.page.click('pf-plot >>> .legend li:last-child button');
    await settled(tab.page);
    expect((await colors())(8, 8)).toEqual(WHITE);
    expect(await tab.call(() => plot.inspect({ x: 8, y: 8 }))).toBeNull();
  });

  test('a click in the legend leaves a category out, and brings it back', async () => {
    await show(`<pf-plot ${TEN}><pf-points x="x" y="y" agg="by(kind)"></pf-points></pf-plot>`);
    const found = () =>
      tab.call(async () =>
        Promise.all([2, 5].map(async (x) => (await plot.inspect({ x, y: x }))?.index ?? null)),
      );
    await tab.page.click('pf-plot >>> .legend button');
    expect(await found()).toEqual([null, 1]);
    await tab.page.click('pf-plot >>> .legend [aria-pressed=false]');
    expect(await found()).toEqual([0, 1]);
  });

  test('rules and text stand where the axes say, and stay text', async () => {
    await show(
      `<pf-plot ${TEN}><pf-rule x="2.5, 5" label="&lt;b>"></pf-rule><pf-text x="7.5" y="5">note</pf-text><pf-text x="x" y="y" text="kind" filter='{"ranges": {"v": [1, null]}}'></pf-text></pf-plot>`,
    );
    const boxes = (selector) =>
      tab.page.$$eval(selector, (all) =>
        all.map((each) => ({ ...each.getBoundingClientRect().toJSON(), text: each.textContent })),
      );
    const [[ruleX], [noteX, noteY]] = await pixelsOf(tab.page, 'pf-plot', [
      [2.5, 0],
      [7.5, 5],
    ]);
    const [[rule, second], [note, ...labels]] = [
      await boxes('pf-rule >>> div'),
      await boxes('pf-text >>> span'),
    ];
    expect([Math.abs(rule.x - ruleX) <= 1, second.text.trim()]).toEqual([true, '<b>']);
    expect(Math.hypot(note.x + note.width / 2 - noteX, note.y + note.height / 2 - noteY)).toBeLessThan(1.5);
    expect(labels.map(({ text }) => text)).toEqual(['b', 'a']);
  });

  test('few points are markers, sized and coloured by column, and many are pixels again', async () => {
    await show(
      `<pf-plot ${TEN} colorbar><pf-points x="x" y="y" size="v" size-range="10 50" color="v" cmap="red, blue" markers="2"></pf-points></pf-plot>`,
    );
    expect((await colors())(8, 6, 15)).toEqual(WHITE);
    await tab.call(() => ((layer.markers = 3), plot.rendered));
    const at = await colors();
    // The radii are 5, 15 and 25, and markers are a tenth transparent.
    expect([at(2, 2, 8), at(5, 5, 18), at(8, 6, 28)]).toEqual([WHITE, WHITE, WHITE]);
    expect(
      [at(2, 2, 2), at(5, 5, 12), at(8, 6, 22)].map(([red, , blue]) =>
        [red, blue].map((level) => Math.round((level - 25) / 57.5)),
      ),
    ).toEqual([
      [4, 0],
      [3, 1],
      [0, 4],
    ]);
    expect(await tab.call(async () => (await plot.inspect({ x: 8.4, y: 6 })).index)).toBe(2);
    expect(await textsOf(tab.page, '.colorbar .label')).toEqual(['v']);
  });
});

describe('histograms and bars', () => {
  const bars = () => tab.call(() => layer.bars);

  test('bins have round edges, follow the zoom, and take a count or edges', async () => {
    const v = Array.from({ length: 1000 }, (_, i) => i / 10);
    await show('<pf-plot><pf-histogram x="v"></pf-histogram></pf-plot>', { v });
    expect(await bars()).toEqual(
      Array.from({ length: 50 }, (_, i) => ({ start: 2 * i, end: 2 * i + 2, value: 20, total: 20 })),
    );
    await tab.call(() => (plot.zoomTo({ xRange: [10, 14] }), plot.rendered));
    expect((await bars()).slice(0, 2)).toMatchObject([
      { start: 10, end: 10.1, value: 1 },
      { start: 10.1, value: 1 },
    ]);
    await tab.call(() => (plot.reset(), Object.assign(layer, { bins: 3, range: [0, 60] }), plot.rendered));
    expect((await bars()).map(({ value }) => value)).toEqual([200, 200, 201]);
    await tab.call(() => (layer.setAttribute('bins', '0, 1, 50'), plot.rendered));
    expect(await hoverAt(tab.page, ...(await pixelsOf(tab.page, 'pf-plot', [[20, null]]))[0])).toEqual({
      v: '1 to 50',
      count: '491',
    });
  });

  test('bars take any reduction, are sorted and limited, and stack under by()', async () => {
    const data = { kind: ['a', 'b', 'b', null, 'c'], v: [1, 5, 7, 3, -4], side: ['l', 'l', 'r', 'l', 'r'] };
    await show('<pf-plot><pf-bars y="kind" agg="mean(v)" limit="3"></pf-bars></pf-plot>', data);
    expect((await bars()).map(({ category, value }) => [category, value])).toEqual([
      ['b', 6],
      [null, 3],
      ['a', 1],
    ]);
    expect(await textsOf(tab.page, '.y-axis text')).toEqual(['a', 'missing', 'b']);
    await tab.call(
      () => (Object.assign(layer, { agg: pf.by('side'), sort: 'category', limit: 2 }), plot.rendered),
    );
    expect((await bars()).map(({ value }) => value)).toEqual([{ l: 1 }, { l: 1, r: 1 }]);
    expect(await textsOf(tab.page, '.legend li')).toEqual(['l', 'r']);
  });

  test.each([
    ['<pf-histogram x="kind"></pf-histogram>', 'must hold numbers'],
    ['<pf-histogram x="v" bins="3, 1"></pf-histogram>', 'ascending edges'],
    ['<pf-bars></pf-bars>', 'needs either x or y'],
    ['<pf-bars x="kind" agg="maxN(v, 2)"></pf-bars>', 'one value for each bar'],
    ['<pf-points x="x" y="y" size="vv"></pf-points>', 'Did you mean "v"?'],
    ['<pf-points x="x" y="y" scale="s" how="eq_hist"></pf-points>', 'cannot be shared'],
    ['<pf-rule></pf-rule>', 'needs x or y'],
    ['<pf-tiles></pf-tiles>', 'url is required'],
    [`<pf-tiles url="/{z}/{x}/{y}.png"></pf-tiles>${POINTS}`, 'y-scale="mercator"'],
    [`<pf-column name="x" format="nonsense"></pf-column>${POINTS}`, 'a number format'],
  ])('%s says what is wrong', async (markup, message) => {
    expect(await show(`<pf-plot>${markup}</pf-plot>`)).toContain(message);
    expect((await textsOf(tab.page, '[role=alert]')).join()).toContain(message);
  });
});

describe('labels and scales', () => {
  test('a column’s label, unit, range and format reach the axes and the tooltip', async () => {
    await show(`<pf-column name="x" label="Width" unit="m" range="0 20" format=".1f"></pf-column>
      <pf-plot title="A &lt;i>title" y-range="0 10"><pf-points x="x" y="y" agg="max(x)" fields="x"></pf-points></pf-plot>`);
    expect(await textsOf(tab.page, ':is(.title, .x-label)')).toEqual(['A <i>title', 'Width (m)']);
    expect((await textsOf(tab.page, '.x-axis text')).at(-1)).toBe('20.0');
    expect(await hoverAt(tab.page, ...(await pixelsOf(tab.page, 'pf-plot', [[5, 5]]))[0])).toEqual({
      'max Width (m)': '5.0',
      'Width (m)': '5.0',
    });
    await tab.call(() => (($('pf-column').unit = 'ft'), plot.rendered));
    expect(await tab.page.$eval('pf-plot >>> .frame', (frame) => frame.ariaLabel)).toBe(
      'A <i>title. points of 3 rows, coloured by max Width (ft). Across: Width (ft) from 0.0 to 20.0. Up: y from 0 to 10.',
    );
  });

  test('an Arrow field’s metadata describes its column', async () => {
    await show(`<pf-plot>${POINTS}</pf-plot>`);
    await tab.call(() => {
      layer.data = pf.arrow.tableFromArrays({ x: Float32Array.of(1), y: Float32Array.of(2) });
      layer.data.schema.fields[0].metadata.set('label', 'Depth').set('unit', 'km');
      return plot.rendered;
    });
    expect(await textsOf(tab.page, '.x-label')).toEqual(['Depth (km)']);
  });

  test('times show in a zone, also across a change of the clocks', async () => {
    const t = new Date('2021-11-07T07:30Z');
    await show(
      '<pf-plot time-zone="America/Chicago" x-range="2021-11-07T05:00 2021-11-07T09:00" style="width: 500px"><pf-points x="t" y="y"></pf-points></pf-plot>',
      [{ t, y: 1 }],
    );
    expect(await textsOf(tab.page, '.x-axis text')).toEqual(['7 Nov', '01:00', '01:00', '02:00', '03:00']);
    expect(await textsOf(tab.page, '.x-label')).toEqual(['t · 7 Nov 2021 America/Chicago']);
    expect((await hoverAt(tab.page, ...(await pixelsOf(tab.page, 'pf-plot', [[Number(t), 1]]))[0])).t).toBe(
      '2021-11-07 01:30',
    );
  });

  test('with equal aspect a unit is as long each way, also after a zoom', async () => {
    await show(`<pf-plot aspect="equal" style="width: 900px">${POINTS}</pf-plot>`);
    for (const xRange of [undefined, [0, 100]]) {
      await tab.call((xRange) => (plot.zoomTo({ xRange: xRange ?? undefined }), plot.rendered), xRange);
      const view = await viewOf(tab.page);
      expect((view.xRange[1] - view.xRange[0]) / view.width).toBeCloseTo(
        (view.yRange[1] - view.yRange[0]) / view.height,
        9,
      );
      expect(view.yRange[0] <= 2 && view.yRange[1] >= 6).toBe(true);
    }
  });

  test('small multiples share one colour scale, and a slider shows them in turn', async () => {
    await show(
      `<pf-facets by="kind"><pf-plot colorbar><pf-points x="x" y="y" agg="max(v)"></pf-points></pf-plot></pf-facets>`,
    );
    const facets = () =>
      tab.call(async () => {
        await $('pf-facets').rendered;
        const describe = async (each) => {
          const labels = [...each.shadowRoot.querySelectorAll('.colorbar text')].map(
            ({ textContent }) => textContent,
          );
          return [
            each.title,
            (await each.nearest({ x: 0, y: 0 }, 9)).map(({ index }) => index),
            `${labels[0]} to ${labels.at(-1)}`,
          ];
        };
        return Promise.all($('pf-facets').plots.map(describe));
      });
    expect(await facets()).toEqual([
      ['kind: a', [0, 2], '0 to 100'],
      ['kind: b', [1], '0 to 100'],
    ]);
    await tab.call(() => (layer.appendRows({ x: 1, y: 1, v: 200, kind: 'c' }), undefined));
    expect((await facets()).map(([, , scale]) => scale)).toEqual(Array(3).fill('0 to 200'));
    await tab.call(() => (($('pf-facets').slider = true), $('pf-facets').rendered));
    await tab.page.focus('pf-facets >>> input[type=range]');
    await tab.page.keyboard.press('ArrowRight');
    expect((await facets()).map(([title, rows]) => [title, rows])).toEqual([['kind: b', [1]]]);
  });

  test('any option takes a parameter or a derived value, also deep inside', async () => {
    await show(`<pf-plot ${TEN}>${POINTS}</pf-plot>`);
    const seen = await tab.call(async () => {
      const [column, end] = [pf.param.choice('v', { choices: ['v', 'y'] }), pf.param.number(10)];
      layer.agg = pf.max(column);
      layer.filter = { ranges: { x: [0, end] } };
      plot.xRange = pf.derived(() => [0, 2 * end.value]);
      const look = async () => [(await plot.inspect({ x: 8, y: 6 }))?.value, plot.view.xRange[1]].join(' ');
      return [await look(), ((column.value = 'y'), await look()), ((end.value = 7), await look())];
    });
    expect(seen).toEqual(['100 20', '6 20', ' 14']);
  });

  test('a basemap lies under Mercator layers, with its attribution', async () => {
    const asked = [];
    // Each tile's colour tells its x and y.
    const server = createServer(({ url }, response) => {
      const [, z, x, y] = url.split(/[/.]/).map(Number);
      asked.push(z);
      response.end(encode({ width: 1, height: 1, channels: 3, data: Uint8Array.of(x, y, 200) }));
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => (server.closeAllConnections(), server.close()));
    await show(
      `<pf-plot y-scale="mercator" x-range="-10 30" y-range="45 58" style="width: 900px">
        <pf-tiles url="http://127.0.0.1:${server.address().port}/{z}/{x}/{y}.png" attribution="© &lt;Makers>"></pf-tiles>
        <pf-points x="x" y="y" spread="2" cmap="lime, lime"></pf-points></pf-plot>`,
      [{ x: 13.4, y: 52.5 }],
    );
    expect(new Set(asked)).toEqual(new Set([5]));
    const [{ xRange, yRange }, { width, height, at }] = [await viewOf(tab.page), await framePixels(tab.page)];
    const north = (degrees) => Math.asinh(Math.tan((degrees * Math.PI) / 180));
    const colorAt = (x, y) =>
      at(
        Math.round((width * (x - xRange[0])) / (xRange[1] - xRange[0])),
        Math.round((height * (north(yRange[1]) - north(y))) / (north(yRange[1]) - north(yRange[0]))),
      );
    // At zoom 5, tiles meet at 11.25° east and 48.92° north.
    expect([colorAt(11, 49.1), colorAt(11.5, 48.7), colorAt(13.4, 52.5)]).toEqual([
      [16, 10, 200],
      [17, 11, 200],
      [0, 255, 0],
    ]);
    expect(await tab.page.$eval('pf-tiles >>> a', ({ textContent }) => textContent.trim())).toBe(
      '© <Makers>',
    );
  });
});

describe('inspection', () => {
  test('the nearest rows are those that a plain search finds, with or without an index', async () => {
    const random = seeded(3);
    const data = {
      x: Float64Array.from({ length: 30_000 }, () => 10 * random()),
      y: Float64Array.from({ length: 30_000 }, () => 10 * random()),
    };
    await show(`<pf-plot ${TEN}>${POINTS}</pf-plot>`, data);
    const { width, height } = await viewOf(tab.page);
    for (const [x, y] of [
      [3, 4],
      [-5, 12],
    ]) {
      const distance = (row) =>
        Math.hypot(((data.x[row] - x) * width) / 10, ((data.y[row] - y) * height) / 10);
      const expected = [...data.x.keys()].sort((a, b) => distance(a) - distance(b)).slice(0, 7);
      const found = await tab.call(
        async (point) => (await plot.nearest(point, 7)).map(({ index, distance }) => [index, distance]),
        { x, y },
      );
      expect(found).toEqual(expected.map((row) => [row, expect.closeTo(distance(row), 6)]));
      await tab.call(async () => (await plot.engine).index(layer.data, { x: 'x', y: 'y' }));
    }
  });

  test('the polygon under a point is exact, holes included, and a tap selects it', async () => {
    const square = (low, high) => [
      [low, low],
      [high, low],
      [high, high],
      [low, high],
      [low, low],
    ];
    const feature = (id, ...coordinates) => ({
      type: 'Feature',
      id,
      geometry: { type: 'Polygon', coordinates },
    });
    await show(`<pf-link><pf-plot ${TEN} tool="tap"><pf-polygons></pf-polygons></pf-plot></pf-link>`, [
      feature('ring', square(1, 9), square(4, 6)),
      feature('speck', square(5, 5.001)),
    ]);
    const under = (x) => tab.call(async (x) => (await plot.polygonAt({ x, y: x }))?.row.id ?? null, x);
    expect([await under(3.999), await under(4.001), await under(5.0005), await under(9.001)]).toEqual([
      'ring',
      null,
      'speck',
      null,
    ]);
    await click(tab.page, 'pf-plot', [2, 2]);
    expect(await tab.call(async () => [...(await $('pf-link').selectedRows()).getChild('id')])).toEqual([
      'ring',
    ]);
  });

  test('events tell of the size, the pointer and taps', async () => {
    await show(`<pf-plot ${TEN}>${POINTS}</pf-plot>`);
    await tab.call(() => {
      for (const type of ['pf-size', 'pf-pointer', 'pf-tap'])
        plot.addEventListener(type, ({ detail }) =>
          events.push([type, detail && { ...detail, hit: detail.hit?.index }]),
        );
      plot.style.width = '500px';
      return plot.rendered;
    });
    await click(tab.page, 'pf-plot', [5, 5]);
    await tab.page.mouse.move(1090, 790);
    const five = { x: expect.closeTo(5, 1), y: expect.closeTo(5, 1) };
    const sent = await tab.call(() => events);
    expect(sent[0]).toMatchObject(['pf-size', { width: (await viewOf(tab.page)).width, pixelRatio: 1 }]);
    expect(sent.slice(-3)).toMatchObject([
      ['pf-pointer', five],
      ['pf-tap', { ...five, hit: 1 }],
      ['pf-pointer', null],
    ]);
  });
});

describe('in a page', () => {
  const TALL = `<div style="height: 200px"></div><pf-plot ${TEN}>${POINTS}</pf-plot><div style="height: 3000px"></div>`;
  const scrolledPast = (top) => tab.page.waitForFunction((top) => scrollY > top, {}, top);
  const idle = () => tab.call(() => pf.idle(plot));
  /** Turns of the wheel that come close together are one scroll. This waits until the next would begin another. */
  const scrollEnded = () => tab.call(() => pf.until(() => performance.now() - globalThis.lastTurn > 500));
  const spanOfView = async () => (await viewOf(tab.page)).xRange.reduce((from, to) => to - from);

  test('the wheel scrolls the page, and zooms only with Ctrl or after a click, and then only out to the whole view', async () => {
    await show(TALL);
    await tab.call(() =>
      addEventListener('wheel', ({ timeStamp }) => (globalThis.lastTurn = timeStamp), { capture: true }),
    );
    await tab.page.mouse.move(300, 400);
    await tab.page.mouse.wheel({ deltaY: 60 });
    await scrolledPast(59);
    await scrollEnded();
    await tab.page.mouse.wheel({ deltaY: -20 });
    await tab.page.waitForFunction(() => scrollY === 40);
    expect(await spanOfView()).toBe(10);

    await tab.page.keyboard.down('Control');
    await tab.page.mouse.wheel({ deltaY: -50 });
    await tab.page.keyboard.up('Control');
    await tab.call(() => pf.until(() => plot.view.xRange[0] !== 0));
    expect(await spanOfView()).toBeCloseTo(5);
    await scrollEnded();
    await tab.page.mouse.move(1000, 400);
    await tab.page.mouse.click(300, 400);
    await tab.page.mouse.wheel({ deltaY: 500 });
    await settled(tab.page);
    expect([await spanOfView(), await tab.call(() => scrollY)]).toEqual([expect.closeTo(10), 40]);
    await tab.page.mouse.wheel({ deltaY: 100 });
    await scrolledPast(100);
  });

  test('a finger scrolls the page up and down, and pans sideways', async () => {
    await show(TALL);
    await swipe(tab.page, [
      [300, 400],
      [350, 402],
      [400, 440],
    ]);
    const panned = await viewOf(tab.page);
    expect([panned.xRange[0] < -1, panned.yRange[0] > 0.5]).toEqual([true, true]);
    await swipe(tab.page, [
      [300, 500],
      [302, 450],
      [304, 380],
    ]);
    await scrolledPast(50);
    expect(await viewOf(tab.page)).toEqual(panned);
  });

  test('keys pan, zoom and inspect, and the toolbar zooms', async () => {
    await show(`<pf-plot ${TEN}>${POINTS}</pf-plot>`);
    await press(tab.page, 'Tab', 'ArrowUp');
    expect((await viewOf(tab.page)).yRange).toEqual([1, 11]);
    await press(tab.page, '0', '+');
    expect(await spanOfView()).toBeCloseTo(10 / 1.5);
    await press(tab.page, 'Enter');
    await tab.page.waitForSelector('pf-plot >>> .tooltip', { visible: true });
    expect(await textsOf(tab.page, '.spoken')).toEqual(['count: 1, x: 5, y: 5, v: 25, kind: b']);
    await tab.page.click('pf-plot >>> .out');
    expect(await spanOfView()).toBeCloseTo(20 / 1.5);
  });

  test('a theme, custom properties and parts restyle a plot', async () => {
    await show(`<style>pf-plot { --pf-accent: rgb(1, 2, 3) } pf-plot::part(tick-label) { fill: rgb(4, 5, 6) }</style>
      <pf-plot theme="dark"><pf-bars x="kind"></pf-bars></pf-plot>`);
    const style = (selector, name) =>
      tab.page.$eval(selector, (element, name) => getComputedStyle(element)[name], name);
    expect([await style('pf-bars >>> path', 'fill'), await style('pf-plot >>> text', 'fill')]).toEqual([
      'rgb(1, 2, 3)',
      'rgb(4, 5, 6)',
    ]);
    expect(await style('pf-plot >>> .label', 'color')).toBe('rgb(255, 255, 255)');
    expect(Math.max(...(await framePixels(tab.page)).at(5, 5))).toBeLessThan(40);
  });

  test('a plot off screen loads and draws nothing until it is scrolled to', async () => {
    const requests = [];
    tab.page.on('request', (request) => request.url().includes('/data/') && requests.push(request.url()));
    const before = await tab.call(async () => {
      document.body.innerHTML =
        '<div style="height: 5000px"></div><pf-plot><pf-points src="/data/airports.csv" x="longitude" y="latitude"></pf-points></pf-plot>';
      scrollTo(0, 0);
      globalThis.plot = document.querySelector('pf-plot');
      globalThis.drawn = new Promise((resolve) => plot.addEventListener('pf-render', () => resolve()));
      return (await plot.engine).stats().passes;
    });
    await idle();
    expect([requests, (await stats()).passes]).toEqual([[], before]);
    await tab.call(() => (plot.scrollIntoView(), globalThis.drawn));
    await tab.call(() => plot.rendered.then(() => scrollTo(0, 0)));
    await idle();
    const { passes } = await stats();
    await tab.call(() => void (plot.firstChild.cmap = 'fire'));
    await idle();
    expect([requests.length, (await stats()).passes]).toEqual([1, passes]);
  });

  test('adding and removing 200 plots returns the engine’s memory to where it was', async () => {
    const { start, full, end } = await tab.call(async (rows) => {
      const engine = await plot.engine;
      const memory = async () => {
        document.body.innerHTML = '';
        await pf.until(() => ['buffers', 'bytes', 'columns'].every((name) => engine.stats()[name] === 0));
        const { buffers, bytes, pooledBytes, columns, columnBytes } = engine.stats();
        return { buffers, bytes, pooledBytes, columns, columnBytes };
      };
      const start = await memory();
      const layers = [
        '<pf-points x="x" y="y" spread="none">',
        '<pf-histogram x="v">',
        '<pf-bars x="kind">',
        '<pf-points x="x" y="y" size="v" spread="none">',
      ];
      document.body.innerHTML = Array.from(
        { length: 50 },
        () =>
          `<pf-link>${layers.map((each) => `<pf-plot style="width: 120px; height: 90px">${each}</pf-plot>`).join('')}</pf-link>`,
      ).join('');
      const links = [...document.querySelectorAll('pf-link')];
      links.forEach((link, i) => {
        link.data = structuredClone(rows);
        if (i % 5 === 0) link.appendRows(rows);
        if (i % 7 === 0) link.select({ ranges: { v: [1, null] } });
      });
      await Promise.all(links.map((link) => link.rendered));
      const full = engine.stats().columns;
      return { start, full, end: await memory() };
    }, ROWS);
    expect(full).toBeGreaterThanOrEqual(200);
    expect(end).toEqual(start);
    expect(end.bytes).toBe(0);
  });
});
