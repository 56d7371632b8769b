import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { root } from '../../scripts/bundle.js';
import { serve } from '../../scripts/serve.js';
import { settled } from '../support/gestures.js';
import { useTab } from '../support/page.js';
import { run } from './project.js';

const [tab, site] = [useTab('none'), join(dirname(inject('project')), 'site')];
const server = await serve([['/some/deep path/', site]]);
afterAll(server.close);

const missed = [];
beforeAll(async () => {
  await run(process.execPath, ['scripts/build-site.js', site], root);
  // Empty tiles are not written.
  tab.page.on(
    'response',
    (response) =>
      response.status() >= 400 && !/tiles\/\d/.test(response.url()) && missed.push(response.url()),
  );
});

test('it has all the data that its pages name, and little else', () => {
  const names = readdirSync(site).filter((name) => /\.(html|ts|yaml)$/.test(name));
  const named = names.flatMap((name) =>
    [...readFileSync(join(site, name), 'utf8').matchAll(/data\/([\w.-]+)/g)].map(([, file]) => file),
  );
  expect(readdirSync(join(site, 'data')).sort()).toEqual([...new Set(named)].sort());
});

test.each([
  ['', ['index.html']],
  ['tiles.html', ['tiles.html']],
  ['counties.html', ['counties.html', 'counties.ts']],
  ['app.html', ['app.yaml', 'app.html', 'app.ts']],
])('/%s works under any path, and shows its source', async (page, files) => {
  await tab.page.goto(`${server.url}/some/deep path/${page}`);
  await tab.page.locator('.source summary').click();
  await tab.page.waitForSelector('.source pre');
  await settled(tab.page);
  expect(await tab.page.$$eval('.source pre', (all) => all.map(({ textContent }) => textContent))).toEqual(
    files.map((name) => readFileSync(join(root, 'demos', name), 'utf8')),
  );
  await tab.page.waitForFunction(() =>
    [...document.images].every(({ complete, loading }) => complete || loading === 'lazy'),
  );
  expect(missed.splice(0)).toEqual([]);
});
