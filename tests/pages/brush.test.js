import { describe, expect, test } from 'vitest';
import { click, drag, pixelsOf, settled } from '../support/gestures.js';
import { useHarness } from '../support/page.js';

const ROWS = 120_000;

const DASHBOARD = `<style>pf-plot, pf-table { width: 340px; height: 260px; float: left }</style>
  <pf-link>
    <pf-plot id="dots" tool="box"><pf-points x="x" y="y"></pf-points></pf-plot>
    <pf-plot id="vs"><pf-histogram x="v" bins="10" range="0 20"></pf-histogram></pf-plot>
    <pf-plot id="xs"><pf-histogram x="x" bins="10" range="0 20" nonzero></pf-histogram></pf-plot>
    <pf-plot id="kinds"><pf-bars x="kind"></pf-bars></pf-plot>
    <pf-plot id="cells"><pf-heatmap x="kind" y="side"></pf-heatmap></pf-plot>
    <pf-table fields="id"></pf-table>
  </pf-link>`;

/** Runs in the page. */
async function show(markup, rows) {
  const random = pf.seeded(3);
  const column = (make) => Array.from({ length: rows }, make);
  document.body.innerHTML = markup;
  Object.assign(globalThis, { $: (selector) => document.querySelector(selector) });
  globalThis.link = $('pf-link');
  link.data = {
    id: column((_, row) => row),
    x: column(() => 20 * random()),
    y: column(() => 20 * random()),
    v: column(() => (random() < 0.05 ? null : 20 * random())),
    kind: column(() => 'aaabbc'[Math.floor(6 * random())]),
    side: column(() => 'lr'[Math.floor(2 * random())]),
  };
  await link.rendered;
}

/** Runs in the page. What the views show, and what a plain loop says that they should. */
function shownAndWanted() {
  const { id, x, v, kind } = link.data;
  const { ranges = {}, values = {} } = link.selection;
  const keeps = (row, except) =>
    Object.entries(ranges).every(([name, [low, high]]) => {
      const value = link.data[name][row];
      return name === except || (value !== null && value >= low && value <= high);
    }) &&
    Object.entries(values).every(([name, some]) => name === except || some.includes(link.data[name][row]));
  const counts = (length, binOf, except) =>
    id.reduce(
      (all, row) => (keeps(row, except) && binOf(row) >= 0 && all[binOf(row)]++, all),
      Array(length).fill(0),
    );
  const barsOf = (selector) => $(selector).bars.map(({ value }) => value);
  const cells = [...$('pf-table').shadowRoot.querySelectorAll('td')].slice(0, 3);
  const rows = id.filter((row) => keeps(row));
  return [
    [
      barsOf('#vs > *'),
      barsOf('#xs > *'),
      barsOf('pf-bars'),
      $('pf-table').rowCount,
      cells.map((cell) => Number(cell.textContent)),
    ],
    [
      counts(10, (row) => (v[row] === null ? -1 : v[row] >> 1), 'v'),
      counts(10, (row) => x[row] >> 1),
      counts(3, (row) => 'abc'.indexOf(kind[row]), 'kind'),
      rows.length,
      rows.slice(0, 3),
    ],
  ];
}

describe.each(['software', 'none'])('a link’s brush, with %s as the GPU', (gpu) => {
  const tab = useHarness(gpu);
  const stats = () => tab.call(async () => (await $('pf-plot').engine).stats());

  /** The pointer itself must have begun the preparation. The test's own call only waits for its end. */
  async function enter(selector) {
    const before = (await stats()).brush?.bytes ?? 0;
    await tab.page.mouse.move(...(await pixelsOf(tab.page, selector, [[null, null]]))[0]);
    await tab.page.waitForFunction(
      async (before) => (await $('pf-plot').engine).stats().brush?.bytes > before,
      {},
      before,
    );
    await tab.call((selector) => link.prepareBrush($(selector).selectable), selector);
  }

  /** A scan by the backend would have tested the rows against the filter. */
  async function expectNoScan(gesture) {
    const before = await stats();
    await gesture();
    const after = await stats();
    expect(after.steps.filter).toBe(before.steps.filter);
    expect(after.steps.points).toBeGreaterThan(before.steps.points);
    expect(after.brush.answers).toBeGreaterThan(before.brush.answers);
    const [shown, wanted] = await tab.call(shownAndWanted);
    expect(shown).toEqual(wanted);
  }

  test('a range, a category and a box are answered without a scan once the pointer has entered', async () => {
    await tab.call(show, DASHBOARD, ROWS);
    await enter('#vs');
    await expectNoScan(() =>
      drag(tab.page, '#vs', [
        [3, null],
        [9, null],
        [15, null],
      ]),
    );
    expect((await stats()).brush.lookups).toBeGreaterThan(0);
    await enter('#kinds');
    await expectNoScan(() => click(tab.page, '#kinds', [1, null]));
    // Hover would scan for the row under the pointer.
    await tab.call(() => ($('pf-points').hover = false));
    await enter('#dots');
    await expectNoScan(() =>
      drag(tab.page, '#dots', [
        [2, 3],
        [9, 15],
        [13, 11],
      ]),
    );
  });

  test('a program’s first selection prepares its column, and all is freed with the table', async () => {
    await tab.page.mouse.move(1090, 790);
    await tab.call(show, DASHBOARD, ROWS);
    const select = (y) => tab.call((y) => link.select({ ranges: { y } }), y).then(() => settled(tab.page));
    await select([2, 5]);
    await tab.call(() => link.prepareBrush());
    await expectNoScan(() => select([3, 11]));
    await tab.call(() => link.remove());
    await tab.call(() => (document.body.innerHTML = '<pf-plot></pf-plot>'));
    await tab.page.waitForFunction(async () => (await $('pf-plot').engine).stats().brush.bytes === 0);
  });
});
