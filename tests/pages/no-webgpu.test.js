// Chromium as it starts with no flags for WebGPU.
import { afterEach, beforeAll, expect, test } from 'vitest';
import { separation } from '../../demos/lib/communities.ts';
import pages from '../../demos/lib/pages.json';
import { useTab } from '../support/page.js';
import { framePixels } from '../support/plot.js';
import { expectToWorkUnderStrictPolicy } from '../support/strict.js';

const tab = useTab('none');
/** The first two are tested below. The plots of the third are in a shadow root, and have tests of their own. */
const OTHERS = ['gill-matsuno', 'network', 'app'];

/** The texts of the page's alerts. */
const errorsShown = async () =>
  (
    await tab.page.$$eval('body >>> [role=alert]', (all) => all.map(({ textContent }) => textContent.trim()))
  ).filter(Boolean);

const warnings = [];
beforeAll(
  () =>
    void tab.page.on('console', (message) => /^pf-/.test(message.text()) && warnings.push(message.text())),
);
afterEach(() => expect(warnings.splice(0)).toEqual([]));

test.each(['index', ...pages.map(({ name }) => name).filter((name) => !OTHERS.includes(name))])(
  '%s draws on the CPU, and hover finds a row',
  async (name) => {
    await tab.page.setViewport({ width: 1100, height: 620 });
    await tab.open(`${name}.html`);
    await (await tab.page.$('#sample'))?.click();
    await tab.page.waitForFunction(() =>
      [...document.querySelector('pf-plot').children].every((layer) => !layer.usesRows || layer.hasRows),
    );
    const { backend, row } = await tab.page.evaluate(async () => {
      const facets = document.querySelector('pf-facets');
      await facets?.rendered;
      const plot = facets?.plots[0] ?? document.querySelector('pf-plot');
      plot.scrollIntoView({ block: 'end' });
      await plot.rendered;
      const along = (range, share) => range[0] + share * (range[1] - range[0]);
      let hit;
      for (let i = 0; i < 400 && !hit; i++)
        hit = await plot.inspect({
          x: along(plot.view.xRange, (i % 20) / 20),
          y: along(plot.view.yRange, (0.5 + Math.floor(i / 20) / 20) % 1),
        });
      return { backend: (await plot.engine).backend, row: Object.keys(hit.row) };
    });
    expect([backend, row.length > 0]).toEqual(['cpu', true]);
    expect(await errorsShown()).toEqual([]);
    if (name !== 'multiples') expect((await framePixels(tab.page)).colors).toBeGreaterThan(4);
  },
);

test('the network lays itself out, and bundles its edges', async () => {
  await tab.open('network.html?nodes=1000');
  await tab.page.waitForFunction(() => document.querySelector('pf-graph').hasRows);
  const nodes = await tab.page.$eval('pf-graph', async (graph) => {
    graph.bundle.value = true;
    await graph.parentElement.rendered;
    const table = await graph.selectedNodes();
    return ['community', 'x', 'y'].map((name) => [...table.getChild(name)]);
  });
  expect(separation(...nodes)).toBeGreaterThan(0.9);
  expect([await errorsShown(), (await framePixels(tab.page)).colors > 20]).toEqual([[], true]);
});

test('the model runs, its fields are drawn, and hover reads them', async () => {
  await tab.open('gill-matsuno.html');
  await tab.page.waitForFunction(() => document.querySelector('pf-contours').data?.value.steps >= 50);
  const { row, status } = await tab.page.evaluate(async () => {
    document.querySelector('pf-player').pause();
    const { row } = await document.querySelector('pf-plot').inspect({ x: 10, y: 0 });
    return { row, status: document.querySelector('[role=status]').textContent };
  });
  expect([row.x, row.y, row.p < -0.3, status, await errorsShown()]).toEqual([10, 0, true, '', []]);
  expect((await framePixels(tab.page)).colors).toBeGreaterThan(4);
});

test('the app shows no error', async () => {
  await tab.open('app.html');
  await tab.page.$eval('pf-app', (app) => app.rendered);
  expect(await errorsShown()).toEqual([]);
});

test('the elements work under a strict Content-Security-Policy', () =>
  expectToWorkUnderStrictPolicy(tab, 'cpu'));
