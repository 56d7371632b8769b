// Generated tiles in other people's maps, by the snippets of the docs.
import { build } from 'esbuild';
import { decode } from 'fast-png';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { root } from '../../scripts/bundle.js';
import { serve } from '../../scripts/serve.js';
import { engine, pf, useFolder } from '../support/node.js';
import { useTab } from '../support/page.js';

const [tab, path] = [useTab(), useFolder()];
const server = await serve([
  ['/', path()],
  ['/lib/', join(root, 'node_modules')],
]);
afterAll(server.close);

const [LON, LAT, ZOOM] = [-74, 40.7, 5];
const SIDE = 400;
const SQUARE = 21;
/** The maps are centred elsewhere, so that a wrong scale would move the place too. */
const CENTER = [LON + 3, LAT - 2];

const steps = [
  pf.points({ x: 'lon', y: 'lat' }),
  pf.shade({ cmap: ['red', 'red'] }),
  pf.spread({ px: (SQUARE - 1) / 2, shape: 'square' }),
];
const options = { out: path('tiles'), zoom: [ZOOM - 1, ZOOM + 1] };
await pf.renderTiles(engine, { lon: [LON], lat: [LAT] }, steps, options);
// The address is added by a second run, as the docs say that it may be.
await pf.renderTiles(engine, { lon: [LON], lat: [LAT] }, steps, { ...options, url: '/tiles' });

/** For each library, code that makes `map`, and `project`, which says where it has a longitude and latitude. */
const MAPS = {
  // Its levels count a world of 512 pixels.
  MapLibre: `import { Map } from 'maplibre-gl';
    const map = new Map({ container: 'map', center: [${CENTER}], zoom: ${ZOOM - 1}, attributionControl: false,
      style: { version: 8, sources: {}, layers: [] } });
    await map.once('load');
    globalThis.project = (place) => Object.values(map.project(place));`,
  Leaflet: `import { map as createMap } from 'leaflet';
    const map = createMap('map', { zoomControl: false, attributionControl: false }).setView([${CENTER.toReversed()}], ${ZOOM});
    globalThis.project = (place) => Object.values(map.latLngToContainerPoint(place.toReversed()));`,
  OpenLayers: `import Map from 'ol/Map.js'; import View from 'ol/View.js'; import { fromLonLat } from 'ol/proj.js';
    const map = new Map({ target: 'map', controls: [], view: new View({ center: fromLonLat([${CENTER}]), zoom: ${ZOOM} }) });
    globalThis.project = (place) => map.getPixelFromCoordinate(fromLonLat(place));`,
};

/** The middle and the size of what is red on the map. */
async function redBox() {
  const clip = { x: 0, y: 0, width: SIDE, height: SIDE };
  const { data, channels } = decode(await tab.page.screenshot({ clip }));
  const isRed = (pixel) => data[pixel * channels] > 200 && data[pixel * channels + 1] < 128;
  const pixels = [...Array(SIDE * SIDE).keys()].filter(isRed);
  const spans = [pixels.map((pixel) => pixel % SIDE), pixels.map((pixel) => Math.floor(pixel / SIDE))].map(
    (places) => [Math.min(...places), Math.max(...places) + 1],
  );
  return { middle: spans.map(([from, to]) => (from + to) / 2), size: spans.map(([from, to]) => to - from) };
}

test.each(Object.keys(MAPS))('%s shows a place where it is, and at its size', async (name) => {
  const docs = readFileSync(join(root, 'docs', 'large-data.md'), 'utf8');
  const [snippet] = new RegExp(`^// ${name}\\n[^]*?(?=^\`\`\`)`, 'm').exec(docs);
  await build({
    stdin: { contents: `${MAPS[name]}\n${snippet}\nglobalThis.isReady = true;`, resolveDir: root },
    bundle: true,
    format: 'esm',
    // It finds its worker beside its own file.
    alias: { 'maplibre-gl': '/lib/maplibre-gl/dist/maplibre-gl.mjs' },
    external: ['/lib/*'],
    outfile: path('viewer', `${name}.js`),
  });
  writeFileSync(
    path('viewer', `${name}.html`),
    `<!doctype html><link rel="icon" href="data:,"><link rel="stylesheet" href="/lib/leaflet/dist/leaflet.css">
    <body style="margin: 0"><div id="map" style="width: ${SIDE}px; height: ${SIDE}px; background: white"></div>
    <script type="module" src="${name}.js"></script>`,
  );
  await tab.page.goto(`${server.url}/viewer/${name}.html`);
  await tab.page.waitForFunction(() => globalThis.isReady);
  await vi.waitFor(
    async () => {
      const { middle, size } = await redBox();
      const expected = await tab.page.evaluate((place) => globalThis.project(place), [LON, LAT]);
      for (const axis of [0, 1]) {
        expect(Math.abs(size[axis] - SQUARE)).toBeLessThanOrEqual(1);
        expect(Math.abs(middle[axis] - expected[axis])).toBeLessThanOrEqual(1.5);
      }
    },
    { timeout: 60_000, interval: 300 },
  );
});
