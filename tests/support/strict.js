import { expect } from 'vitest';
import { pixelsOf, settled } from './gestures.js';
import { hoverAt } from './plot.js';

/** Uses a page of many elements whose policy allows no eval and no inline style, and expects no breach of it. */
export async function expectToWorkUnderStrictPolicy(tab, backend) {
  await tab.page.evaluateOnNewDocument(() => {
    globalThis.breaches = [];
    addEventListener(
      'securitypolicyviolation',
      (event) => globalThis.breaches.push(`${event.violatedDirective} ${event.sourceFile}`),
      true,
    );
  });
  await tab.open('tests/support/strict.html');
  await settled(tab.page);
  const { rows, used } = await tab.page.$eval('pf-link', async (link) => {
    link.select({ values: { state: ['HI'] } });
    const rows = (await (await link.exportRows('csv')).text()).trim().split('\n').length - 1;
    link.querySelector('pf-plot').scrollIntoView();
    return {
      rows: [rows, (await link.exportRows('arrow')).size > 0],
      used: (await link.querySelector('pf-plot').engine).backend,
    };
  });
  await settled(tab.page);
  expect((await hoverAt(tab.page, ...(await pixelsOf(tab.page, 'pf-plot', [[-157.8, 21.3]]))[0])).state).toBe(
    'HI',
  );
  expect([rows, used, await tab.page.evaluate(() => globalThis.breaches)]).toEqual([
    [143, true],
    backend,
    [],
  ]);
}
