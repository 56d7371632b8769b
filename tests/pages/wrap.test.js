// A plot whose x is a longitude, and geometries from files in a plot.
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { drag, settled } from '../support/gestures.js';
import { useFolder } from '../support/node.js';
import { useHarness } from '../support/page.js';
import { framePixels, hoverAt, screenPoint, textsOf, viewOf } from '../support/plot.js';
import { showIn } from '../support/show.js';

const tab = useHarness('none');
const at = useFolder();
const show = (layers, data, options = '') =>
  showIn(tab, `<pf-plot wrap ${options} style="width: 600px; height: 300px">${layers}</pf-plot>`, data);
const inspect = (x, y) => tab.call(async (x, y) => (await plot.inspect({ x, y }))?.row, x, y);
async function zoomTo(xRange) {
  await tab.call((xRange) => plot.zoomTo({ xRange }), xRange);
  await settled(tab.page);
}

const ISLANDS = { x: [172, 178, -178, -171], y: [1, 2, 3, 4], name: ['a', 'b', 'c', 'd'] };
const GRID = {
  kind: 'grid',
  width: 3,
  height: 2,
  data: [1, 2, 3, 4, 5, 7],
  xRange: [200, 330],
  yRange: [0, 5],
};
const LATTICE = { x: [170, 180, -170, 170, 180, -170], y: [0, 0, 0, 5, 5, 5], z: [1, 2, 3, 4, 5, 7] };
const MESH = {
  vertices: { x: [173, -174, 179], y: [0, 0, 5], z: [1, 2, 3] },
  triangles: { v0: [0], v1: [1], v2: [2] },
};

describe('a layer looks the same a turn further on', () => {
  test.each([
    ['<pf-points></pf-points>', ISLANDS],
    ['<pf-points cmap="red" spread="3"></pf-points>', ISLANDS],
    ['<pf-lines></pf-lines>', ISLANDS],
    ['<pf-area></pf-area>', ISLANDS],
    ['<pf-text text="name"></pf-text>', ISLANDS],
    ['<pf-rule x="-175"></pf-rule><pf-text x="175" y="2">note</pf-text>', undefined],
    ['<pf-histogram x="x" bins="36"></pf-histogram>', ISLANDS],
    ['<pf-density2d></pf-density2d>', { x: [170, 175, 179, 172], y: [1, 4, 2, 3] }],
    ['<pf-contours z="z" filled></pf-contours>', LATTICE],
    ['<pf-contours filled></pf-contours>', MESH],
    ['<pf-vectors x="x" y="y" u="z" v="z"></pf-vectors>', LATTICE],
    ['<pf-image></pf-image>', GRID],
    ['<pf-graph x="x" y="y"></pf-graph>', { nodes: ISLANDS, edges: { source: [1], target: [2] } }],
  ])('%s', async (layer, data) => {
    await show(layer, data, 'x-range="150 240" y-range="0 5" toolbar="false"');
    const here = await framePixels(tab.page);
    await zoomTo([-570, -480]);
    const there = await framePixels(tab.page);
    let differing = 0;
    for (let y = 0; y < here.height; y++)
      for (let x = 0; x < here.width; x++)
        if (here.at(x, y).some((channel, i) => Math.abs(channel - there.at(x, y)[i]) > 8)) differing++;
    expect(differing).toBeLessThan(10);
    // Nothing runs the long way round.
    await zoomTo([0, 90]);
    expect((await framePixels(tab.page)).colors).toBeLessThan(here.colors);
  });
});

test('a grid at 200..330 lies under an outline at −130..−70, and the range spans them once', async () => {
  await show('<pf-image></pf-image><pf-lines></pf-lines>', undefined);
  await tab.call((grid) => {
    plot.children[0].data = grid;
    plot.children[1].data = { geometry: ['LINESTRING (-130 1, -70 1)'], name: ['coast'] };
  }, GRID);
  await settled(tab.page);
  expect((await viewOf(tab.page)).xRange).toEqual([200, 330]);
  expect(await inspect(260, 1)).toMatchObject({ name: 'coast' });
  expect(await textsOf(tab.page, '.x-axis text')).toEqual(['150°W', '120°W', '90°W', '60°W', '30°W']);
  await zoomTo([-160, -30]);
  expect(await inspect(-40, 4)).toMatchObject({ value: 7 });
});

test('the range of a triangle across the antimeridian is 13° wide', async () => {
  await show('<pf-trimesh></pf-trimesh>', MESH);
  expect((await viewOf(tab.page)).xRange).toEqual([173, 186]);
  expect(await textsOf(tab.page, '.x-axis text')).toEqual(expect.arrayContaining(['178°E', '180°', '178°W']));
});

test('hover, nearest and polygonAt find the rows of a copy', async () => {
  await show('<pf-points></pf-points>', ISLANDS, 'x-range="160 200"');
  expect(await hoverAt(tab.page, ...(await screenPoint(tab.page, 182, 3)))).toMatchObject({ name: 'c' });
  expect(await tab.call(async () => (await plot.nearest({ x: 188, y: 3.9 }))[0].index)).toBe(3);
  await show('<pf-polygons></pf-polygons>', { geometry: ['POLYGON ((173 0, -174 0, 179 5, 173 0))'] });
  const found = (x) => tab.call(async (x) => (await plot.polygonAt({ x, y: 1 }))?.index, x);
  expect([await found(-178), await found(538), await found(0)]).toEqual([0, 0, null]);
});

test('a box selects on both sides of the antimeridian, has one outline, and can be moved on a copy', async () => {
  await show('<pf-points></pf-points>', ISLANDS, 'x-range="160 200" y-range="0 5" tool="box"');
  const selected = () => tab.call(async () => [...(await plot.selectedRows()).getChild('name')]);
  const dragBy = (from, to) => drag(tab.page, 'pf-plot', [from, to]);
  await dragBy([175, 0.5], [185, 4.5]);
  expect(await selected()).toEqual(['b', 'c']);
  expect(await tab.page.$$eval('pf-plot >>> .outlines path', (all) => all.length)).toBe(1);
  await tab.call(() => void (plot.selection = null));
  await dragBy([181, 0.5], [185, 4.5]);
  await dragBy([183, 2], [189, 2]);
  expect(await selected()).toEqual(['d']);
});

describe('a projected shapefile', () => {
  const bytes = [...readFileSync(new URL('../fixtures/geometry/utm.zip', import.meta.url))];
  const open = (markup) =>
    tab.call(
      (markup, bytes) => {
        document.body.innerHTML = markup;
        globalThis.plot = document.querySelector('pf-plot');
        plot.querySelector('pf-polygons').src = Uint8Array.from(bytes);
        return plot.rendered.catch(({ message }) => message);
      },
      markup,
      bytes,
    );

  test('names its CRS on plain axes, and is refused on a map', async () => {
    await open('<pf-plot><pf-polygons></pf-polygons></pf-plot>');
    expect(await textsOf(tab.page, '.x-label')).toEqual(['x in WGS_1984_UTM_Zone_32N']);
    for (const [options, under, units] of [
      ['wrap', '', 'degrees'],
      ['y-scale="mercator"', '', 'degrees'],
      ['', '<pf-tiles units="meters" url="/no-tiles/{z}/{x}/{y}.png"></pf-tiles>', 'meters'],
    ])
      expect(await open(`<pf-plot ${options}>${under}<pf-polygons></pf-polygons></pf-plot>`)).toContain(
        `reproject set to "${units}"`,
      );
  });

  test('is saved in an offline page, with wrap', async () => {
    await open('<pf-plot wrap x-range="360 380"><pf-polygons reproject="degrees"></pf-polygons></pf-plot>');
    writeFileSync(at('saved.html'), await tab.call(async () => (await plot.export('html')).text()));
    const page = await tab.page.browser().newPage();
    await page.goto(pathToFileURL(at('saved.html')).href);
    await page.waitForSelector('pf-app:defined');
    await page.$eval('pf-app', (app) => app.rendered);
    const name = await page.$eval(
      'pf-app >>> pf-plot',
      async (plot) => (await plot.inspect({ x: 374, y: 49 })).row.name,
    );
    await page.close();
    expect(name).toBe('Łódź');
  });
});
