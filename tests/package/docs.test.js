// Runs every snippet of the docs against the installed package.
import { DuckDBInstance } from '@duckdb/node-api';
import Ajv from 'ajv/dist/2020.js';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { parse } from 'yaml';
import { build } from 'esbuild';
import { DATA, root } from '../../scripts/bundle.js';
import { readCatalog } from '../../scripts/describe/catalog.js';
import { docsFor } from '../../scripts/describe/option-tables.js';
import { serve } from '../../scripts/serve.js';
import { useTab } from '../support/page.js';
import { npx, run, write } from './project.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(root, page), 'utf8');
const SNIPPETS = PAGES.flatMap((page) =>
  [...textOf(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    place: `${page}:${textOf(page).slice(0, index).split('\n').length}`,
  })),
);
const snippetsIn = (language) => SNIPPETS.filter((snippet) => snippet.language === language);

const [folder, tab] = [join(inject('project'), 'docs'), useTab()];
const dist = join(inject('project'), 'node_modules', 'pixelfold', 'dist');
const server = await serve([
  ['/', folder],
  ['/', dist],
  ['/', DATA],
]);
afterAll(server.close);
const validate = new Ajv({ strict: false }).compile(JSON.parse(readFileSync(join(dist, 'app.schema.json'))));

// The files that the snippets name, some cut short.
beforeAll(async () => {
  const square = {
    type: 'Polygon',
    coordinates: [
      [
        [-100, 30],
        [-90, 30],
        [-90, 40],
        [-100, 30],
      ],
    ],
  };
  write(folder, {
    'app.yaml': snippetsIn('yaml')[0].code,
    'steps.json': '[{ "op": "points", "x": "date", "y": "delay" }, { "op": "shade" }]',
    'counties.geojson': JSON.stringify({
      type: 'FeatureCollection',
      features: [{ type: 'Feature', geometry: square, properties: { rate: 1 } }],
    }),
    'routes.csv': 'origin,destination,flights\nORD,ATL,5\nORD,DFW,2\n',
  });
  cpSync(join(DATA, 'zipcodes.csv'), join(folder, 'zipcodes.csv'));
  cpSync(join(root, 'tests/fixtures/grids/hdf5.nc'), join(folder, 'ocean.nc'));
  cpSync(join(DATA, 'ffox.png'), join(folder, 'photo.png'));
  const duckdb = await (await DuckDBInstance.create()).connect();
  const flights = `FROM '${join(DATA, 'flights-3m.parquet')}' USING SAMPLE 5000 (reservoir, 1)`;
  for (const [name, query] of [
    ...['flights-3m.parquet', 'flights.parquet', 'flights.csv'].map((file) => [file, flights]),
    [
      'trips.parquet',
      'SELECT -74 + i / 1e3 AS lon, 40.7 + sin(i) / 9 AS lat, i AS fare, i % 2 AS vendor FROM range(99) AS t(i)',
    ],
    ['places.parquet', 'SELECT -74.0 AS lon, 40.7 AS lat'],
    ['heart.csv', 'SELECT i AS time, sin(i) AS Fp1, cos(i) AS Fp2, i % 2 AS ECG FROM range(99) AS t(i)'],
  ])
    await duckdb.run(`COPY (${query}) TO '${join(folder, name)}'`);
  const pyramid =
    'pyramid trips.parquet --x lon --y lat --y-scale mercator --agg mean(fare) --agg by(vendor) --out trips';
  execFileSync(process.execPath, [join(dist, 'cli.js'), ...pyramid.split(' ')], { cwd: folder });
});

/** Opens a page, and resolves to its errors once all in it is drawn. */
async function errorsOf(body) {
  write(folder, { 'page.html': `<!doctype html><link rel="icon" href="data:,">${body}` });
  await tab.page.goto(`${server.url}/page.html`);
  await tab.page.waitForFunction(() => globalThis.outcome !== undefined);
  return tab.page.evaluate(async () => {
    const all = [...document.querySelectorAll('*')].filter(({ localName }) => localName.startsWith('pf-'));
    const settled = await Promise.allSettled([globalThis.outcome, ...all.map(({ rendered }) => rendered)]);
    const undrawn = all
      .filter((each) => each.localName === 'pf-plot' && !each.closest('pf-facets') && !each.view)
      .map(() => 'A plot is empty.');
    return [
      ...settled.flatMap(({ reason }) => reason?.message ?? []),
      ...all.flatMap(({ error }) => error?.message ?? []),
      ...undrawn,
    ];
  });
}

test.each(snippetsIn('html'))('$place draws', async ({ code }) => {
  // A layer alone is shown in a plot, and a player alone beside the layer that it names.
  const around = /<pf-(plot|app)/.test(code)
    ? code
    : code.includes('<pf-player')
      ? `${code}<pf-plot><pf-points id="zips" src="zipcodes.csv" x="longitude" y="latitude"></pf-points></pf-plot>`
      : `<pf-plot>${code}</pf-plot>`;
  const local = around.replace(/https:\/\/tiles\.example\.org\/[^"]*/, '/7zip.png?{z}/{x}/{y}');
  expect(
    await errorsOf(
      `${local}<script type="module">import { loadElements } from './pixelfold.js'; await loadElements(); globalThis.outcome = null;</script>`,
    ),
  ).toEqual([]);
});

/** What the snippets take for granted. */
async function context(pf) {
  await pf.loadElements();
  const column = (make) => Array.from({ length: 200 }, (_, i) => make(i));
  const table = {
    x: column((i) => i),
    y: column((i) => i % 7),
    time: column((i) => i),
    level: column(Math.sin),
    longitude: column((i) => i),
    latitude: column((i) => i % 80),
    station: column(() => 'north'),
    party: column((i) => (i % 2 ? 'red' : 'blue')),
  };
  const graph = {
    nodes: [
      { id: 0, team: 'a' },
      { id: 1, team: 'b' },
    ],
    edges: [{ source: 0, target: 1, weight: 2 }],
  };
  const [link, plot, layer] = ['pf-link', 'pf-plot', 'pf-points'].map((tag) => document.querySelector(tag));
  const rows = { time: [new Date(0)], level: [1] };
  layer.data = { x: [new Date('2001-04-03'), new Date(0)], y: [185, 0] };
  const grid = { kind: 'grid', width: 2, height: 2, data: [0, 60, 120, 30], xRange: [0, 1], yRange: [0, 1] };
  Object.assign(globalThis, pf, grid, graph, {
    ...{ table, graph, grid, link, plot, layer, x: 'x', y: 'y', view: { width: 30, height: 20 } },
    ...{
      engine: await plot.engine,
      flights: await pf.loadTable('flights.parquet'),
      signal: undefined,
      onProgress: undefined,
    },
    ...{
      contours: Object.assign((...given) => pf.contours(...given), { data: undefined }),
      vectors: {},
      firstRows: rows,
      moreRows: rows,
      otherRows: rows,
    },
    ...{
      source: 'zipcodes.csv',
      fileOptions: {},
      countries: { Europe: ['Spain'] },
      frame: pf.param.integer(0),
      frames: [1, 2],
    },
  });
}

const STAGE =
  '<pf-controls></pf-controls><pf-link><pf-plot><pf-points x="x" y="y"></pf-points></pf-plot></pf-link>';
const forNode = ({ code }) => code.includes('@duckdb/node-api');

/** tests/pages/viewers.test.js runs these, each in its library. */
const forViewer = ({ code }) => /^\/\/ (MapLibre|Leaflet|OpenLayers)\n/.test(code);
const FOR_PAGES = snippetsIn('js').filter((each) => !forNode(each) && !forViewer(each));

test.each(FOR_PAGES)('$place runs', async ({ code }) => {
  const mesh = "globalThis.source = new Blob(['E3T 1 1 2 3 1\\nND 1 0 0 0\\nND 2 1 0 0\\nND 3 0 1 0']);";
  // Steps that are only built are run too, and a line that is said to throw must.
  const runsSteps = code.includes('const steps') && !/engine\.run|renderTiles/.test(code);
  const whole =
    `${code.includes('loadMesh') ? mesh : ''}${code}${runsSteps ? 'await engine.run(table, steps, view);' : ''}`
      .replace(
        /^(.*); \/\/ throws: (.*)$/m,
        (_, line, message) =>
          `try { ${line}; throw new Error('It did not throw.'); } catch (error) { if (error.message !== ${JSON.stringify(message)}) throw error; }`,
      )
      .replace("'./pixelfold.js'", "'pixelfold/auto'");
  // The stage is put back, since some snippets give its layer other rows.
  const main = `import * as pf from 'pixelfold/auto';
    globalThis.outcome = (${context})(pf).then(() => import('./snippet.js')).then(() => void (layer.data = table));`;
  write(folder, { 'snippet.js': whole, 'main.js': main });
  await build({
    entryPoints: [join(folder, 'main.js')],
    bundle: true,
    format: 'esm',
    splitting: true,
    outdir: join(folder, 'out'),
  });
  await errorsOf(`${STAGE}<script type="module" src="out/main.js"></script>`);
  expect(
    await tab.page.evaluate(() =>
      globalThis.outcome.then(() => plot.rendered).catch(({ message }) => message),
    ),
  ).toBeUndefined();
});

test.each(snippetsIn('js').filter(forNode))('$place runs in Node', async ({ code }) => {
  write(folder, { 'node.js': `${code}console.log(source.columns.length);` });
  expect(await run(process.execPath, ['node.js'], folder)).toBe('5\n');
});

test.each(snippetsIn('jsx'))('$place renders', async ({ code }) => {
  const main = `import { createRoot } from 'react-dom/client'; import { flushSync } from 'react-dom'; import { Zips } from './snippet.jsx';
    flushSync(() => createRoot(document.querySelector('div')).render(<Zips />)); globalThis.outcome = document.querySelector('pf-plot').rendered;`;
  write(folder, { 'snippet.jsx': code, 'react.jsx': main });
  await build({
    entryPoints: [join(folder, 'react.jsx')],
    bundle: true,
    jsx: 'automatic',
    outdir: join(folder, 'out'),
  });
  expect(await errorsOf('<div></div><script src="out/react.js"></script>')).toEqual([]);
});

test.each(snippetsIn('sh').flatMap(({ code }) => code.match(/^pixelfold .*/gm) ?? []))('%s', async (line) => {
  const args = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
  const output = await npx(folder, ...args);
  expect(args.includes('--out') ? existsSync(join(folder, args.at(-1))) : output.includes('delay')).toBe(
    true,
  );
});

describe('the JSON Schema', () => {
  const withLayer = (layer) => ({ version: 1, views: { a: { layers: [{ type: 'points', ...layer }] } } });

  test.each([
    ...snippetsIn('yaml').map(({ code }) => parse(code)),
    ...snippetsIn('json')
      .filter(({ code }) => code.includes('"ranges"'))
      .map(({ code }) => ({ version: 1, state: JSON.parse(code) })),
    parse(textOf('demos/app.yaml')),
    withLayer({
      agg: { type: 'by', column: { param: 'a' }, reduction: { type: 'mean', column: 'v' } },
      filter: { not: { and: [{ rows: [1] }] } },
    }),
  ])('takes document %#', (document) => expect([validate(document), validate.errors]).toEqual([true, null]));

  test.each([
    {},
    { version: 2 },
    withLayer({ how: 'lin' }),
    withLayer({ alpha: 300 }),
    withLayer({ bins: 3 }),
    withLayer({ agg: { type: 'mean' } }),
    withLayer({ steps: [{ op: 'rolling', window: 3 }] }),
  ])('refuses %j', (document) => expect(validate(document)).toBe(false));

  test('takes the steps of every reference case', () => {
    const folder = join(root, 'tests', 'reference');
    const cases = readdirSync(folder)
      .filter((name) => name.endsWith('.json'))
      .flatMap((name) => JSON.parse(readFileSync(join(folder, name))).cases ?? []);
    const pipelines = cases.filter((each) => each.steps && !each.error).map(({ steps }) => steps);
    expect(pipelines.length).toBeGreaterThan(100);
    expect(
      pipelines.filter((steps) => !validate({ version: 1, pipelines: { a: { input: 'b', steps } } })),
    ).toEqual([]);
  });
});

test('every option is in a table, and the tables are what `npm run docs` writes', async () => {
  const { pages, missing } = await docsFor(await readCatalog());
  expect(missing).toEqual([]);
  for (const [path, text] of pages) expect(readFileSync(path, 'utf8'), path).toBe(text);
});

test('every link between pages leads somewhere', () => {
  const anchorsIn = (text) =>
    (text.match(/^#+ .*/gm) ?? []).map((heading) =>
      heading
        .replace(/^#+ |[^\w -]/g, '')
        .toLowerCase()
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(root, target)) && (!anchor || anchorsIn(textOf(target)).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
