import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useHarness } from '../support/page.js';

const tab = useHarness('none');
const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8');
const { state, ...withoutState } = JSON.parse(fixture('app-v1.json'));
const ADDRESS = fixture('address-v1.txt').trim();

async function show(html, properties = {}) {
  // Views that are off screen do not draw.
  await tab.page.setViewport({ width: 1100, height: 2000 });
  return tab.call(
    async (html, properties) => {
      document.body.innerHTML = html;
      globalThis.app = Object.assign(document.querySelector('pf-app'), properties);
      await app.rendered;
      const { dots, kinds, pairs, list, sums, places } = app.views;
      return {
        state: app.state,
        views: Object.values(app.views).map(({ localName }) => localName),
        layers: [...dots.children].map(({ localName, hidden }) => [localName, hidden]),
        xRange: dots.view.xRange,
        since: app.params.since.value.toISOString(),
        plots: [kinds.plots.length, pairs.plots.flat().length],
        rows: [list.rowCount, sums.rowCount, places.rowCount],
      };
    },
    html,
    properties,
  );
}

const SHOWN = {
  state,
  views: 'controls player plot plot facets matrix table table table'.split(' ').map((name) => `pf-${name}`),
  layers: [
    ['pf-points', false],
    ['pf-rule', false],
    ['pf-lines', true],
  ],
  xRange: [1, 9.5],
  since: '2001-02-03T00:00:00.000Z',
  plots: [2, 4],
  rows: [4, 1, 14],
};

test('a document of version 1 opens whole, with its view state', async () => {
  expect(await show('<pf-app src="/tests/fixtures/app-v1.json"></pf-app>')).toEqual(SHOWN);
});

test('an address that version 0.1.0 wrote shows the same, and is what is written', async () => {
  const places = { src: '/tests/fixtures/tiles-v1/places.arrow' };
  const properties = { document: { ...withoutState, sources: { ...withoutState.sources, places } } };
  await tab.call((hash) => history.replaceState(null, '', hash), ADDRESS);
  expect(await show('<pf-app url-state="app"></pf-app>', properties)).toEqual(SHOWN);

  await tab.open('tests/support/harness.html');
  await show('<pf-app url-state="app"></pf-app>', properties);
  await tab.call((state) => void (app.state = state), state);
  await expect.poll(() => tab.call(() => location.hash), { timeout: 30_000 }).toBe(ADDRESS);
});
