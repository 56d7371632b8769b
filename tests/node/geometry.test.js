// The files of geometries that GeoPandas writes: see tests/fixtures/geometry/write.py.
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from '@zip.js/zip.js';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { serve } from '../../scripts/serve.js';
import { command, engine, failure, pf, useFolder } from '../support/node.js';

const at = useFolder();
const pathOf = (name) => fileURLToPath(new URL(`../fixtures/geometry/${name}`, import.meta.url));
const load = (name, options) => pf.loadTable(readFileSync(pathOf(name)), options);
const column = (table, name) => [...table.getChild(name)];

/** A pixel for each square degree, with the southern row first. */
const VIEW = { width: 7, height: 4, xRange: [8, 15], yRange: [46, 50] };
const PARKS = ['1111010', '1011000', '1111011', '1111011'];

async function drawn(input, view = VIEW, step = pf.polygons()) {
  const { data } = await engine.run(input, [step], view);
  return data.join('').match(new RegExp(`.{${view.width}}`, 'g'));
}

test.each([
  ['wkb.parquet'],
  ['native.parquet'],
  ['two-columns.parquet'],
  ['geometry-type.parquet'],
  ['wkb.arrows'],
  ['wkt.csv'],
  ['two-objects.topojson', { layer: 'parks' }],
  ['parks.zip'],
  ['two-layers.zip', { layer: 'parks' }],
  ['utm.parquet', { reproject: 'degrees' }],
  ['utm.zip', { reproject: 'degrees' }],
  ['mercator.geojson', { reproject: 'degrees' }],
])('%s draws the parks, also after a filter', async (name, options) => {
  const table = await load(name, options);
  expect(await drawn(table)).toEqual(PARKS);
  const { xRange, yRange } = await engine.run(table, [pf.lines()], { width: 1, height: 1 });
  [...xRange, ...yRange].forEach((end, i) => expect(end).toBeCloseTo([8, 15, 46, 50][i], 7));
  const first = await engine.run(table, [pf.filter({ rows: [0] })]);
  expect(await drawn(first)).toEqual(PARKS.map((row) => `${row.slice(0, 4)}000`));
});

test('a streamed GeoParquet file draws the same', async () => {
  for (const name of ['wkb.parquet', 'two-columns.parquet'])
    expect(await drawn(await pf.streamSource(new Blob([readFileSync(pathOf(name))])))).toEqual(PARKS);
});

test.each(['shape\n', ''])('a lone column of WKT needs no quotes, under the header %j', async (header) => {
  const table = await pf.loadTable(Buffer.from(`${header}MULTIPOINT (1 2, 3 4)\nPOINT (3 2)\n`));
  expect(await drawn(table, { width: 2, height: 2 }, pf.points())).toEqual(['11', '01']);
});

test('a multipoint is drawn by points, and refused by lines', async () => {
  const table = await load('multipoint.parquet');
  expect(await drawn(table, { width: 2, height: 2 }, pf.points())).toEqual(['10', '01']);
  expect((await failure(drawn(table, VIEW, pf.lines()))).message).toContain('holds points, but no lines');
});

test('an edge of a geography is a great circle, across the antimeridian too', async () => {
  const table = await load('geography-type.parquet');
  const { xRange, yRange } = await engine.run(table, [pf.lines()], { width: 1, height: 1 });
  expect(xRange).toEqual([150, 210]);
  // tan 60° / cos 30° = 2
  expect(yRange[1]).toBeCloseTo((Math.atan(2) * 180) / Math.PI, 9);
});

test.each(['two-objects.topojson', 'two-layers.zip'])('%s needs its layer named', async (name) => {
  expect((await failure(load(name))).message).toMatch(
    /the layers .*"parks".* Name one with the option layer/,
  );
  expect((await failure(load(name, { layer: 'park' }))).message).toContain('Did you mean "parks"?');
});

describe('a shapefile', () => {
  test('keeps its attributes', async () => {
    const table = await load('parks.zip');
    expect(['name', 'area', 'opened', 'free', 'code'].map((name) => column(table, name))).toEqual([
      ['Zürich', 'none', 'Łódź'],
      [1.5, null, 3],
      [Date.UTC(1999, 11, 31), null, null],
      [true, null, false],
      ['007', null, '1'],
    ]);
    expect(column(await load('utm.zip'), 'name')).toEqual(['Zürich', 'none', 'Łódź']);
  });

  test('has each hole in the ring that holds it', async () => {
    const rows = await drawn(await load('two-layers.zip', { layer: 'curled' }), { width: 9, height: 9 });
    expect([rows[2], rows[5]]).toEqual(['101111101', '101010111']);
  });

  test('may lie beside its other files, on a server or on a disk', async () => {
    const zip = new ZipReader(new Uint8ArrayReader(new Uint8Array(readFileSync(pathOf('utm.zip')))));
    for (const entry of await zip.getEntries())
      writeFileSync(at(entry.filename), await entry.getData(new Uint8ArrayWriter()));
    const server = await serve([['/', at()]]);
    onTestFinished(() => server.close());
    const table = await pf.loadTable(`${server.url}/parks.shp?v=1`, { reproject: 'degrees' });
    expect([await drawn(table), column(table, 'name')[2]]).toEqual([PARKS, 'Łódź']);

    const flags = ['--glyph', 'polygons', '--agg', 'mean(area)', '--y-scale', 'mercator'];
    const { stderr } = await command(['render', at('parks.shp'), ...flags, '--out', at('parks.png')]);
    expect(stderr).toMatch(/x from (8|7\.999)/);

    const cut = readFileSync(at('parks.shp')).subarray(0, -8);
    expect((await failure(pf.loadTable(cut))).message).toContain('cut short');
  });
});

describe('coordinates that are not in degrees', () => {
  const MERCATOR = { width: 1, height: 1, yScale: 'mercator' };

  test.each([
    ['utm.parquet', 'WGS 84 / UTM zone 32N (EPSG:32632)'],
    ['utm.zip', 'WGS_1984_UTM_Zone_32N'],
    ['mercator.geojson', 'EPSG:3857'],
  ])('%s draws on plain axes, and is refused on those of a map', async (name, crs) => {
    const table = await load(name);
    const { yRange } = await engine.run(table, [pf.polygons()], { width: 1, height: 1 });
    expect(yRange[0]).toBeGreaterThan(5e6);
    const filtered = await engine.run(table, [pf.filter({ rows: [0] })]);
    for (const input of [table, filtered])
      expect((await failure(engine.run(input, [pf.lines()], MERCATOR))).message).toBe(
        `lines: the geometries are in the CRS "${crs}", but a Mercator axis needs longitude and latitude. ` +
          'Load the file with the option reproject set to "degrees".',
      );
  });

  test('tiles need the units that they are told, and the command converts to degrees', async () => {
    const tiles = (table, units) =>
      pf.renderTiles(engine, table, [pf.polygons(), pf.shade()], { out: new Map(), zoom: 0, units });
    for (const units of ['degrees', 'meters']) {
      expect((await failure(tiles(await load('utm.zip'), units))).message).toContain(`set to "${units}"`);
      expect(await tiles(await load('utm.zip', { reproject: units }), units)).toMatchObject({ written: 1 });
    }
    const flags = ['--glyph', 'polygons', '--zoom', '0', '--out', at('tiles')];
    expect((await command(['tiles', pathOf('utm.parquet'), ...flags])).stderr).toContain('Wrote 1 tile');
  });

  test("reprojected to metres, they are Web Mercator's", async () => {
    const boundsOf = async (table) => {
      const { xRange, yRange } = await engine.run(table, [pf.polygons()], { width: 1, height: 1 });
      return [...xRange, ...yRange].map((end) => end.toFixed(2));
    };
    expect(await boundsOf(await load('utm.parquet', { reproject: 'meters' }))).toEqual(
      await boundsOf(await load('mercator.geojson')),
    );
  });

  test('a code that is not known cannot be converted', async () => {
    const file = Buffer.from('id,geom\n1,SRID=27700;POINT(530000 180000)\n');
    expect((await failure(pf.loadTable(file, { reproject: 'degrees' }))).message).toContain(
      'its CRS "EPSG:27700" cannot be reprojected here (the file gives only its code)',
    );
  });

  test('an archive keeps the geometries and their CRS', async () => {
    const data = { utm: await load('utm.zip'), parks: await load('two-columns.parquet') };
    const document = { version: 1, views: { a: { layers: [{ type: 'polygons' }] } } };
    const archive = await pf.openArchive(await pf.saveArchive({ document, data }));
    expect(await drawn(await archive.load('parks'))).toEqual(PARKS);
    const refused = await failure(engine.run(await archive.load('utm'), [pf.polygons()], MERCATOR));
    expect(refused.message).toContain('UTM_Zone_32N');
  });
});

test('a streamed file repeats under wrap, as it does when loaded', async () => {
  const rows = { x: [-179, -1, 1, 179, 181], y: [0, 0, 0, 0, 0], v: [1, 2, 3, 4, 5] };
  const source = await pf.streamSource(new Blob([tableToIPC(tableFromArrays(rows), 'file')]));
  const view = { width: 7, height: 1, xRange: [100, 800], wrap: true };
  const agg = pf.summary({ rows: pf.count(), sum: pf.sum('v'), most: pf.max('v') });
  for (const step of [pf.points({ agg }), pf.segments({ x0: 'x', x1: 'x', y0: 'y', y1: 'y', agg })])
    expect(await engine.run(source, [step], view)).toEqual(await engine.run(rows, [step], view));
});
