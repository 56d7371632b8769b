import Ajv from 'ajv';
import { decode } from 'fast-png';
import { mkdtempSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { DATA, root } from '../../scripts/bundle.js';
import { serve } from '../../scripts/serve.js';
import { settled } from '../support/gestures.js';
import { useTab } from '../support/page.js';
import { framePixels, hoverAt, screenPoint } from '../support/plot.js';
import { createProject, npx, run, write } from './project.js';

const [project, tab] = [inject('project'), useTab()];
const distIn = (folder) => join(folder, 'node_modules', 'pixelfold', 'dist');

const RANGES = 'x-range="-160 -155" y-range="18 23"';
const PLOT = `<pf-plot ${RANGES}><pf-points src="/data/zipcodes.csv" x="longitude" y="latitude" spread="3"></pf-points></pf-plot>`;
const pageWith = (body) => `<!doctype html><link rel="icon" href="data:,">${body}`;

async function visit(folder, path = '') {
  const server = await serve([
    ['/data/', DATA],
    ['/', folder],
  ]);
  onTestFinished(server.close);
  await tab.page.goto(`${server.url}/${path}`);
  await tab.page.waitForSelector('pf-plot:defined');
  await settled(tab.page);
}

/** Of Hawaii's zip codes, from a file that is large enough to be read in a worker. */
async function expectPlotWithHover() {
  expect((await framePixels(tab.page)).colors).toBeGreaterThan(2);
  expect(await hoverAt(tab.page, ...(await screenPoint(tab.page, -157.02, 21.15)))).toMatchObject({
    state: 'HI',
  });
}

async function expectToWorkIn(folder) {
  await npx(
    folder,
    'pixelfold',
    'render',
    join(DATA, 'zipcodes.csv'),
    '--x',
    'longitude',
    '--y',
    'latitude',
    '--out',
    'out.png',
  );
  const { width, data } = decode(readFileSync(join(folder, 'out.png')));
  expect([width, data.filter(Boolean).length > 10_000]).toEqual([900, true]);
  await visit(
    write(folder, {
      'plain.html': pageWith(
        `<script type="module" src="node_modules/pixelfold/dist/pixelfold.js"></script>${PLOT}`,
      ),
    }),
    'plain.html',
  );
  await expectPlotWithHover();
}

test('from the tarball, the command draws a PNG and a plain page a plot', () => expectToWorkIn(project));

test('so they do from a git URL', async () =>
  expectToWorkIn(
    await createProject(mkdtempSync(join(dirname(project), 'git-')), [`git+${pathToFileURL(root).href}`]),
  ));

describe('the script', () => {
  test.each(['webgpu', 'cpu'])(
    'works from another origin on %s, with its workers and its parts',
    async (backend) => {
      const library = await serve([['/far/away/', distIn(project)]], 0, {
        'access-control-allow-origin': '*',
      });
      const workers = [];
      const note = (worker) => workers.push(worker);
      tab.page.on('workercreated', note);
      onTestFinished(() => (library.close(), tab.page.off('workercreated', note)));
      const before = backend === 'cpu' ? '<script>delete Navigator.prototype.gpu</script>' : '';
      const body = `${before}<script type="module" src="${library.url}/far/away/pixelfold.js"></script>${PLOT}<pf-table src="/data/airports.csv"></pf-table>`;
      await visit(write(project, { 'far.html': pageWith(body) }), 'far.html');
      await expectPlotWithHover();
      await tab.page.waitForFunction(() => document.querySelector('pf-table').rowCount === 3376);
      expect([
        await tab.page.$eval('pf-plot', async ({ engine }) => (await engine).backend),
        workers.length > Number(backend === 'cpu'),
      ]).toEqual([backend, true]);
    },
  );

  test('a plot of a million points in typed arrays, hovered, loads at most 140 kB gzipped', async () => {
    const loaded = new Set();
    const note = (request) => loaded.add(new URL(request.url()).pathname);
    tab.page.on('request', note);
    onTestFinished(() => tab.page.off('request', note));
    const body = `<pf-plot colorbar><pf-points x="x" y="y" cmap="viridis"></pf-points></pf-plot>
      <script type="module">import './node_modules/pixelfold/dist/pixelfold.js';
      const x = new Float32Array(1e6).map((_, i) => i % 1000);
      document.querySelector('pf-points').data = { x, y: x.map((_, i) => Math.floor(i / 1000)) };</script>`;
    await visit(write(project, { 'small.html': pageWith(body) }), 'small.html');
    expect(await hoverAt(tab.page, ...(await screenPoint(tab.page, 500, 500)))).toHaveProperty('count');
    const sizes = [...loaded]
      .filter((path) => path.endsWith('.js'))
      .map((path) => gzipSync(readFileSync(join(project, path))).length);
    console.log(`The page loaded ${sizes.join(' + ')} bytes.`);
    expect(sizes.reduce((a, b) => a + b)).toBeLessThanOrEqual(140_000);
  });

  test('it finds the rarer elements later, and in shadow roots, and a second copy does no harm', async () => {
    write(project, {
      'copy.js': "import 'pixelfold/elements'",
      'twice.html': pageWith(
        `<script type="module" src="node_modules/pixelfold/dist/pixelfold.js"></script><script type="module" src="out/copy.js"></script>${PLOT}`,
      ),
    });
    await npx(project, 'esbuild', 'copy.js', '--bundle', '--outdir=out');
    await visit(project, 'twice.html');
    await expectPlotWithHover();
    const bars = await tab.page.evaluate(async () => {
      const shadow = document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'open' });
      shadow.innerHTML = '<pf-plot><pf-bars x="k"></pf-bars></pf-plot>';
      shadow.querySelector('pf-bars').data = { k: ['a', 'b', 'a'] };
      await shadow.firstChild.rendered;
      return shadow.querySelector('pf-bars').bars.map(({ value }) => value);
    });
    expect(bars).toEqual([2, 1]);
  });
});

describe('with no configuration', () => {
  test.each(['elements', 'auto'])('Vite builds an app of pixelfold/%s', async (entry) => {
    const app = write(join(project, entry), {
      'index.html': pageWith(`<script type="module" src="main.js"></script>${PLOT}`),
      'main.js': `import 'pixelfold/${entry}';`,
    });
    await npx(app, 'vite', 'build');
    await visit(join(app, 'dist'));
    await expectPlotWithHover();
  });

  test('esbuild bundles one', async () => {
    write(project, {
      'whole.js': "import 'pixelfold/elements'; export * from 'pixelfold';",
      'whole.html': pageWith(`<script src="out/whole.js"></script>${PLOT}`),
    });
    await npx(project, 'esbuild', 'whole.js', '--bundle', '--outdir=out');
    await visit(project, 'whole.html');
    await expectPlotWithHover();
  });

  test('a React app has typed props and events', async () => {
    const app = write(join(project, 'react'), {
      'index.html': pageWith('<div id="root"></div><script type="module" src="main.jsx"></script>'),
      'main.jsx': `import { createRoot } from 'react-dom/client'; import { StrictMode } from 'react'; import { Zips } from './zips.tsx';
        createRoot(document.getElementById('root')).render(<StrictMode><Zips /></StrictMode>);`,
      'zips.tsx': `import { useState } from 'react';
        import { count, type Selection } from 'pixelfold';
        import { Link, Plot, Points } from 'pixelfold/react';
        export function Zips() {
          const [state, setState] = useState('');
          const [selection, setSelection] = useState<Selection | null>(null);
          return <Link src="/data/zipcodes.csv" selection={selection} onSelection={(event) => setSelection(event.detail.selection)}>
            <Plot xRange={[-160, -155]} yRange={[18, 23]} colorbar onHover={({ detail }) => setState(String(detail?.row.state))}>
              <Points x="longitude" y="latitude" agg={count()} spread={3} />
            </Plot>
            <button onClick={() => setSelection({ values: { state: ['HI'] } })}>Hawaii</button><output>{state}</output>
          </Link>;
        }
        // @ts-expect-error
        export const wrong = () => <Points how="logarithmic" />;`,
    });
    await npx(
      app,
      'tsc',
      'zips.tsx',
      '--noEmit',
      '--strict',
      '--jsx',
      'react-jsx',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      '--skipLibCheck',
    );
    await npx(app, 'vite', 'build');
    await visit(join(app, 'dist'));
    await expectPlotWithHover();
    await tab.page.waitForFunction(() => document.querySelector('output').textContent === 'HI');
    await tab.page.click('button');
    expect(await tab.page.$eval('pf-link', async (link) => (await link.selectedRows()).numRows)).toBe(143);
  });
});

test('every entry point imports on a server, where React renders the tags', async () => {
  const script = `import 'pixelfold'; import 'pixelfold/elements'; import 'pixelfold/auto';
    import { Plot } from 'pixelfold/react'; import { createElement } from 'react'; import { renderToString } from 'react-dom/server';
    console.log(renderToString(createElement(Plot, { title: 'A' })));`;
  expect(await run(process.execPath, ['--input-type=module', '-e', script], project)).toContain(
    '<pf-plot title="A"',
  );
});

test('its own declarations compile, with library checks on', async () => {
  write(project, {
    'all.ts': ['', '/elements', '/auto', '/react']
      .map((entry, i) => `export * as part${i} from 'pixelfold${entry}';`)
      .join('\n'),
  });
  const output = await npx(
    project,
    'tsc',
    'all.ts',
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
  ).catch(({ message }) => message);
  expect(output.split('\n').filter((line) => /^(all\.ts|node_modules\/pixelfold\/)/.test(line))).toEqual([]);
});

test('publint and are-the-types-wrong find nothing', async () => {
  expect(await npx(root, 'publint', 'run', inject('tarball'), '--strict')).toContain('All good!');
  expect(await npx(root, 'attw', inject('tarball'), '--no-color')).not.toMatch(/💀|❌|🥴/);
});

test('the manifest is valid, and has the attributes that each element observes', async () => {
  const manifest = JSON.parse(readFileSync(join(distIn(project), 'custom-elements.json')));
  const ajv = new Ajv({ strict: false });
  expect([
    ajv.validate(createRequire(import.meta.url)('custom-elements-manifest/schema.json'), manifest),
    ajv.errors,
  ]).toEqual([true, null]);
  const { declarations } = manifest.modules[0];
  await visit(
    write(project, {
      'all.html': pageWith(
        `<script type="module" src="node_modules/pixelfold/dist/pixelfold.js"></script><pf-app></pf-app>${PLOT}`,
      ),
    }),
    'all.html',
  );
  await tab.page.waitForSelector('pf-app:defined');
  for (const { tagName, attributes } of declarations) {
    const observed = await tab.page.evaluate((tag) => customElements.get(tag).observedAttributes, tagName);
    expect(attributes.map(({ name }) => name).sort()).toEqual(
      observed.filter((name) => name !== 'hidden' && name !== 'title').sort(),
    );
  }
  expect(declarations.length).toBeGreaterThan(30);
});
