// A plot of more categories than there is room for layers of.
import { expect, test } from 'vitest';
import { settled } from '../support/gestures.js';
import { useHarness } from '../support/page.js';
import { framePixels, hoverAt, screenPoint, textsOf } from '../support/plot.js';
import { showIn } from '../support/show.js';

const tab = useHarness();

// Twelve rows of each cluster, along a spiral. One row each of the first two lies apart, at the same place.
const ids = Array.from({ length: 60_000 }, (_, row) => row % 5000);
const along = (wave) => ids.map((id, row) => Math.sqrt(id / 5000) * wave(2.4 * id) + wave(row) / 100);
const ROWS = {
  x: [...along(Math.cos), 0.95, 0.95],
  y: [...along(Math.sin), 0.95, 0.95],
  cluster: [...ids, 0, 1].map((id) => `c${id}`),
};

const valueApart = () => tab.call(async () => (await plot.inspect({ x: 0.95, y: 0.95 }))?.value);

test.each(['agg="by(cluster)"', 'color="cluster" scale="clusters"'])(
  '%s draws 5,000 of them',
  async (how) => {
    const layer = `<pf-points x="x" y="y" ${how}></pf-points>`;
    await showIn(tab, `<pf-link><pf-plot style="height: 500px">${layer}</pf-plot></pf-link>`, ROWS);
    expect((await framePixels(tab.page)).colors).toBeGreaterThan(1000);
    expect((await textsOf(tab.page, '.legend li')).at(-1)).toBe('and 4800 more');
    const tooltip = await hoverAt(tab.page, ...(await screenPoint(tab.page, 0.95, 0.95)));
    expect(tooltip).toMatchObject({ 'count, c0': '1', 'count, c1': '1' });
    expect(await valueApart()).toEqual({ c0: 1, c1: 1 });

    await tab.call(() => document.querySelector('pf-link').select({ values: { cluster: ['c1', 'c7'] } }));
    await settled(tab.page);
    expect(await valueApart()).toEqual({ c1: 1 });
    await tab.call(() => document.querySelector('pf-link').select(null));

    await tab.page.click('pf-plot >>> .legend li:nth-child(2) button');
    await settled(tab.page);
    expect(await valueApart()).toEqual({ c0: 1 });
    expect(await tab.call(async () => (await plot.export('png')).size)).toBeGreaterThan(20_000);
  },
);
