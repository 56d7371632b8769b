// Rows that are not in the page: streamed files, DuckDB, and tiles.
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { bundle, root } from '../../scripts/bundle.js';
import { serve } from '../../scripts/serve.js';
import { drag, settled } from '../support/gestures.js';
import { engine, pf as api, useFolder } from '../support/node.js';
import { useTab } from '../support/page.js';
import { framePixels, hoverAt, screenPoint } from '../support/plot.js';

const [path, tab] = [useFolder(), useTab()];
const WASM = join(root, 'node_modules', '@duckdb', 'duckdb-wasm', 'dist');
const server = await serve([['/own/', path()], ['/duckdb/', WASM], ...inject('mounts')]);
afterAll(server.close);

// One row at each whole place of a square of 20.
const rowsFrom = (start) => {
  const id = Int32Array.from({ length: 200 }, (_, i) => start + i);
  return { id, x: id.map((i) => i % 20), y: id.map((i) => i / 20) };
};
const open = () => tab.page.goto(`${server.url}/tests/support/harness.html`);

const SOURCES = {
  'streamed files': async () => {
    for (const start of [0, 200])
      writeFileSync(path(`${start}.arrow`), tableToIPC(tableFromArrays(rowsFrom(start))));
    await tab.page.evaluate(
      async () => void (globalThis.source = await pf.streamSource(['/own/0.arrow', '/own/200.arrow'])),
    );
  },
  'duckdb-wasm': async () => {
    await bundle({ entryPoints: { duckdb: join(WASM, 'duckdb-browser.mjs') }, outdir: path() });
    await tab.page.evaluate(`(async () => {
      const { AsyncDuckDB, VoidLogger } = await import('/own/duckdb.js');
      const database = new AsyncDuckDB(new VoidLogger(), new Worker('/duckdb/duckdb-browser-eh.worker.js'));
      await database.instantiate(location.origin + '/duckdb/duckdb-eh.wasm');
      const duckdb = await database.connect();
      await duckdb.query('CREATE TABLE t AS SELECT i AS id, i % 20 AS x, i // 20 AS y FROM range(400) AS r(i)');
      globalThis.source = await pf.sqlSource({ duckdb, table: 't' });
    })()`);
  },
};

describe.each(Object.keys(SOURCES))('%s', (name) => {
  beforeAll(async () => {
    await open();
    await SOURCES[name]();
    await tab.page.evaluate(() => {
      document.body.innerHTML = `<style>pf-plot { height: 300px }</style><pf-link>
        <pf-plot id="dots" tool="box"><pf-points x="x" y="y" spread="3"></pf-points></pf-plot>
        <pf-plot><pf-histogram x="id" bins="4" range="0 400"></pf-histogram></pf-plot>
        <pf-plot><pf-bars x="y" sort="category" limit="30"></pf-bars></pf-plot><pf-table></pf-table></pf-link>`;
      document.querySelector('pf-link').data = globalThis.source;
    });
    await settled(tab.page);
  });
  test('hover asks for the categories of a pixel that was drawn without them', async () => {
    const value = await tab.page.evaluate(async () => {
      const plot = document.createElement('pf-plot');
      plot.innerHTML = '<pf-points x="x" y="y" agg="by(id)"></pf-points>';
      plot.firstChild.data = globalThis.source;
      document.body.append(plot);
      const hits = [await plot.inspect({ x: 3, y: 11 }), await plot.inspect({ x: 19, y: 0 })];
      plot.remove();
      return hits.map((hit) => hit.value);
    });
    expect(value).toEqual([{ 223: 1 }, { 19: 1 }]);
  });

  const bars = () => tab.page.$eval('pf-histogram', ({ bars }) => bars.map(({ value }) => value));

  test('a plot finds its ranges, and hover its row', async () => {
    expect(await hoverAt(tab.page, ...(await screenPoint(tab.page, 7, 13)))).toMatchObject({ id: '267' });
    expect(await bars()).toEqual([100, 100, 100, 100]);
  });

  test('a box filters the histogram and the table', async () => {
    await drag(tab.page, '#dots', [
      [1.5, 3.5],
      [4.5, 11.5],
    ]);
    expect(await bars()).toEqual([3, 15, 6, 0]);
    expect(await tab.page.$eval('pf-table', ({ rowCount }) => rowCount)).toBe(24);
    expect(await tab.page.$eval('pf-link', async (link) => (await link.selectedRows()).numRows)).toBe(24);
  });

  test('of views in quick succession, the last is drawn', async () => {
    const found = await tab.page.$eval('#dots', async (plot) => {
      for (let i = 0; i < 10; i++) {
        plot.zoomTo({ xRange: [i, i + 5] });
        await new Promise((resolve) => setTimeout(resolve, 5));
      }
      return [(await plot.inspect({ x: 12, y: 2 })).row.id, plot.view.xRange];
    });
    expect(found).toEqual([52, [9, 14]]);
  });
});

describe('generated tiles', () => {
  const steps = [api.points({ x: 'x', y: 'y' }), api.shade({ cmap: ['red', 'red'] }), api.spread({ px: 9 })];
  beforeAll(async () => {
    mkdirSync(path('tiles'));
    await api.renderTiles(engine, { x: [-74, -60], y: [40.7, 30] }, steps, {
      zoom: [2, 6],
      out: path('tiles'),
      attribution: '<b>Us</b>',
    });
  });

  test('<pf-tiles> frames them by their TileJSON, and puts them in their place', async () => {
    await open();
    await tab.page.evaluate(() => {
      document.body.innerHTML =
        '<pf-plot y-scale="mercator"><pf-tiles src="/own/tiles/tiles.json"></pf-tiles></pf-plot>';
    });
    await settled(tab.page);
    const { xRange, yRange } = await tab.page.$eval('pf-plot', ({ view }) => view);
    const up = (degrees) => Math.asinh(Math.tan((degrees * Math.PI) / 180));
    const { at, width, height } = await framePixels(tab.page);
    const column = Math.round((width * (-74 - xRange[0])) / (xRange[1] - xRange[0]));
    const row = Math.round((height * (up(yRange[1]) - up(40.7))) / (up(yRange[1]) - up(yRange[0])));
    expect([at(column, row), at(column + 30, row)]).toEqual([
      [255, 0, 0],
      [255, 255, 255],
    ]);
    expect(await tab.page.$eval('pf-tiles >>> .attribution', ({ textContent }) => textContent)).toBe(
      '<b>Us</b>',
    );
  });

  test('their preview works from the disk, and zooms', async () => {
    await tab.page.goto(pathToFileURL(path('tiles', 'index.html')).href);
    const shown = async () => {
      await tab.page.waitForFunction(() => [...document.images].every(({ complete }) => complete));
      return tab.page.$$eval('img', (all) =>
        all.filter(({ naturalWidth }) => naturalWidth).map((image) => image.getAttribute('src')),
      );
    };
    expect(await shown()).toContain('6/18/24.png');
    await tab.page.click('#out');
    expect(await shown()).toContain('5/9/12.png');
  });
});

test('hover on a stream follows a change of scale, and gives way to a new view', async () => {
  await open();
  const bytes = [...tableToIPC(tableFromArrays({ x: Float64Array.of(10, 334), y: Float64Array.of(1, 1) }))];
  const [places, cancelled] = await tab.page.evaluate(async (given) => {
    document.body.innerHTML =
      '<pf-plot x-range="1 1000" y-range="0 2"><pf-points x="x" y="y"></pf-points></pf-plot>';
    const [plot, bytes] = [document.querySelector('pf-plot'), Uint8Array.from(given)];
    let onRead;
    const read = async (start, end, signal) => (await onRead?.(signal), bytes.subarray(start, end));
    plot.firstChild.data = await pf.streamSource([{ size: bytes.length, read }]);
    const places = [];
    for (const xScale of ['linear', 'log']) {
      await Object.assign(plot, { xScale }).rendered;
      places.push((await plot.inspect({ x: 10, y: 1 })).row.x);
    }
    await Object.assign(plot, { xRange: [2, 900] }).rendered;
    // The view moves while hover is reading, and that read ends only when it is cancelled.
    onRead = (signal) => {
      onRead = undefined;
      plot.xRange = [3, 800];
      return new Promise((_, reject) => signal.addEventListener('abort', reject));
    };
    return [places, (await plot.inspect({ x: 10, y: 1 })) ?? null];
  }, bytes);
  expect([places, cancelled]).toEqual([[10, 10], null]);
}, 30_000);
