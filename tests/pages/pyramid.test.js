// Plots of a pyramid in files.
import { afterAll, afterEach, expect, inject, test, vi } from 'vitest';
import { click, drag, settled } from '../support/gestures.js';
import { useFolder } from '../support/node.js';
import { useTab } from '../support/page.js';
import { hoverAt, screenPoint, textsOf } from '../support/plot.js';
import { buildPyramid, servePyramids } from '../support/pyramids.js';

const [path, tab] = [useFolder(), useTab('none')];
// One row at each whole place of 1,500 × 1,400, which is more than a plot reads at a time.
const GRID = `SELECT i AS id, i % 1500 AS east, i // 1500 AS north, 'k' || i % 3 AS kind, CAST(hash(i) % 10 AS INTEGER) AS digit
  FROM range(2100000) AS t(i)`;
await buildPyramid(
  path('grid'),
  ':memory:',
  '--query',
  GRID,
  '--x',
  'east',
  '--y',
  'north',
  '--agg',
  'mean(id)',
);
const MAP = 'SELECT i % 100 AS lon, i // 100 AS lat FROM range(8000) AS t(i)';
await buildPyramid(
  path('map'),
  ':memory:',
  '--query',
  MAP,
  '--x',
  'lon',
  '--y',
  'lat',
  '--y-scale',
  'mercator',
);
const server = await servePyramids(path());
afterAll(server.close);
afterEach(() => (server.before = undefined));
const SRC = `${server.url}/grid/pyramid.json`;

async function open(html) {
  await tab.page.goto(`${inject('origin')}/tests/support/harness.html`);
  server.log.length = 0;
  await tab.page.evaluate(
    (body) => (document.body.innerHTML = `<style>pf-plot { height: 240px }</style>${body}`),
    html,
  );
}
async function show(html) {
  await open(html);
  await settle();
}
/** The views of the rows in view follow the points, and a view that says what it needs rejects. */
async function settle() {
  for (let i = 0; i < 2; i++)
    await tab.page.$$eval('pf-plot, pf-table', (all) =>
      Promise.allSettled(all.map(({ rendered }) => rendered)).then(() => {}),
    );
}
async function zoomTo(xRange, yRange) {
  await tab.page.$eval('pf-plot', (plot, ranges) => plot.zoomTo(ranges), { xRange, yRange });
  await settle();
}
const errorsOf = (host) => textsOf(tab.page, '.error p', host);
const has = (selector) => tab.page.$(selector).then(Boolean);

test('a plot takes its axes from the manifest, draws from the levels, and hover shows the whole row', async () => {
  await show(`<pf-plot><pf-points src="${SRC}"></pf-points></pf-plot>`);
  expect(server.log.filter((url) => url.includes('/rows/'))).toEqual([]);
  const before = server.log.length;
  await tab.page.$eval('pf-points', (layer) => layer.setAttribute('how', 'log'));
  await settle();
  expect(server.log.length).toBe(before);

  const { index, row, value } = await tab.page.$eval('pf-plot', async (plot) => {
    const { index, row, value } = await plot.inspect({ x: 700, y: 900 });
    return { index, row, value };
  });
  expect(row).toMatchObject({
    id: index,
    east: index % 1500,
    north: Math.floor(index / 1500),
    kind: `k${index % 3}`,
  });
  expect(Math.hypot(row.east - 700, row.north - 900)).toBeLessThan(12);
  expect(value).toBeGreaterThan(1);
  expect(await hoverAt(tab.page, ...(await screenPoint(tab.page, 300, 200)))).toHaveProperty('kind');

  await show(`<pf-plot><pf-points src="${server.url}/map/pyramid.json"></pf-points></pf-plot>`);
  expect(await tab.page.$eval('pf-plot', ({ view }) => view.yScale)).toBe('mercator');
});

test('a coarser level shows while the finer one comes, whose request ends when the view moves on', async () => {
  const levels = new Set();
  const closed = vi.fn();
  server.before = ({ url }, response) => {
    if (/a2-/.test(url) && levels.add(/-l(\d+)/.exec(url)[1]).size === 2 && !closed.mock.calls.length)
      return new Promise((resolve) => response.on('close', resolve)).then(closed);
  };
  await open(`<pf-plot><pf-points src="${SRC}" agg="mean(id)"></pf-points></pf-plot>`);
  await vi.waitFor(() => expect(levels.size).toBe(2), 30_000);
  const widthOf = () => tab.page.$eval('pf-points >>> canvas.pixels', ({ width }) => width);
  const coarse = await widthOf();
  expect(await has('pf-plot >>> [part=progress]')).toBe(true);
  await zoomTo([10, 1490], [10, 1390]);
  await vi.waitFor(() => expect(closed).toHaveBeenCalled());
  expect(await widthOf()).toBeGreaterThan(3 * coarse);
  expect(await errorsOf()).toEqual([]);
});

test('a plot says what it needs, and with few rows in view does what a table allows', async () => {
  await show(`<pf-link src="${SRC}">
    <pf-plot id="dots" tool="box"><pf-points agg="max(digit)" markers="500"></pf-points></pf-plot>
    <pf-plot id="bars"><pf-histogram x="east" bins="3" range="0 30"></pf-histogram></pf-plot>
    <pf-plot id="digits"><pf-histogram x="digit"></pf-histogram></pf-plot><pf-table></pf-table></pf-link>`);
  expect(await errorsOf('#dots')).toEqual([
    expect.stringMatching(
      /max\(digit\) needs the rows .* Zoom in on east and north to 2,000,000 or fewer, or build the pyramid with --agg "max\(digit\)"/,
    ),
  ]);
  expect(await errorsOf('#digits')).toEqual([expect.stringContaining('Zoom in on east and north')]);
  expect(await has('pf-points >>> canvas')).toBe(false);

  const bars = () => tab.page.$eval('pf-histogram', (layer) => layer.bars.map(({ value }) => value));
  const rowCount = () => tab.page.$eval('pf-table', (table) => table.rowCount);
  await zoomTo([-0.5, 99.5], [-0.5, 49.5]);
  expect([await errorsOf('#dots'), await bars(), await rowCount()]).toEqual([[], [500, 500, 550], 5000]);
  expect(await errorsOf('#digits')).toEqual([]);
  expect(await textsOf(tab.page, '.note', '#bars')).toEqual(['Rows in view']);
  expect(await has('pf-points >>> .markers')).toBe(false);

  await zoomTo([4.5, 24.5], [9.5, 19.5]);
  expect([await bars(), await has('pf-points >>> .markers')]).toEqual([[50, 100, 50], true]);
  expect(await tab.page.$eval('#dots', async (plot) => (await plot.inspect({ x: 7, y: 12 })).index)).toBe(
    18007,
  );
  await drag(tab.page, '#dots', [
    [7.5, 11.5],
    [12.5, 13.5],
  ]);
  await settled(tab.page);
  expect([await bars(), await rowCount()]).toEqual([[4, 6, 0], 10]);
  await tab.page.$eval('#dots', (plot) => (plot.tool = 'tap'));
  await click(tab.page, '#dots', [20, 15]);
  await vi.waitFor(async () => expect(await bars()).toEqual([0, 0, 1]), 10_000);
});

test('an app document takes one, and a file that goes missing is an error', async () => {
  const app = {
    version: 1,
    sources: { grid: { src: SRC } },
    views: { map: { layers: [{ type: 'points' }] } },
  };
  await open('<pf-app></pf-app>');
  await tab.page.$eval(
    'pf-app',
    (element, given) => ((element.document = given), element.rendered.then(() => {})),
    app,
  );
  const found = await tab.page.$eval(
    'pf-app >>> pf-plot',
    async (plot) => (await plot.inspect({ x: 9, y: 9 })).row,
  );
  expect(found).toHaveProperty('digit');

  server.before = ({ url }, response) => url.includes('a0-') && response.writeHead(404).end();
  await show(`<pf-plot><pf-points src="${SRC}"></pf-points></pf-plot>`);
  expect(await errorsOf()).toEqual([expect.stringMatching(/a0-l\d+-0\.bin": the server answered 404/)]);
});
