// Grid files in the engine, in tiles, in archives and on the command line, and what is fetched for a view.
import fc from 'fast-check';
import { decode } from 'fast-png';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { PieceCache } from '../../src/io/grid/cache.js';
import { gridBytes, gridPath, serveGrids, unpackStore } from '../support/grids.js';
import { cli, command, engine, failure, filesIn, pf, useFolder } from '../support/node.js';

const at = useFolder();
const server = await serveGrids();
afterAll(server.close);
beforeEach(() => Object.assign(server, { requests: [], intercept: undefined }));

const remote = async (name, options) => (await pf.openGrid(`${server.url}/${name}`)).read(options);
const nearest = [pf.regrid({ interpolate: 'nearest' })];
const chunksFetched = () =>
  server.requests
    .splice(0)
    .map(({ path }) => path)
    .filter((path) => /(height|temp)\/[\dc]/.test(path));

describe('a cloud-optimised GeoTIFF', () => {
  test('gives exact cells close up, for a fraction of its bytes', async () => {
    const grid = await remote('cog.tif');
    const view = { width: 4, height: 1, xRange: [20, 21], yRange: [39.75, 40] };
    expect([...(await engine.run(grid, nearest, view)).data]).toEqual(
      [80, 81, 82, 83].map((x) => x + 256 * 96),
    );
    expect(grid.about.noteIn(view)).toBeUndefined();
    const fetched = server.requests.reduce((sum, { bytes }) => sum + bytes, 0);
    expect(fetched).toBeLessThan(gridBytes('cog.tif').length / 2.5);
  });

  test('takes the coarsest overview with a cell for each pixel, and says so', async () => {
    const grid = await remote('cog.tif');
    const widthFor = async (side) => (await grid.inView({ width: side, height: side })).width;
    expect([await widthFor(10), await widthFor(64), await widthFor(65), await widthFor(129)]).toEqual([
      64, 64, 128, 256,
    ]);
    const overview = await grid.inView({ width: 64, height: 64 });
    expect(overview).toMatchObject({
      xRange: [0, 64],
      yRange: [0, 64],
      about: { note: 'Overview: 1 cell for 4 × 4' },
    });
    expect(overview.data[0]).toBe(Math.round(1.5 + 256 * 253.5));
    expect((await remote('cog.tif', { select: 'overview: 0' })).width).toBe(256);
  });

  test('any close view is that of the whole grid', async () => {
    const [windowed, whole] = [await remote('cog.tif'), await remote('cog.tif', { select: 'overview: 0' })];
    const range = fc.tuple(fc.integer({ min: -40, max: 280 }), fc.integer({ min: 1, max: 30 }), fc.boolean());
    const ends = ([from, length, isReversed]) =>
      (isReversed ? [from + length, from] : [from, from + length]).map((end) => end / 4 + 0.01);
    const isSame = async (x, y) => {
      const view = { width: 32, height: 32, xRange: ends(x), yRange: ends(y) };
      const [ours, theirs] = await Promise.all(
        [windowed, whole].map((input) => engine.run(input, [pf.regrid()], view)),
      );
      return ours.data.every(
        (value, i) => Object.is(value, theirs.data[i]) || Math.abs(value - theirs.data[i]) < 0.02,
      );
    };
    await fc.assert(fc.asyncProperty(range, range, isSame), { seed: 1, numRuns: 30 });
  });

  test('is saved with its cells', async () => {
    const saved = await pf.saveArchive({
      document: { version: 1 },
      data: { height: await remote('cog.tif') },
    });
    const { data, about } = await (await pf.openArchive(saved)).load('height');
    expect([data.length, data[0], about.crs.name]).toEqual([256 * 256, 256 * 255, 'EPSG:4326']);
  });
});

describe('a Zarr store', () => {
  test('fetches only the chunks in view, from the level that suits it, and only once', async () => {
    const grid = await remote('pyramid.zarr?token=1', { variable: 'height' });
    const view = { width: 2, height: 1, xRange: [20, 22], yRange: [40, 41] };
    expect([...(await engine.run(grid, nearest, view)).data]).toEqual([4070.5, 4071.5]);
    expect(server.requests.every(({ search }) => search === '?token=1')).toBe(true);
    expect(chunksFetched()).toEqual(['/pyramid.zarr/0/height/2.1']);
    expect((await engine.run(grid, nearest, { width: 16, height: 16 })).data[0]).toBe(202);
    await engine.run(grid, nearest, { ...view, width: 4 });
    expect(chunksFetched()).toEqual(['/pyramid.zarr/2/height/0.0']);
  });

  test('a chunk that spans the times serves them all', async () => {
    const file = await pf.openGrid(`${server.url}/v3.zarr/`);
    for (const index of [0, 1, 2])
      expect((await file.read({ select: { time: { index } } })).data[0]).toBeCloseTo(103 + 100 * index);
    expect(chunksFetched()).toHaveLength(4);
  });

  test('without consolidated metadata, a variable must be named', async () => {
    expect((await failure(remote('shards.zarr'))).message).toContain(
      'cannot be listed. Name one with variable',
    );
    const grid = await remote('shards.zarr', { variable: 'temp', select: 'time: 2020-02' });
    expect([grid.data[0], ...grid.xRange]).toEqual([203, 195, 235]);
  });

  test('a chunk that is refused is an error, and is asked for again', async () => {
    const file = await pf.openGrid(`${server.url}/v2.zarr`);
    server.intercept = (path, response) => path.endsWith('0.0.1.1') && response.writeHead(403).end();
    expect(await failure(file.read())).toMatchObject({
      code: 'load-failed',
      message: expect.stringContaining('403'),
    });
    server.intercept = undefined;
    expect((await file.read()).data[3]).toBeCloseTo(103.3);
  });

  test('cancelling a view ends its requests', async () => {
    const grid = await remote('pyramid.zarr');
    const controller = new AbortController();
    const closed = new Promise((resolve) => {
      server.intercept = (_, response) => (controller.abort(), response.on('close', resolve));
    });
    const run = engine.run(grid, nearest, { width: 16, height: 16 }, { signal: controller.signal });
    expect((await failure(run)).code).toBe('aborted');
    await closed;
  });

  test('too many cells for a view are averaged, and far too many are refused', async () => {
    const store = (side) => {
      const array = {
        zarr_format: 2,
        shape: [4, side],
        chunks: [4, 2 ** 14],
        dtype: '<f4',
        fill_value: 'NaN',
        order: 'C',
      };
      const chunk = new Float32Array(2 ** 16).map((_, i) => i % 2 ** 14);
      return pf.openGrid(
        new Map([
          ['.zarray', new Blob([JSON.stringify(array)])],
          ['0.0', new Blob([chunk])],
        ]),
      );
    };
    const window = await (await (await store(2 ** 17)).read()).inView({ width: 100, height: 4 });
    expect([window.width, window.data[1], window.data.at(-1)]).toEqual([2 ** 15, 5.5, NaN]);
    expect(window.about.note).toBe('Overview: 1 cell for 4 × 1');
    const huge = await (await store(2 ** 29)).read();
    expect((await failure(engine.run(huge, nearest, { width: 9, height: 9 }))).code).toBe('too-large');
    expect((await engine.run(huge, nearest, { width: 1, height: 1, xRange: [6.5, 7.5] })).data[0]).toBe(7);
  });
});

test('the cache drops what was used least recently', async () => {
  const cache = new PieceCache(4096);
  const loads = [];
  for (const key of 'abacab')
    await cache.get(
      key,
      async () => loads.push(key),
      () => 2048,
    );
  expect(loads.join('')).toBe('abcb');
});

test('metres are never drawn as degrees', async () => {
  const grid = await remote('utm.tif');
  const message = expect.stringContaining('are in "EPSG:32633", but');
  expect(await failure(engine.run(grid, nearest, { width: 9, height: 9, yScale: 'mercator' }))).toMatchObject(
    { message },
  );
  for (const units of ['degrees', 'meters'])
    expect(
      await failure(
        pf.renderTiles(engine, grid, [...nearest, pf.shade()], { zoom: 0, out: at('utm'), units }),
      ),
    ).toMatchObject({ message });
});

describe('the command line', () => {
  const alphas = (path) => decode(readFileSync(path)).data.filter((_, i) => i % 4 === 3);

  test.each(['classic.nc', 'curved.nc', 'ugrid.nc', 'rgb.tif'])(
    'render knows how to draw %s',
    async (name) => {
      const { code, stderr } = await command([
        'render',
        gridPath(name),
        '--out',
        at('a.png'),
        '--width',
        '30',
        '--height',
        '30',
      ]);
      expect(code, stderr).toBe(0);
      expect(alphas(at('a.png')).filter(Boolean).length).toBeGreaterThan(300);
    },
  );

  test('render says when it drew an overview', async () => {
    const store = await unpackStore('pyramid.zarr', at('pyramid'));
    const { stderr } = await command([
      'render',
      store,
      '--out',
      at('b.png'),
      '--width',
      '30',
      '--height',
      '30',
    ]);
    expect(stderr).toContain('x from 0 to 64, y from 0 to 64, on the CPU. Overview: 1 cell for 2 × 2.');
  });

  test('inspect lists variables and dimensions', () => {
    const args = [cli, 'inspect', gridPath('hdf5.nc'), '--variable', 'temp', '--select', 'time: 2020-03'];
    const output = execFileSync(process.execPath, args, { encoding: 'utf8' });
    expect(output).toMatch(/temp +4 × 3 +time, depth +°C +Sea temperature/);
    expect(output).toMatch(/time +3 +2020-01-01 +2020-03-01/);
    expect(output).toMatch(/value +number +303 +305.3 +1/);
  });

  test('tiles puts longitudes beyond 180° in the west', async () => {
    const { code, stderr } = await command([
      'tiles',
      gridPath('classic.nc'),
      '--zoom',
      '2',
      '--out',
      at('tiles'),
    ]);
    expect(code, stderr).toBe(0);
    expect(Object.keys(filesIn(at('tiles'))).filter((path) => path.endsWith('.png'))).toEqual(['2/0/1.png']);
    const row = alphas(at('tiles/2/0/1.png')).subarray(256 * 220, 256 * 221);
    expect(
      [row.findIndex(Boolean), row.findLastIndex(Boolean) + 1].map((x) => Math.round(-180 + (x * 90) / 256)),
    ).toEqual([-165, -125]);
  });
});
