// Real gestures over tables large enough for a pyramid, judged by what is on screen.
/* global endGesture, engine, realTimeout */
import { describe, expect, test } from 'vitest';
import { useHarness } from '../support/page.js';
import { framePixels, frameBox, rendered, screenPoint } from '../support/plot.js';

const OUTLIER = [1.31, 0.77];

/** A dense square, and one row beside it. Rows are red, and nothing spreads them. */
const showSquare = (tab, rows, attributes = '') =>
  tab.call(
    async (rows, [outlierX, outlierY], attributes) => {
      const random = pf.seeded(1);
      const [x, y] = [new Float32Array(rows), new Float32Array(rows)];
      for (let row = 0; row < rows; row++) [x[row], y[row]] = [random(), random()];
      [x[rows - 4321], y[rows - 4321]] = [outlierX, outlierY];
      document.body.innerHTML = `<pf-plot x-range="-0.5 2" y-range="-0.5 1.5" style="width: 420px; height: 300px">
        <pf-points x="x" y="y" cmap="red" min-alpha="255" spread="none" ${attributes}></pf-points></pf-plot>`;
      const plot = document.querySelector('pf-plot');
      const frames = [];
      Object.assign(globalThis, { plot, frames, engine: await plot.engine });
      plot.firstElementChild.data = { x, y };
      await plot.rendered;
      plot.addEventListener('pf-render', ({ detail }) => frames.push(detail));

      // A screenshot takes longer than a gesture may pause, so its end waits until the test lets it come.
      globalThis.realTimeout ??= setTimeout;
      globalThis.setTimeout = (action, ms, ...rest) => {
        if (ms !== 150 && ms !== 300) return realTimeout(action, ms, ...rest);
        globalThis.endGesture = action;
        return 0;
      };
    },
    rows,
    OUTLIER,
    attributes,
  );

/** Makes one move, and says what its frame cost and whether the outlier shows in it. */
async function frameAfter(tab, move) {
  const before = await tab.call(() => ({ count: frames.length, ...engine.stats().blocks }));
  await move();
  const frame = await tab.call(async ({ count, drawn, folded }) => {
    const isCurrent = () => frames.length > count && `${frames.at(-1).xRange}` === `${plot.view.xRange}`;
    await pf.until(isCurrent);
    const { blocks } = engine.stats();
    return { exact: frames.at(-1).exact, drawn: blocks.drawn - drawn, folded: blocks.folded - folded };
  }, before);
  const [box, [x, y], { at }] = await Promise.all([
    frameBox(tab.page),
    screenPoint(tab.page, ...OUTLIER),
    framePixels(tab.page),
  ]);
  const near = [-3, -2, -1, 0, 1, 2, 3];
  const colors = near.flatMap((dx) =>
    near.map((dy) => at(Math.round(x - box.x) + dx, Math.round(y - box.y) + dy)),
  );
  return { ...frame, showsOutlier: colors.some((color) => `${color}` === '255,0,0') };
}

const wheel = (tab, deltaY) => frameAfter(tab, () => tab.page.mouse.wheel({ deltaY }));
const hasPyramid = (tab) => tab.call(() => pf.until(() => plot.firstElementChild.hasPyramid));

async function rest(tab) {
  await tab.call(() => endGesture());
  await rendered(tab.page);
  return tab.call(() => ({
    exact: frames.at(-1).exact,
    isScreenSize: plot.firstElementChild.shadowRoot.querySelector('canvas').width === plot.view.width,
  }));
}

describe('on WebGPU', () => {
  const tab = useHarness();

  test('a lone outlier among 30M rows shows in every frame of a gesture, before the pyramid and with it', async () => {
    await showSquare(tab, 30_000_000);
    const [x, y] = await screenPoint(tab.page, 1.1, 0.6);
    await tab.page.mouse.move(x, y);
    const early = await wheel(tab, 40);
    await hasPyramid(tab);
    const frames = [];
    for (const deltaY of [90, 130, 170, -110, -130, -150, -70, -90, -110])
      frames.push(await wheel(tab, deltaY));
    await tab.page.mouse.down();
    for (const step of [1, 2, 3, 4])
      frames.push(await frameAfter(tab, () => tab.page.mouse.move(x + 7 * step, y - 3 * step)));
    await tab.page.mouse.up();

    expect([early, ...frames].filter(({ showsOutlier }) => !showsOutlier)).toEqual([]);
    // Of 7,325 blocks.
    expect(frames.filter(({ exact, drawn, folded }) => exact || drawn > 20 || folded < 2000)).toEqual([]);
    expect(await rest(tab)).toEqual({ exact: true, isScreenSize: true });
  });
});

describe('on the CPU', () => {
  const tab = useHarness('none');

  test('filtered rows get a pyramid at their first gesture, and lose it with their filter', async () => {
    await showSquare(tab, 3_000_000, `filter='{"ranges": {"y": [0.2, 0.9]}}'`);
    const isHeld = () => tab.call(() => plot.firstElementChild.hasPyramid);
    expect(await isHeld()).toBe(false);
    await tab.page.mouse.move(...(await screenPoint(tab.page, 1.1, 0.6)));
    const early = await wheel(tab, 40);
    await hasPyramid(tab);
    const later = await wheel(tab, 60);
    expect([early, later]).toMatchObject([
      { showsOutlier: true, folded: 0 },
      { showsOutlier: true, exact: false },
    ]);
    expect(later.folded).toBeGreaterThan(400);
    await rest(tab);

    await tab.call(async () => {
      plot.firstElementChild.filter = { ranges: { y: [0, 0.5] } };
      await plot.rendered;
      await pf.until(() => !plot.firstElementChild.hasPyramid);
    });
    expect(await isHeld()).toBe(false);
    await wheel(tab, -30);
    await hasPyramid(tab);
    expect(await wheel(tab, -30)).toMatchObject({ showsOutlier: false });
  });
});
