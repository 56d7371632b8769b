import { beforeAll, describe, expect, test } from 'vitest';
import { click, settled } from '../support/gestures.js';
import { useHarness } from '../support/page.js';
import { framePixels, hoverAt, screenPoint, textsOf } from '../support/plot.js';
import { fixture } from '../unit/load-support.js';

const tab = useHarness('none');

/** Puts markup in a link with some data, or with the table in a fixture. */
async function show(markup, data) {
  await tab.call(
    async (markup, data, bytes) => {
      document.body.innerHTML = `<pf-link style="width: 900px">${markup}</pf-link>`;
      globalThis.link = document.querySelector('pf-link');
      globalThis.plot = document.querySelector('pf-plot');
      link.data = bytes ? await pf.loadTable(Uint8Array.from(bytes)) : data;
    },
    markup,
    data,
    typeof data === 'string' ? [...fixture(data)] : null,
  );
  await settled(tab.page);
}
const inPlot = (layer, data, attributes = '') => show(`<pf-plot ${attributes}>${layer}</pf-plot>`, data);
const texts = (selector, host) => textsOf(tab.page, selector, host);
const hover = async (x, y) => hoverAt(tab.page, ...(await screenPoint(tab.page, x, y)));
const rampColors = () =>
  tab.page.$eval('pf-plot >>> .ramp', (ramp) => [...new Set(ramp.style.background.match(/rgb\(.*?\)/g))]);

async function colorAt(x, y) {
  const { xRange, yRange } = await tab.call(() => plot.view);
  const { width, height, at } = await framePixels(tab.page);
  const share = (value, [from, to]) => (value - from) / (to - from);
  return at(Math.floor(width * share(x, xRange)), Math.floor(height * (1 - share(y, yRange))));
}
/** Markers are slightly transparent. */
const near = (color, by = 5) => color.map((channel) => expect.closeTo(channel, -Math.log10(2 * by)));

beforeAll(() => tab.page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'light' }]));

describe.each(['meanings.arrows', 'meanings.parquet'])('%s', (file) => {
  const TIME = Date.parse('2024-01-01T02:00Z');
  const RANGES = `x-range="2024-01-01T01:00Z 2024-01-01T05:00Z" y-range="-200 200"`;
  const POINTS = '<pf-points x="shanghai" y="i8" agg="max(york)"></pf-points>';

  test('axes, hover and inspect show values as their columns mean them', async () => {
    await inPlot(POINTS, file, RANGES);
    expect((await texts('.x-axis text'))[0]).toBe('09:00');
    expect(await texts('.x-label')).toEqual(['shanghai · 1 Jan 2024 Asia/Shanghai']);
    const expected = {
      shanghai: '2024-01-01 10:00',
      id: '1234567890123456',
      ns: '2024-01-01 02:00:00.000000007',
      money: '12.50',
      span_s: '1 d 2 h 30 min',
      uuid: '80000000-0000-0000-0000-0000000000ff',
    };
    const lines = await hover(TIME, -128);
    expect(lines).toMatchObject({ ...expected, 'max york': '2023-12-31 21:00' });
    expect(lines).not.toHaveProperty('list');
    expect(await tab.call(async (x) => (await plot.inspect({ x, y: -128 })).text, TIME)).toMatchObject(
      expected,
    );
  });

  test('time-zone outranks the column, and moves no date', async () => {
    await inPlot(POINTS, file, `${RANGES} time-zone="America/Chicago"`);
    expect((await texts('.x-axis text'))[0]).toBe('19:00');
    expect(await hover(TIME, -128)).toMatchObject({ shanghai: '2023-12-31 20:00', date32: '2024-01-01' });
  });

  test('axes of durations and of times of day', async () => {
    await inPlot('<pf-points x="time_s" y="span_ms"></pf-points>', file);
    expect(await texts('.x-axis text')).toContain('12:00');
    expect(await texts('.y-axis text')).toEqual(expect.arrayContaining(['0 s', '30 s', '1 min']));
  });

  test('a table', async () => {
    await show('<pf-table fields="shanghai, us, long, struct" style="height: 300px"></pf-table>', file);
    expect((await texts('td', 'pf-table')).slice(0, 4)).toEqual([
      '2024-01-01 10:00',
      '2024-01-01 02:00:00.000007',
      '12345678901234567890.123456789',
      '{id: 9007199254740993, due: 1.50}',
    ]);
    const isCut = await tab.page.$$eval('pf-table >>> td', (all) =>
      all.some((td) => td.scrollWidth > td.clientWidth),
    );
    expect(isCut).toBe(false);
  });

  test('a legend lists what occurs, in the order of an ordered column', async () => {
    await inPlot('<pf-points x="i8" y="f32" agg="by(size)"></pf-points>', file);
    expect(await texts('.legend li')).toEqual(['small', 'large', 'missing']);
  });
});

describe('legends', () => {
  const ROWS = { x: [1, 2, 3], y: [1, 2, 3], k: ['c10', 'c2', 'c1'] };
  const points = (more) => `<pf-points x="x" y="y" agg="by(k)" ${more}></pf-points>`;
  const swatches = () =>
    tab.page.$$eval('pf-plot >>> .legend i', (all) => all.map((i) => i.style.background));

  test('text sorts naturally, and each category keeps its colour of a list', async () => {
    await inPlot(points('color-key="red, lime, blue"'), ROWS);
    expect(await texts('.legend li')).toEqual(['c1', 'c2', 'c10']);
    expect(await swatches()).toEqual(['rgb(255, 0, 0)', 'rgb(0, 0, 255)', 'rgb(0, 255, 0)']);
    await inPlot(points(''), ROWS, 'legend-entries="all"');
    expect(await texts('.legend li')).toEqual(['c1', 'c10', 'c2']);
  });

  test('a filter leaves out categories', async () => {
    await inPlot(points(`filter='{"ranges": {"x": [0, 2.5]}}'`), ROWS);
    expect(await texts('.legend li')).toEqual(['c2', 'c10']);
  });

  test.each([
    points('color-key="Set1"'),
    points('cmap="Set1"'),
    '<pf-histogram x="x" agg="by(k)" color-key="Set1"></pf-histogram>',
  ])('a named palette: %s', async (layer) => {
    await inPlot(layer, ROWS);
    expect((await swatches())[0]).toBe('rgb(228, 26, 28)');
  });
});

describe('integers beyond 2⁵³', () => {
  const IDS = ['9007199254740992', '9007199254740993', '10000000000000001'];
  const showIds = async (layer) => {
    await inPlot(layer, { id: [], x: [], y: [] });
    await tab.call(
      (ids) => void (link.data = { id: BigInt64Array.from(ids, BigInt), x: [1, 2, 3], y: [1, 2, 3] }),
      IDS,
    );
    await settled(tab.page);
  };

  test('are categories of their own in a legend', async () => {
    await showIds('<pf-points x="x" y="y" agg="by(id)"></pf-points>');
    expect(await texts('.legend li')).toEqual(IDS);
  });

  test('are bars of their own, which select only their rows', async () => {
    await showIds('<pf-bars x="id"></pf-bars>');
    expect(await texts('.x-axis text')).toEqual(IDS);
    await click(tab.page, 'pf-plot', [1, 0.5]);
    expect(await tab.call(async () => [...(await link.selectedRows()).getChild('x')])).toEqual([2]);
  });
});

test('bars of equal height sort naturally', async () => {
  await inPlot('<pf-bars x="k"></pf-bars>', { k: ['c10', 'c2', 'c1', 'z', 'z'] });
  expect(await texts('.x-axis text')).toEqual(['z', 'c1', 'c2', 'c10']);
});

test.each([
  ['<pf-bars x="code" sort="category"></pf-bars>', ['c2', 'c10', 'missing']],
  ['<pf-bars x="code" sort="dictionary"></pf-bars>', ['c10', 'c2', 'missing']],
  ['<pf-bars x="size"></pf-bars>', ['small', 'medium', 'large', 'missing']],
  ['<pf-bars x="size" sort="value"></pf-bars>', ['small', 'large', 'missing', 'medium']],
  ['<pf-heatmap x="code" y="size"></pf-heatmap>', ['c2', 'c10', 'missing']],
  ['<pf-heatmap x="size" y="code"></pf-heatmap>', ['small', 'large', 'missing']],
  ['<pf-heatmap x="code" y="size" sort="dictionary"></pf-heatmap>', ['c10', 'c2', 'missing']],
])('the axis of %s is in order', async (layer, names) => {
  await inPlot(layer, 'meanings.parquet');
  expect(await texts('.x-axis text')).toEqual(names);
});

describe('colours', () => {
  const CENTERED = 'cmap="blue, white, red" center="0" how="linear"';
  const CELLS = { x: [0, 1, 2], y: [0, 0, 0], v: [-1, 0, 4] };

  test.each([
    ['image', `<pf-image ${CENTERED} interpolate="nearest"></pf-image>`, [CELLS.v], 0.5],
    [
      'heat map',
      `<pf-heatmap x="x" y="y" agg="mean(v)" show-values="false" ${CENTERED}></pf-heatmap>`,
      CELLS,
      0,
    ],
    ['markers', `<pf-points x="x" y="y" agg="mean(v)" size="20" ${CENTERED}></pf-points>`, CELLS, 0],
  ])('center, in %s and in the colour bar', async (_, layer, data, offset) => {
    await inPlot(layer, data, 'colorbar x-range="-1 4" y-range="-1 2"');
    expect(await colorAt(offset, offset)).toEqual(near([191, 191, 255], 8));
    expect(await colorAt(2 + offset, offset)).toEqual(near([255, 0, 0], 30));
    const ticks = await texts('.colorbar text');
    expect([ticks[0], ticks[(ticks.length - 1) / 2], ticks.at(-1)]).toEqual(['−4', '0', '4']);
  });

  test('center, in contours with a named map', async () => {
    const row = [-2, 0, 2, 4, 6];
    await inPlot('<pf-contours filled levels="0, 2, 4" cmap="bwr" center="0"></pf-contours>', [row, row]);
    expect(await colorAt(1, 1)).toEqual(near([212, 212, 255]));
    expect(await colorAt(2, 1)).toEqual(near([255, 212, 212]));
  });

  test('a constant grid has one colour in its bar, which is printed, with its title beside it', async () => {
    await inPlot('<pf-image cmap="blue, red" agg-label="Depth"></pf-image>', [[7, 7]], 'colorbar');
    expect(await rampColors()).toEqual(['rgb(255, 0, 0)']);
    expect(await texts('.colorbar text')).toEqual(['7']);
    expect(await texts('.colorbar .label')).toEqual(['Depth']);
    const { gap, printed } = await tab.page.$eval('pf-plot >>> .ramp', (ramp) => ({
      gap:
        ramp.getBoundingClientRect().left -
        ramp.parentNode.querySelector('.label').getBoundingClientRect().right,
      printed: getComputedStyle(ramp).printColorAdjust,
    }));
    expect([Math.abs(gap) < 6, printed]).toEqual([true, 'exact']);
  });

  test('the aggregate can be relabelled in hover', async () => {
    await inPlot('<pf-points x="x" y="v" agg="sum(v)" agg-label="Riders"></pf-points>', CELLS);
    expect(await hover(1, 0)).toMatchObject({ Riders: '0' });
  });

  test.each([
    ['<pf-density x="x" agg-label="Riders"></pf-density>', CELLS, 0.1],
    ['<pf-density2d x="x" y="v" agg-label="Riders"></pf-density2d>', CELLS, 1],
    ['<pf-contours filled agg-label="Riders"></pf-contours>', [CELLS.x, CELLS.v], 1],
  ])('so can that of %s', async (layer, data, y) => {
    await inPlot(layer, data);
    expect(await hover(1, y)).toHaveProperty('Riders');
  });
});

test('a pattern of tiles may have capitals', async () => {
  const asked = tab.page.waitForRequest((request) => request.url().includes('no-such-tiles'));
  await inPlot('<pf-tiles url="/no-such-tiles/{Z}/{X}/{Y}.png"></pf-tiles>', [], 'y-scale="mercator"').catch(
    () => {},
  );
  expect((await asked).url()).toMatch(/\/\d+\/\d+\/\d+\.png$/);
});
