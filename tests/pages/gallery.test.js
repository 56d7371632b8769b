import { asyncBufferFromFile, parquetRead } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { makeSignal } from '../../demos/lib/signal.js';
import { axeFindings } from '../support/axe.js';
import { click, drag, pixelsOf, settled } from '../support/gestures.js';
import { useTab } from '../support/page.js';
import { choose, framePixels, hoverAt, rendered, screenPoint, textsOf, viewOf } from '../support/plot.js';

const tab = useTab();
const path = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** Each visit compiles its kernels anew. So pages that add none to other tests' are drawn by the CPU, unless `GALLERY=webgpu`. */
const QUICKLY = process.env.GALLERY === 'webgpu' ? '' : '?cpu';
beforeAll(() =>
  tab.page.evaluateOnNewDocument(() => location.search === '?cpu' && delete Navigator.prototype.gpu),
);

async function visit(page) {
  await tab.open(page);
  await tab.page.waitForFunction(() =>
    [...document.querySelector('pf-plot').children].every((layer) => layer.src ?? layer.data),
  );
  await rendered(tab.page);
}

// Each test leaves its page as a user would have it, and that page must be accessible in both themes.
afterEach(async () => expect(await axeFindings(tab.page)).toEqual([]));

const inspect = (x, y) =>
  tab.page.evaluate(
    async (point) => {
      const hit = await document.querySelector('pf-plot').inspect(point);
      return hit && { value: hit.value, index: hit.index, row: { ...hit.row, geometry: null, values: null } };
    },
    { x, y },
  );

test('analysis: every panel draws, a slider changes a step, and a drag over routes changes the densities', async () => {
  await tab.open(`analysis.html${QUICKLY}`);
  await tab.page.waitForFunction(() => document.querySelector('#relief').inputSteps);
  await tab.page.evaluate(() => document.querySelector('pf-matrix').rendered);
  await settled(tab.page);
  const smoothed = () =>
    tab.page.evaluate(
      async () =>
        (await document.querySelector('#smooth').inspect(Date.UTC(2013, 6, 20), 26, 60)).row.temp_max,
    );
  const before = await smoothed();
  await tab.page.locator('pf-controls >>> input:not([type=range])').fill('90');
  await tab.page.keyboard.press('Enter');
  await settled(tab.page);
  expect(await smoothed()).not.toBe(before);

  const density = () => tab.page.$eval('.low', async (plot) => (await plot.inspect({ x: -5, y: 0 })).value);
  const whole = await density();
  await tab.page.$eval('#flights', (link) => link.scrollIntoView());
  await drag(tab.page, '#flights pf-plot', [
    [1, 1],
    [4, 3],
  ]);
  expect(await tab.page.$eval('#flights', ({ selection }) => selection.values.origin)).toEqual([
    'PHX',
    'ORD',
    'MSP',
  ]);
  expect(Math.abs((await density()) - whole)).toBeGreaterThan(1e-4);
});

test('pyramid: it counts every row from few bytes', async () => {
  await tab.open(`pyramid.html${QUICKLY}`);
  await tab.page.waitForFunction(() => /rows counted/.test(document.querySelector('output').value));
  const text = await tab.page.$eval('output', ({ value }) => value);
  expect(text).toContain('3,000,000 of 3,000,000 rows counted');
  expect(Number(/([\d.]+) MB/.exec(text)[1])).toBeLessThan(2);
});

test('tiles: they load, under a layer with hover', async () => {
  await visit(`tiles.html${QUICKLY}`);
  expect(
    await tab.page.$$eval('pf-tiles >>> img', (all) => all.filter(({ naturalWidth }) => naturalWidth).length),
  ).toBeGreaterThan(5);
  expect((await inspect(-104.667, 39.858)).row.state).toBe('CO');
});

test('app: a parameter filters the table, and goes into the address', async () => {
  await tab.open(`app.html${QUICKLY}`);
  await tab.page.waitForFunction(() => document.querySelector('pf-app').params);
  await tab.page.$eval('pf-app', ({ params }) => (params.rain.value = [50, 60]));
  await settled(tab.page);
  expect(await tab.page.$eval('pf-app', ({ views }) => views.rows.rowCount)).toBe(3);
  await tab.page.waitForFunction(() => decodeURIComponent(location.hash).includes('"rain":[50,60]'));
});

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
    const before = await viewOf(tab.page);
    await tab.page.mouse.wheel({ deltaY: -1000 });
    await expect.poll(() => viewOf(tab.page), { timeout: 60_000 }).not.toEqual(before);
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

test('dashboard: it switches to generated flights, and back', async () => {
  await tab.open(`dashboard.html${QUICKLY}`);
  const hasRows = (rows) =>
    tab.page.waitForFunction(
      (rows) =>
        document
          .querySelector('pf-table')
          .rendered.then(() => document.querySelector('pf-table').rowCount === rows),
      {},
      rows,
    );
  // Fewer than the page offers, which would take a minute.
  await tab.page.$eval('#rows > :last-child', (option) => (option.value = '200000'));
  await tab.page.select('#rows', '200000');
  await hasRows(200_000);
  await settled(tab.page);
  const { bars } = await tab.page.$eval('#dates > *', ({ bars }) => ({ bars }));
  expect(bars.reduce((sum, { value }) => sum + value, 0)).toBe(200_000);
  await tab.page.select('#rows', '');
  await hasRows(3_000_000);
});

test('dashboard: a brush on three million flights gives the counts of a plain loop, and uploads nothing', async () => {
  const file = await asyncBufferFromFile(path('node_modules/vega-datasets/data/flights-3m.parquet'));
  const flights = { delay: [], distance: [], origin: [] };
  const opening = tab.open('dashboard.html').then(() => settled(tab.page));
  await parquetRead({
    file,
    compressors,
    columns: Object.keys(flights),
    onChunk: ({ columnName, columnData, rowStart }) => flights[columnName].push({ rowStart, columnData }),
  });
  const [delay, distance, origin] = Object.values(flights).map((chunks) =>
    chunks
      .sort((a, b) => a.rowStart - b.rowStart)
      .flatMap(({ columnData }) =>
        Array.from(columnData, (value) => (typeof value === 'bigint' ? Number(value) : value)),
      ),
  );
  await opening;
  await tab.page.$eval('pf-link', (link) => link.scrollIntoView());

  const stats = () => tab.page.evaluate(async () => (await document.querySelector('pf-plot').engine).stats());
  const before = await stats();
  const [from, to] = await pixelsOf(tab.page, '#delays', [
    [30, null],
    [120, null],
  ]);
  await tab.page.mouse.move(...from);
  await tab.page.mouse.down();
  await tab.page.mouse.move(...to, { steps: 3 });
  await tab.page.mouse.up();
  await click(tab.page, '#origins', [null, 19]);
  expect((await stats()).uploadedBytes).toBe(before.uploadedBytes);

  const { selection, bins, bars, rows } = await tab.page.evaluate(() => ({
    selection: document.querySelector('pf-link').selection,
    bins: document.querySelector('#distances > *').bars,
    bars: document.querySelector('pf-bars').bars,
    rows: document.querySelector('pf-table').rowCount,
  }));
  expect(selection).toEqual({
    ranges: { delay: [expect.closeTo(30, -0.5), expect.closeTo(120, -0.5)] },
    values: { origin: ['ORD'] },
  });
  const [low, high] = selection.ranges.delay;
  const brushed = [...delay.keys()].filter((row) => delay[row] >= low && delay[row] <= high);
  const selected = brushed.filter((row) => origin[row] === 'ORD');
  expect(rows).toBe(selected.length);
  expect(bars.map(({ value }) => value)).toEqual(
    bars.map(({ category }) => brushed.filter((row) => origin[row] === category).length),
  );
  expect(bins.map(({ value }) => value)).toEqual(
    bins.map(
      ({ start, end }) => selected.filter((row) => distance[row] >= start && distance[row] < end).length,
    ),
  );
});

test('live stream: the view moves on with the rows', async () => {
  await tab.open(`stream.html${QUICKLY}`);
  await settled(tab.page);
  const { xRange } = await viewOf(tab.page);
  await tab.page.waitForFunction(
    (end) => document.querySelector('pf-plot').view.xRange[1] > end,
    {},
    xRange[1],
  );
  await tab.page.click('pf-controls >>> [type=checkbox]');
  await settled(tab.page);
  expect(await textsOf(tab.page, '.legend li')).toEqual(['east', 'north', 'south', 'west']);
});

test('small multiples: the slider changes the year', async () => {
  await tab.page.setViewport({ width: 1100, height: 400 });
  await tab.open(`multiples.html${QUICKLY}`);
  const largest = () =>
    tab.page.$eval('pf-facets', async (facets) => {
      await facets.rendered;
      const rows = await facets.plots[0].nearest({ x: 5, y: 50 }, 100);
      return rows.map(({ row }) => row).sort((a, b) => b.pop - a.pop)[0];
    });
  expect(await largest()).toMatchObject({ country: 'China', year: 1955 });
  await tab.page.focus('pf-facets >>> [type=range]');
  await tab.page.keyboard.press('End');
  expect(await largest()).toMatchObject({ country: 'China', year: 2005 });
  await tab.page.setViewport({ width: 1100, height: 800 });
});

test('Gill–Matsuno: it plays, scrubs back, and its heating can be dragged', async () => {
  await tab.open('gill-matsuno.html');
  await tab.page.waitForFunction(() => document.querySelector('pf-player').param?.value > 3);
  const lowAt = (x) =>
    tab.page.$eval('pf-plot', async (plot, x) => (await plot.inspect({ x, y: 0 })).row.p, x);
  await tab.page.$eval('pf-player', (player) => player.pause());
  await tab.page.focus('pf-player >>> [type=range]');
  await tab.page.keyboard.press('Home');
  expect(await lowAt(10)).toBe(0);
  await tab.page.keyboard.press('ArrowRight');
  // After 0.2 units of time, p is still about Q times that.
  expect(await lowAt(10)).toBeCloseTo(-0.2, 1);

  await drag(tab.page, 'pf-plot', [
    [10, 0],
    [18, 0],
  ]);
  await (await tab.page.$('pf-controls >>> ::-p-text(Run to steady state)')).click();
  await tab.page.waitForSelector('[role=status]::-p-text(Steady after)');
  // What the reference has under the middle of its heating.
  expect(await lowAt(18)).toBeCloseTo(-1.18, 1);
  expect(await lowAt(10)).toBeGreaterThan(-0.7);
});

test('wind: hover gives the row of the file', async () => {
  await tab.open('wind.html');
  await tab.page.waitForFunction(() => document.querySelector('pf-lines').data);
  expect(await inspect(0.125, 45.125)).toMatchObject({ index: 0, value: 3.12, row: { dir: 228 } });
});

test('zip codes: a legend of states, and the right town', async () => {
  await visit(`zipcodes.html${QUICKLY}`);
  expect(await textsOf(tab.page, '.legend li')).toEqual(expect.arrayContaining(['CA', 'NY', 'WY']));
  const { row } = await inspect(-81.78, 24.56);
  expect(row).toMatchObject({ state: 'FL', county: 'Monroe' });
});

test('clusters: the switches change what is drawn and what hover picks', async () => {
  await visit(`clusters.html${QUICKLY}`);
  const centre = () => inspect(2.01, 2.01);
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
  await tab.open(`explore.html${QUICKLY}`);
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
  await tab.page.$eval('pf-plot', (plot) => void (plot.padding = 0));
  await choose(tab.page, 'x', 'i16');
  await choose(tab.page, 'Reduction', 'by');
  await choose(tab.page, 'Of', 'fruit');
  expect((await viewOf(tab.page)).xRange).toEqual([-300, 5]);
  await upload('package.json', 'it is JSON');
  expect(await textsOf(tab.page, '.legend li')).toEqual(['Äpfel', 'pear', 'missing']);
});

test('your own file: every format of geometry is drawn', async () => {
  await tab.open(`explore.html${QUICKLY}`);
  const drawn = () =>
    tab.page.$eval('#geometry pf-plot', async (plot) => {
      await plot.rendered;
      return [...plot.children].map(({ localName, data }) => `${localName} ${data.numRows}`);
    });
  const files = [
    'wkb.parquet',
    'geometry-type.parquet',
    'wkb.arrows',
    'wkt.csv',
    'mercator.geojson',
    'utm.zip',
  ];
  for (const name of [...files, 'two-objects.topojson']) {
    await (await tab.page.$('input[type=file]')).uploadFile(path(`tests/fixtures/geometry/${name}`));
    const status = await tab.page.waitForFunction(
      (name) => {
        const { textContent } = document.querySelector('[role=status]');
        return textContent.includes(name) && !/^(Opening|Reading)/.test(textContent) && textContent;
      },
      {},
      name,
    );
    const rows = files.includes(name) ? 3 : 2;
    expect(await status.jsonValue()).toBe(`${name}: ${rows} geometries`);
    expect(await drawn()).toEqual([`pf-polygons ${rows}`, `pf-lines ${rows}`]);
  }
  await tab.page.select('#geometry [name=layer]', 'first');
  await tab.page.waitForFunction(() => document.querySelector('#geometry pf-polygons').data.numRows === 1);
  await tab.page.select('#geometry [name=color]', 'name');
  await drawn();
  expect(await textsOf(tab.page, '.legend li', '#geometry pf-plot')).toEqual(['Zürich']);
});

test('time series: a spike of one sample shows in the full view, and zooms to single samples', async () => {
  const { signal, spikes } = makeSignal(10_000_000);
  const timeOf = (row) => Date.UTC(2025, 2, 14) + 10 * row;
  await visit(`timeseries.html${QUICKLY}`);
  expect(
    Math.abs((await inspect(timeOf(spikes[0]), signal[spikes[0]])).index - spikes[0]),
  ).toBeLessThanOrEqual(1);

  const { yRange } = await viewOf(tab.page);
  await tab.page.click('#spike');
  await tab.page.mouse.move(600, 400);
  await tab.page.mouse.wheel({ deltaY: -100 });
  await rendered(tab.page);
  expect((await viewOf(tab.page)).yRange).toEqual(yRange);
  const row = spikes[0] + 3;
  expect(await inspect(timeOf(row) + 5, signal[row])).toMatchObject({
    index: row,
    row: { signal: signal[row] },
  });
});

test('many lines: three kinds, antialiased', async () => {
  await visit(`series.html${QUICKLY}`);
  expect(await textsOf(tab.page, '.legend li')).toEqual(['fading', 'growing', 'seasonal']);
  const { value, row } = await inspect(110, 14);
  expect(row.kind).toBe('growing');
  expect(value.growing).toBeGreaterThan(10);
  expect(value.growing % 1).not.toBe(0);
});

test('estuary: depth on hover under every switch, and a dropped mesh', async () => {
  await visit(`estuary.html${QUICKLY}`);
  await tab.page.evaluate(() =>
    document.querySelector('pf-plot').zoomTo({ xRange: [49_000, 51_000], yRange: [-500, 500] }),
  );
  const { value: depth } = await inspect(50_000, 0);
  expect(depth).toBeGreaterThan(5);
  for (const [show, value] of [
    ['count()', 1],
    ['any()', 1],
    ['std(z)', 0],
    ['any', 1],
  ]) {
    await choose(tab.page, 'Show', show);
    expect(await inspect(50_000, 0)).toMatchObject({ value, row: { z: expect.closeTo(depth, 0) } });
  }

  await choose(tab.page, 'Show', 'mean(z)');
  const folder = mkdtempSync(join(tmpdir(), 'pixelfold-'));
  writeFileSync(join(folder, 'bay.3dm'), 'E3T 7 1 2 4 3\nND 1 0 0 0\nND 2 8 0 8\nND 4 0 8 0\n');
  await (await tab.page.$('input[type=file]')).uploadFile(join(folder, 'bay.3dm'));
  await tab.page.waitForFunction(() =>
    document.querySelector('[role=status]').textContent.includes('triangles'),
  );
  rmSync(folder, { recursive: true });
  expect(await inspect(2, 2)).toMatchObject({ value: expect.closeTo(2, 1), row: { id: 7, material: 3 } });
});

test('routes: an airport has its name and neighbours, and the edges are bundled', async () => {
  await visit('routes.html');
  expect(await inspect(-104.667, 39.858)).toMatchObject({ row: { iata: 'DEN', degree: 239 } });
  // Straight routes cross all of Nebraska.
  const hits = await Promise.all([-102, -101, -100].flatMap((x) => [41, 41.5, 42].map((y) => inspect(x, y))));
  expect(hits).toContain(null);
});

test('network: it lays itself out, with a legend of its communities', async () => {
  await tab.open('network.html?nodes=1000');
  // The page makes its graph once it knows the backend.
  await tab.page.waitForFunction(() => document.querySelector('pf-graph').data);
  await tab.page.$eval('pf-graph', (graph) => void (graph.edgeWidth = 0));
  await rendered(tab.page);
  const hit = await tab.page.$eval('pf-graph', async (graph) => {
    const { x, y } = (await graph.selectedNodes()).get(0);
    const { part, neighbors } = await graph.parentNode.inspect({ x, y });
    return [part, neighbors.length > 0];
  });
  expect([hit, (await textsOf(tab.page, '.legend li')).length]).toEqual([['node', true], 10]);
});

test('counties: the right county and rate, with one colour bar', async () => {
  await visit(`counties.html${QUICKLY}`);
  expect(await inspect(-115.4, 33)).toMatchObject({ value: expect.closeTo(30.1), row: { id: '06025' } });
  expect(await inspect(-90, 26)).toBeNull();
  expect(await textsOf(tab.page, '.colorbar .label')).toEqual(['mean percent']);
});

test('raster: north is up, and hover gives the cell', async () => {
  await visit(`raster.html${QUICKLY}`);
  await choose(tab.page, 'Zoomed in', 'nearest');
  const [sahara, amazon] = [await inspect(25.5, 24.5), await inspect(-69.5, -2.5)];
  expect(sahara.row).toMatchObject({ x: 25.5, y: 24.5, value: sahara.value });
  expect(sahara.value).toBeLessThan(100);
  expect(amazon.value).toBeGreaterThan(1000);
});

test('benchmark: runs its workloads beside their peers, and offers the results', async () => {
  await tab.open('benchmark.html?only=count');
  await tab.page.select('#size', '1e5');
  await tab.page.click('#run');
  await tab.page.waitForSelector('#run:enabled');
  expect(await tab.page.$eval('output', ({ textContent }) => textContent)).toMatch(/^Done, on /);
  const labels = await tab.page.$$eval('.bars dt', (all) => all.map(({ textContent }) => textContent));
  expect(labels).toEqual(
    expect.arrayContaining([
      'Pixelfold, indexed',
      'JavaScript loop',
      'bare kernel',
      'deck.gl',
      'sorted-points + count',
    ]),
  );

  await tab.page.evaluate(() => {
    URL.createObjectURL = (blob) => ((globalThis.saved = blob), '#');
    HTMLAnchorElement.prototype.click = () => {};
  });
  await tab.page.click('#download');
  const { suites } = JSON.parse(await tab.page.evaluate(() => globalThis.saved.text()));
  expect(suites.map(({ name }) => name)).toEqual(['100k points', '100k-vertex line', '10k triangles']);
  expect(suites[0].measurements[0]).toMatchObject({ name: 'count', differences: { 'JavaScript loop': 0 } });
});

test('benchmark: checks the GPU against the reference cases, and gives a report to copy', async () => {
  await tab.open('benchmark.html?cases=rasters');
  const check = async () => {
    await tab.page.click('#check');
    await tab.page.waitForSelector('#check:enabled');
    return (await tab.page.$eval('#reference pre', ({ textContent }) => textContent)).split('\n');
  };
  expect(await check()).toEqual([
    expect.stringContaining('10 of 10 reference cases passed on WebGPU.'),
    expect.stringMatching(/^Browser: .*Chrome/),
    expect.stringMatching(/^Adapter: .*swiftshader/),
    expect.stringMatching(/^Features: /),
    expect.stringMatching(/^Limits: maxBufferSize \d+/),
  ]);

  await tab.page.evaluate(() => {
    const { createShaderModule } = GPUDevice.prototype;
    GPUDevice.prototype.createShaderModule = function (given) {
      return createShaderModule.call(this, { ...given, code: 'nonsense' });
    };
    navigator.clipboard.writeText = async (text) => void (globalThis.copied = text);
  });
  const lines = await check();
  expect(lines[0]).toContain('0 of 10 reference cases passed on WebGPU.');
  expect(lines.slice(5, 7)).toEqual([
    expect.stringMatching(/^FAILED rasters: downsample mean \(and \d more\)$/),
    expect.stringContaining('did not compile'),
  ]);
  await tab.page.click('#copy');
  expect(await tab.page.evaluate(() => globalThis.copied)).toBe(lines.join('\n'));
});
