// The elements and the CPU backend in Safari's engine.
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, inject, test, vi } from 'vitest';
import { pixelsOf, settled } from '../support/gestures.js';
import { launchWebKit } from './driver.js';

let webkit;
/** As much of Puppeteer's page as gestures.js needs. */
const page = {
  evaluate: (action) => webkit.call(action),
  $eval: (selector, action, ...args) =>
    webkit.call(
      `(selector, ...args) => (${action})(document.querySelector(selector), ...args)`,
      selector,
      ...args,
    ),
};

beforeAll(async () => void (webkit = await launchWebKit()));
const takeProblems = () => webkit.call(() => globalThis.problems.splice(0));
afterEach(async () => expect(await takeProblems()).toEqual([]));
afterAll(() => webkit?.close());

const PATIENT = { timeout: 30_000 };

async function open(path) {
  await webkit.open(`${inject('origin')}/${path}`);
  // The driver does not wait for modules.
  await vi.waitUntil(() => webkit.call(() => document.readyState === 'complete'), PATIENT);
  // WebDriver can run nothing before a page's own scripts, so uncaught errors count from here on.
  await webkit.call(() => {
    globalThis.problems = [];
    addEventListener('error', ({ message }) => globalThis.problems.push(message));
    addEventListener('unhandledrejection', ({ reason }) => globalThis.problems.push(String(reason)));
  });
}

test('every reference case passes on the CPU backend, in the benchmark page', async () => {
  const folder = new URL('../reference/', import.meta.url);
  const total = readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .flatMap((name) => JSON.parse(readFileSync(new URL(name, folder), 'utf8')).cases).length;
  await open('benchmark.html');
  await page.$eval('#check', (button) => button.click());
  await expect.poll(() => page.$eval('#check', ({ disabled }) => disabled), PATIENT).toBe(false);
  expect((await page.$eval('#reference pre', ({ textContent }) => textContent)).split('\n')).toEqual([
    expect.stringContaining(`${total} of ${total} reference cases passed on the CPU`),
    expect.stringMatching(/^Browser: .*Version\/.*Safari/),
    expect.stringMatching(/^Adapter: none/),
  ]);
});

describe('linked plots', () => {
  beforeAll(() => open('tests/support/harness.html'));

  async function show() {
    await webkit.mouse([750, 200]);
    await webkit.call(() => {
      document.body.innerHTML = `<pf-link>
        <pf-plot tool="box" x-range="0 10" y-range="0 10" style="width: 600px; height: 360px">
          <pf-points x="x" y="y" cmap="red, blue" how="linear" spread="3"></pf-points></pf-plot>
        <pf-plot style="width: 600px; height: 200px"><pf-histogram x="v" bins="2" range="0 10"></pf-histogram></pf-plot>
      </pf-link>`;
      const data = { x: [2, 2, 8], y: [2, 2, 6], v: [1, 7, 9], name: ['a', 'b', '<i>c</i>'] };
      document.querySelector('pf-link').data = data;
    });
    await settled(page);
  }
  const placesOf = (...points) => pixelsOf(page, 'pf-plot', points);

  test('each row is drawn where the axes say, in the colour of its count', async () => {
    await show();
    const places = await placesOf([2, 2], [8, 6], [5, 5]);
    await expect
      .poll(async () => places.map(await webkit.pixels()), PATIENT)
      .toEqual([
        [0, 0, 255],
        [255, 0, 0],
        [255, 255, 255],
      ]);
  });

  test('hover shows the row under the pointer', async () => {
    await show();
    await webkit.mouse(...(await placesOf([7, 6], [8, 6])));
    const shown = () =>
      page.$eval('pf-plot', ({ shadowRoot }) =>
        [...shadowRoot.querySelectorAll('.tooltip dd')].map(({ textContent }) => textContent.trim()),
      );
    await expect.poll(shown, PATIENT).toEqual(expect.arrayContaining(['8', '6', '9', '<i>c</i>']));
  });

  test('the wheel zooms about the pointer, and the picture follows', async () => {
    await show();
    const [place] = await placesOf([8, 6]);
    await webkit.mouse(place, 'wheel up', 'wheel up');
    await expect
      .poll(() => page.$eval('pf-plot', ({ view }) => view.xRange[0]), PATIENT)
      .toBeGreaterThan(0.3);
    await settled(page);
    const [moved] = await placesOf([8, 6]);
    expect(Math.hypot(moved[0] - place[0], moved[1] - place[1])).toBeLessThan(2);
    await expect.poll(async () => (await webkit.pixels())(moved)[1], PATIENT).toBe(0);
  });

  test('a dragged box filters the other plot', async () => {
    await show();
    const bars = () => page.$eval('pf-histogram', ({ bars }) => bars.map(({ value }) => value));
    expect(await bars()).toEqual([1, 2]);
    const [from, ...rest] = await placesOf([6, 4], [7, 5], [9, 8]);
    await webkit.mouse(from, 'down', ...rest, 'up');
    await expect.poll(bars, PATIENT).toEqual([0, 1]);
  });
});

test('a Parquet file of three million rows is loaded and counted', async () => {
  await open('tests/support/harness.html');
  const total = await webkit.call(async () => {
    document.body.innerHTML =
      '<pf-plot><pf-points src="/data/flights-3m.parquet" x="distance" y="delay" hover="off"></pf-points></pf-plot>';
    const plot = document.querySelector('pf-plot');
    await plot.rendered;
    const table = await pf.loadTable('/data/flights-3m.parquet');
    const steps = [pf.points({ x: 'distance', y: 'distance' })];
    const { data } = await (await plot.engine).run(table, steps, { width: 8, height: 8 });
    return [data.reduce((sum, count) => sum + count), plot.view.xRange[1] > 4000];
  });
  expect(total).toEqual([3_000_000, true]);
});

test.each(['zipcodes', 'counties', 'raster', 'wind', 'shapes', 'gill-matsuno', 'dashboard'])(
  'the gallery’s %s page draws, with no error',
  async (name) => {
    await open(`${name}.html`);
    const hasRows = (plot) =>
      !!plot?.view &&
      [...plot.children].every((layer) => layer.matches(':defined') && (!layer.usesRows || layer.hasRows));
    await expect.poll(() => page.$eval('pf-plot', hasRows), PATIENT).toBe(true);
    const { box, alerts } = await page.$eval('pf-plot', async (plot) => {
      document.querySelector('pf-player')?.pause();
      plot.scrollIntoView({ block: 'center' });
      await plot.rendered;
      const alerts = [...document.querySelectorAll('*')]
        .flatMap(({ shadowRoot }) => [...(shadowRoot?.querySelectorAll('[role=alert]') ?? [])])
        .map(({ textContent }) => textContent.trim());
      const box = plot.shadowRoot.querySelector('.frame').getBoundingClientRect().toJSON();
      return { box, alerts: alerts.filter(Boolean) };
    });
    const countColors = async () => {
      const [at, colors] = [await webkit.pixels(), new Set()];
      for (let y = Math.ceil(box.top); y < box.bottom; y += 2)
        for (let x = Math.ceil(box.left); x < box.right; x += 2) colors.add(String(at([x, y])));
      return colors.size;
    };
    expect(alerts).toEqual([]);
    await expect.poll(countColors, PATIENT).toBeGreaterThan(8);
  },
);

test('an uncaught error would be noticed', async () => {
  await open('tests/support/harness.html');
  await webkit.call(() => {
    document.head.append(
      Object.assign(document.createElement('script'), { text: 'throw new Error("on purpose")' }),
    );
  });
  await expect.poll(takeProblems, PATIENT).toEqual([expect.stringContaining('on purpose')]);
});
