// Grid files as the src of layers and of app documents, and on the gallery's page.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { axeFindings } from '../support/axe.js';
import { gridPath, serveGrids, unpackStore } from '../support/grids.js';
import { useHarness, useTab } from '../support/page.js';
import { textsOf } from '../support/plot.js';

const server = await serveGrids();
const folder = mkdtempSync(join(tmpdir(), 'pixelfold-'));
afterAll(() => (server.close(), rmSync(folder, { recursive: true })));
beforeEach(() => void (server.requests = []));

const slide = (page, selector, stop) =>
  page.$eval(
    selector,
    (input, value) => Object.assign(input, { value }).dispatchEvent(new Event('input', { bubbles: true })),
    stop,
  );

describe('layers', () => {
  // Files are read in the same way on either backend, and the CPU has no kernels to compile.
  const tab = useHarness('none');
  const show = (markup) =>
    tab.call(
      (html) => {
        document.body.innerHTML = html;
        globalThis.plot = document.querySelector('pf-plot');
        return plot.rendered.then(
          () => null,
          ({ message }) => message,
        );
      },
      markup.replaceAll('src="', `src="${server.url}/`),
    );
  const rowAt = (x, y) => tab.call(async (point) => (await plot.inspect(point))?.row, { x, y });

  test('a slider and the player move through a file that is fetched once', async () => {
    await show(`<pf-plot colorbar><pf-image id="sea" src="hdf5.nc" variable="temp"></pf-image></pf-plot>
      <pf-controls for="sea" options="variable, select"></pf-controls>
      <pf-player for="sea" option="select.time" interval="0"></pf-player>`);
    expect(await textsOf(tab.page, '.note')).toEqual(['time 2020-01-01, depth 0.1 m']);
    expect(await textsOf(tab.page, '[part~=label]')).toEqual(
      expect.arrayContaining(['Latitude (°N)', 'Longitude (°E)']),
    );
    expect((await textsOf(tab.page, '.colorbars')).join()).toContain('Sea temperature (°C)');
    await slide(tab.page, 'pf-controls >>> input[aria-label="Depth, slider"]', 1);
    expect((await rowAt(210, 10)).value).toBeCloseTo(108.1);
    await tab.call(() => {
      const player = document.querySelector('pf-player');
      player.play();
      return new Promise((resolve) => player.addEventListener('pause', () => resolve()));
    });
    expect((await rowAt(210, 10)).value).toBeCloseTo(308.1);
    expect(await textsOf(tab.page, '.reading', 'pf-controls')).toEqual(['2020-03-01', '50 m']);
    expect(await textsOf(tab.page, '.note')).toEqual([]);
    await tab.page.select('pf-controls >>> select', 'east');
    expect((await rowAt(210, 10)).value).toBe(210);
    expect(server.requests.map(({ path }) => path)).toEqual(['/hdf5.nc']);
  });

  test.each([
    ['<pf-quadmesh src="curved.nc">', 181, 7, { value: 12 }],
    ['<pf-quadmesh src="rotated.tif">', 3, 0, { value: 5 }],
    ['<pf-trimesh src="ugrid.nc" variable="roughness">', 2.5, 0.5, { z: 9 }],
    ['<pf-contours src="v3.zarr" variable="east">', 220, 20, { value: 220 }],
    ['<pf-vectors src="v2.zarr" variable="east, north">', 220, 20, { east: 220, north: 20 }],
    ['<pf-image src="palette.tif">', 13, 49.5, { red: 0, green: 255 }],
  ])('%s', async (layer, x, y, row) => {
    expect(await show(`<pf-plot>${layer}</pf-plot>`)).toBeNull();
    expect(await rowAt(x, y)).toMatchObject(row);
  });

  test.each(['image', 'contours'])(
    '<pf-%s> says when it shows an overview, and zooms to the cells',
    async (layer) => {
      const style = 'width: 640px; height: 400px';
      await show(
        `<pf-plot style="${style}" x-range="-400 400" y-range="-400 400"><pf-${layer} src="cog.tif"></pf-plot>`,
      );
      expect(await textsOf(tab.page, '.note')).toEqual(['Overview: 1 cell for 4 × 4']);
      await tab.call(() => plot.zoomTo({ xRange: [20, 24], yRange: [38, 42] }));
      expect((await rowAt(20.125, 39.875)).value).toBe(80 + 256 * 96);
      expect(await textsOf(tab.page, '.note')).toEqual([]);
    },
  );

  test.each(['image', 'contours'])('<pf-%s> refuses metres on a Mercator axis', async (layer) => {
    expect(await show(`<pf-plot y-scale="mercator"><pf-${layer} src="utm.tif"></pf-plot>`)).toContain(
      '"EPSG:32633"',
    );
  });

  test("an app's parameter drives a source, and still does in a saved page", async () => {
    const app = {
      version: 1,
      parameters: { month: { type: 'integer', value: 1, min: 0, max: 2 } },
      sources: {
        sea: {
          src: `${server.url}/v3.zarr`,
          variable: 'temp',
          select: { time: { index: { param: 'month' } }, depth: 50 },
        },
      },
      views: { settings: { type: 'controls' }, map: { layers: [{ type: 'image' }] } },
    };
    const valueIn = (page) =>
      page.$eval(
        'pf-app',
        async (element) =>
          (await element.rendered, await element.views.map.inspect({ x: 210, y: 10 })).row.value,
      );
    await tab.call(
      (given) =>
        void document.body.replaceChildren(
          Object.assign(document.createElement('pf-app'), { document: given }),
        ),
      app,
    );
    expect(await valueIn(tab.page)).toBeCloseTo(208.1);
    await slide(tab.page, 'pf-app >>> input[type=range]', 2);
    expect(await valueIn(tab.page)).toBeCloseTo(308.1);

    const page = await tab.page.browser().newPage();
    await page.setOfflineMode(true);
    // The saved page can save itself again.
    for (const [name, from] of [
      ['first.html', tab.page],
      ['second.html', page],
    ]) {
      await from.bringToFront();
      writeFileSync(
        join(folder, name),
        await from.$eval('pf-app', async (element) => (await element.export('html')).text()),
      );
      await page.goto(pathToFileURL(join(folder, name)).href);
      await page.bringToFront();
      await page.waitForSelector('pf-app:defined');
    }
    expect(await valueIn(page)).toBeCloseTo(308.1);
    await slide(page, 'pf-app >>> input[type=range]', 0);
    expect(await valueIn(page)).toBeCloseTo(108.1);
    await page.close();
  });

  test('an archive of slices from version 0.1.0 opens, and its slider works', async () => {
    const valueAt = (month) =>
      tab.call(async (index) => {
        const app = document.querySelector('pf-app');
        await app.rendered;
        app.params.month.value = index;
        await app.rendered;
        return (await app.views.map.inspect({ x: 210, y: 10 })).row.value;
      }, month);
    await tab.call(() => {
      document.body.innerHTML = '<pf-app src="/tests/fixtures/slices-v1.pixelfold"></pf-app>';
    });
    for (const month of [1, 2, 0]) expect(await valueAt(month)).toBeCloseTo(108.1 + 100 * month);
  });

  test('a saved plot keeps its mesh, its windowed grid and their labels', async () => {
    await show(
      '<pf-plot><pf-image src="cog.tif"></pf-image><pf-trimesh src="ugrid.nc" select="time: 1"></pf-trimesh></pf-plot>',
    );
    const found = await tab.call(async () => {
      const app = Object.assign(document.createElement('pf-app'), { src: await plot.export('pixelfold') });
      document.body.replaceChildren(app);
      await app.rendered;
      const { plot1 } = app.views;
      return [
        (await plot1.inspect({ x: 20.125, y: 39.875 })).row.value,
        plot1.lastElementChild.labels.title('z'),
      ];
    });
    expect(found).toEqual([80 + 256 * 96, 'level (m)']);
  });
});

describe('the page for your own file', () => {
  const tab = useTab('none');
  const opened = async (name) => {
    await tab.page.waitForFunction(
      (start) => document.querySelector('[role=status]').textContent.startsWith(start),
      {},
      `${name}: `,
    );
    await tab.page.$eval('#grid pf-plot', (plot) => plot.rendered);
  };
  const rowAt = (x, y) =>
    tab.page.$eval('#grid pf-plot', async (plot, point) => (await plot.inspect(point)).row, { x, y });

  test('opens each kind of grid, from a file, a folder or an address', async () => {
    await tab.open('explore.html');
    for (const [name, x, y, row] of [
      ['lzw.tif', 11, 49.5, { value: 1 }],
      ['curved.nc', 181, 7, { value: 12 }],
      ['ugrid.nc', 2.5, 0.5, { z: expect.closeTo(8 / 3) }],
      ['hdf5.nc', 210, 10, { value: expect.closeTo(103.1) }],
      ['v2.zarr.zip', 210, 10, { value: expect.closeTo(103.1) }],
    ]) {
      await (await tab.page.$('input[type=file]')).uploadFile(gridPath(name));
      await opened(name);
      expect(await rowAt(x, y), name).toMatchObject(row);
    }

    const drag = {
      x: 300,
      y: 300,
      data: {
        items: [],
        dragOperationsMask: 1,
        files: [await unpackStore('shards.zarr', join(folder, 'shards.zarr'))],
      },
    };
    const session = await tab.page.createCDPSession();
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, ...drag });
    await opened('shards.zarr');

    await tab.page.type('#address', `${server.url}/v3.zarr\n`);
    await opened('v3.zarr');
    await slide(tab.page, 'pf-controls >>> input[aria-label="Time, slider"]', 2);
    expect((await rowAt(210, 10)).value).toBeCloseTo(303.1);
    expect(await axeFindings(tab.page)).toEqual([]);
    await tab.page.select('[name=variable]', 'north');
    expect((await rowAt(210, 10)).value).toBe(10);
  });
});
