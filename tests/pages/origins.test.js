// A page that opens other people's documents, and a second server that must hear nothing of them.
import { encode } from 'fast-png';
import { beforeEach, expect, inject, test } from 'vitest';
import { listen } from '../support/file-server.js';
import { useTab } from '../support/page.js';

const tab = useTab('none');
const TILE = encode({ width: 1, height: 1, data: Uint8Array.of(0, 0, 255, 255) });
const PATTERN = '{z}/{x}/{y}.png';
const REFUSED = /^load-failed .*<meta name="pixelfold-origins"> does not allow that address/;
const REDIRECTED = /^load-failed .*does not allow its redirect/;

let own;
let other;
/** The paths that the other server was asked for. */
let heard;

async function answer({ url }, response) {
  const { pathname, searchParams } = new URL(url, 'http://host');
  response.setHeader('access-control-allow-origin', '*');
  if (searchParams.has('to')) return response.writeHead(302, { location: searchParams.get('to') }).end();
  if (searchParams.has('body')) return response.end(searchParams.get('body'));
  if (pathname.endsWith('.csv')) return response.end('x,y\n10,20\n30,40\n');
  if (pathname.endsWith('.png')) return response.writeHead(200, { 'content-type': 'image/png' }).end(TILE);
  const file = await fetch(`${inject('origin')}${url}`);
  response.writeHead(file.status, { 'content-type': file.headers.get('content-type') });
  response.end(Buffer.from(await file.arrayBuffer()));
}

beforeEach(async () => {
  heard = [];
  own = await listen(answer);
  other = await listen((request, response) => heard.push(request.url) && answer(request, response));
  await tab.page.goto(`${own}/tests/support/harness.html`);
});

const limitTo = (content) =>
  tab.page.evaluate(
    (properties) => {
      document.head.append(Object.assign(document.createElement('meta'), properties));
    },
    { name: 'pixelfold-origins', content },
  );

/** Opens a document or its address, and gives the error, or else ''. */
const open = (given, isArchived = false) =>
  tab.page.evaluate(
    async (content, archived) => {
      document.body.innerHTML = '<pf-app></pf-app>';
      const app = document.querySelector('pf-app');
      if (archived) app.src = await pf.saveArchive({ document: content });
      else app[typeof content === 'string' ? 'src' : 'document'] = content;
      return app.rendered.then(
        () => '',
        ({ code, message }) => `${code} ${message}`,
      );
    },
    given,
    isArchived,
  );

const withLayer = (layer, more) => ({
  version: 1,
  views: { map: { yScale: 'mercator', layers: [layer] } },
  ...more,
});
const points = (src) => withLayer({ type: 'points' }, { sources: { rows: { src } } });
const tiles = (options, more) => withLayer({ type: 'tiles', maxZoom: 1, ...options }, more);
const serving = (json) => `/file?body=${encodeURIComponent(JSON.stringify(json))}`;
const tileJson = (url) => serving({ tiles: [url] });

test('without a limit, a document may name any origin', async () => {
  expect(await open(points(`/a.csv?to=${other}/b.csv`))).toBe('');
  expect(await open(tiles({ url: `${other}/${PATTERN}` }))).toBe('');
  expect(heard).toEqual(expect.arrayContaining(['/b.csv', '/1/0/0.png']));
});

test('with one, nothing is sent to another', async () => {
  await limitTo('self');
  const url = `${other}/${PATTERN}`;
  const graph = { nodes: { src: `${other}/n.csv` }, edges: { data: { source: [0], target: [1] } } };
  for (const given of [
    `${other}/app.json`,
    serving(points(`${other}/a.csv`)),
    points(`${other}/a.csv`),
    points(`${other.replace('http:', '')}/a.csv`),
    points(other.replace('//', `//${own.slice('http://'.length)}@`)),
    points(`${other}/a.shp`),
    points(`${other}/a.zarr/`),
    points(`${other}/a.tif`),
    withLayer({ type: 'graph', input: 'edges', nodes: 'nodes' }, { sources: graph }),
    tiles({ url }),
    tiles({ url: { param: 'url' } }, { parameters: { url: { type: 'string', value: url } } }),
    tiles({ src: `${other}/tiles.json` }),
    tiles({ src: tileJson(url) }),
  ])
    expect(await open(given), JSON.stringify(given)).toMatch(REFUSED);
  expect(await open(points(`${other}/a.csv`), true)).toMatch(REFUSED);
  expect(heard).toEqual([]);
});

test("a redirect is followed only within the page's origin", async () => {
  await limitTo('self');
  expect(await open(points('/a.csv?to=/b.csv'))).toBe('');
  for (const given of [
    points(`/a.csv?to=${other}/b.csv`),
    points(`/a.csv?to=${encodeURIComponent(`/b.csv?to=${other}/c.csv`)}`),
    tiles({ url: `/t?to=${other}/${PATTERN}` }),
  ])
    expect(await open(given)).toMatch(REDIRECTED);
  expect(heard).toEqual([]);
});

test('listed origins and folders work, and a second tag only narrows them', async () => {
  await limitTo(`/open ${other}`);
  expect(await open(points('/open/a.csv'))).toBe('');
  expect(await open(tiles({ url: `${other}/${PATTERN}` }))).toBe('');
  const widths = await tab.page.$$eval('pf-app >>> pf-tiles >>> img', (all) =>
    all.map((img) => img.naturalWidth),
  );
  expect(new Set(widths)).toEqual(new Set([1]));
  for (const src of ['/a.csv', '/opening.csv', '/open/../a.csv', '/open/..%2Fa.csv'])
    expect(await open(points(src))).toMatch(REFUSED);
  for (const src of ['/open/a.csv?to=/a.csv', `${other}/a.csv?to=${own}/a.csv`])
    expect(await open(points(src))).toMatch(REDIRECTED);
  await limitTo('self');
  for (const src of ['/b.csv', `${other}/b.csv`]) expect(await open(points(src))).toMatch(REFUSED);
});

test('a saved page keeps the limit', async () => {
  await limitTo('/open/');
  expect(await open(points('/open/a.csv'))).toBe('');
  const saved = await tab.page.$eval('pf-app', async (app) =>
    (await app.export('html')).slice(0, 1000).text(),
  );
  expect(saved).toContain(`<meta name="pixelfold-origins" content="${own}/open/">`);
});
