import { asyncBufferFromFile, parquetRead } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { useTab } from '../support/page.js';
import { choose, framePixels, hoverAt, rendered, screenPoint, textsOf, viewOf } from '../support/plot.js';

const tab = useTab();
const path = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

async function visit(page) {
  await tab.open(page);
  await tab.page.waitForFunction(() => document.querySelector('pf-plot').view);
  await rendered(tab.page);
}

test('flights: zoom with the wheel, hover, and find the right flight', async () => {
  // Read here by other code than the page's.
  const file = await asyncBufferFromFile(path('node_modules/vega-datasets/data/flights-3m.parquet'));
  let flights;
  await parquetRead({
    file,
    compressors,
    rowStart: 1_500_000,
    rowEnd: 1_520_000,
    rowFormat: 'object',
    onComplete: (rows) => (flights = rows),
  });
  const flight = flights.slice(5000).find(({ delay }) => delay > 300n && delay < 380n);
  const at = () => screenPoint(tab.page, Number(flight.date), Number(flight.delay));

  await visit('');
  expect((await framePixels(tab.page)).colors).toBeGreaterThan(50);
  expect(await tab.page.evaluate(async () => (await document.querySelector('pf-plot').engine).backend)).toBe(
    'webgpu',
  );
  const start = await viewOf(tab.page);
  for (let turn = 0; turn < 4; turn++) {
    await tab.page.mouse.move(...(await at()));
    await tab.page.mouse.wheel({ deltaY: -1000 });
    await new Promise((resolve) => setTimeout(resolve, 250));
    await rendered(tab.page);
  }
  const { xRange } = await viewOf(tab.page);
  expect((start.xRange[1] - start.xRange[0]) / (xRange[1] - xRange[0])).toBeCloseTo(256);
  expect(await hoverAt(tab.page, ...(await at()))).toEqual({
    count: '1',
    Date: flight.date.toISOString().slice(0, 16).replace('T', ' '),
    From: flight.origin,
    To: flight.destination,
    Miles: String(flight.distance),
    'Delay (min)': String(flight.delay),
  });
});

test('zip codes: a legend of states, and the right town', async () => {
  await visit('zipcodes.html');
  expect(await textsOf(tab.page, '.legend li')).toEqual(expect.arrayContaining(['CA', 'NY', 'WY']));
  const row = await tab.page.evaluate(
    async () => (await document.querySelector('pf-plot').inspect({ x: -81.78, y: 24.56 })).row,
  );
  expect(row).toMatchObject({ state: 'FL', county: 'Monroe' });
});

test('clusters: the switches change what is drawn and what hover picks', async () => {
  await visit('clusters.html');
  const centre = () =>
    tab.page.evaluate(() =>
      document
        .querySelector('pf-plot')
        .inspect({ x: 2.01, y: 2.01 })
        .then(({ value, row }) => ({ value, row })),
    );
  const million = (await centre()).value;
  await choose(tab.page, 'Rows', '100000');
  expect(million / (await centre()).value).toBeCloseTo(10, 0);
  await choose(tab.page, 'Reduction', 'min(value)');
  await choose(tab.page, 'Hover shows', 'min(value)');
  const { value, row } = await centre();
  expect(row.value).toBe(value);
  await choose(tab.page, 'Reduction', 'by(cluster)');
  await choose(tab.page, 'Shading', 'log');
  expect(await textsOf(tab.page, '.legend li')).toEqual(['1', '2', '3', '4', '5']);
});

test('your own file: pick columns; a bad file says why and loses nothing', async () => {
  await tab.open('explore.html');
  const upload = async (name, outcome) => {
    await (await tab.page.$('input[type=file]')).uploadFile(path(name));
    await tab.page.waitForFunction(
      (text) => document.querySelector('[role=status]').textContent.includes(text),
      {},
      outcome,
    );
    await rendered(tab.page);
  };
  await upload('tests/fixtures/types-zstd.parquet', '3 rows');
  await choose(tab.page, 'x', 'i16');
  await choose(tab.page, 'Reduction', 'by');
  await choose(tab.page, 'Of', 'fruit');
  expect((await viewOf(tab.page)).xRange).toEqual([-300, 5]);
  await upload('package.json', 'it is JSON');
  expect(await textsOf(tab.page, '.legend li')).toEqual(['pear', 'Äpfel', 'missing']);
});
