// What a browser hides from a page about another origin's answers.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { HABITS, listen, serveFile, serveGzipped } from '../support/file-server.js';
import { useHarness } from '../support/page.js';
import { textsOf } from '../support/plot.js';

const tab = useHarness('none');
const PARQUET = readFileSync('tests/fixtures/runs-plain.parquet');

const columnsAt = (url) => tab.call(async (address) => (await pf.streamSource(address)).columns.length, url);

test.each(Object.entries(HABITS))('a file is streamed from another origin that %s', async (_, habit) => {
  const { url } = await serveFile(PARQUET, (_, request) => habit(PARQUET, request));
  expect(await columnsAt(url)).toBeGreaterThan(0);
});

test('and from one that stores it gzipped', async () => {
  expect(await columnsAt((await serveGzipped(PARQUET)).url)).toBeGreaterThan(0);
});

/** Shows some layers, and gives what they asked for and said. */
const show = (layers) =>
  tab.call(async (markup) => {
    document.body.innerHTML = `<pf-plot y-scale="mercator">${markup}</pf-plot>`;
    const plot = document.querySelector('pf-plot');
    const error = await plot.rendered.then(
      () => '',
      ({ message }) => message,
    );
    const tile = plot.firstChild.shadowRoot?.querySelector('img')?.src;
    return { error, tile };
  }, layers);

test('the tiles of a TileJSON are relative to where a redirect led', async () => {
  const origin = await listen(({ url }, response) => {
    response.setHeader('access-control-allow-origin', '*');
    if (url === '/latest') response.writeHead(302, { location: '/v2/tiles.json' }).end();
    else response.end('{"tiles": ["{z}/{x}/{y}.png"], "maxzoom": 0}');
  });
  expect((await show(`<pf-tiles src="${origin}/latest"></pf-tiles>`)).tile).toBe(`${origin}/v2/0/0/0.png`);
});

test('no token shows in the error of a basemap, or in a legend', async () => {
  const { error } = await show('<pf-tiles url="none/{z}/{x}/{y}.png?key=secret"></pf-tiles>');
  expect(error).toMatch(/no tile could be loaded, such as "none[\d/]+\.png"\.$/);
  const { url } = await serveFile(Buffer.from('x,y\n1,2\n3,4\n'));
  const line = (name) =>
    `<pf-lines src="${url}/${name}.csv?key=secret${name}.signed" x="x" y="y"></pf-lines>`;
  expect(await show(line('north') + line('south'))).toMatchObject({ error: '' });
  expect(await textsOf(tab.page, '.legend li')).toEqual(['north', 'south']);
});
