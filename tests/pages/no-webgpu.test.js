// Chromium as it starts with no flags for WebGPU.
import { expect, test } from 'vitest';
import pages from '../../demos/lib/pages.json';
import { useTab } from '../support/page.js';
import { framePixels } from '../support/plot.js';
import { expectToWorkUnderStrictPolicy } from '../support/strict.js';

const tab = useTab('none');
/** Two need WebGPU, and the plots of the third are in a shadow root and have tests of their own. */
const OTHERS = ['gill-matsuno', 'network', 'app'];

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
    if (name !== 'multiples') expect((await framePixels(tab.page)).colors).toBeGreaterThan(4);
  },
);

test.each([
  ['gill-matsuno.html', '[role=status]:not(:empty)'],
  ['network.html?nodes=1000', 'pf-plot >>> [role=alert]'],
])('%s says that it needs WebGPU', async (page, selector) => {
  await tab.open(page);
  const status = await tab.page.waitForSelector(selector, { visible: true });
  expect(await status.evaluate(({ textContent }) => textContent)).toContain('needs WebGPU');
});

test('the elements work under a strict Content-Security-Policy', () =>
  expectToWorkUnderStrictPolicy(tab, 'cpu'));
