import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { holds, seeds } from '../support/arbitraries.js';
import { pixelsOf, settled } from '../support/gestures.js';
import { useHarness } from '../support/page.js';
import { framePixels, hoverAt, textsOf } from '../support/plot.js';
import { seeded } from '../support/random.js';

const tab = useHarness();

/** With a node at each whole x and y from 0. */
const gridOf = (width, height, valueAt) => ({
  kind: 'grid',
  width,
  height,
  xRange: [-0.5, width - 0.5],
  yRange: [-0.5, height - 0.5],
  data: Float64Array.from({ length: width * height }, (_, i) => valueAt(i % width, Math.floor(i / width))),
});
const CONE = gridOf(41, 41, (x, y) => Math.hypot(x - 20, y - 20));

const traced = (input, options) =>
  tab.call(
    async (input, options) => {
      const plain = (value) => (typeof value === 'number' ? value : Array.from(value, plain));
      return (await pf.engine.run(input, [pf.contours(options)]))
        .toArray()
        .map(({ level, geometry }) => ({ level, geometry: plain(geometry) }));
    },
    input,
    options,
  );
const areaOf = (ring) =>
  Math.abs(ring.reduce((sum, [x, y], i) => sum + x * ring.at(i - 1)[1] - y * ring.at(i - 1)[0], 0)) / 2;
const areaOfAll = (polygons) =>
  polygons.reduce(
    (sum, [outer, ...holes]) => sum + holes.reduce((left, hole) => left - areaOf(hole), areaOf(outer)),
    0,
  );

describe('the contours step', () => {
  test('a cone gives closed circles, and open arcs where they leave the grid', async () => {
    const [circle, arcs] = await traced(CONE, { levels: [25, 10.5] });
    expect([circle.level, circle.geometry.length, arcs.geometry.length]).toEqual([10.5, 1, 4]);
    expect(circle.geometry[0][0]).toEqual(circle.geometry[0].at(-1));
    for (const { level, geometry } of [circle, arcs])
      for (const [x, y] of geometry.flat())
        expect(Math.abs(Math.hypot(x - 20, y - 20) - level)).toBeLessThan(0.015);
  });

  test('a count gives round levels, and filled regions cover the field, with holes', async () => {
    const rows = await traced(CONE, { levels: 5, filled: true });
    expect(rows.map(({ level }) => level)).toEqual([0, 5, 10, 15, 20, 25]);
    expect(areaOfAll(rows[0].geometry)).toBe(1600);
    expect(areaOfAll(rows[2].geometry)).toBeCloseTo(1600 - Math.PI * 100, -0.5);
  });

  test('on any grid with gaps, each vertex has the level’s value, and each crossed edge has a vertex', () =>
    holds(
      30,
      seeds,
      fc.integer({ min: 2, max: 9 }),
      fc.integer({ min: 2, max: 9 }),
      async (seed, width, height) => {
        const random = seeded(seed);
        const grid = gridOf(width, height, () => (random() < 0.1 ? NaN : random()));
        const at = (x, y) => (x < width ? grid.data[y * width + x] : NaN);
        const vertices = (await traced(grid, { levels: [0.5] }))[0].geometry.flat();
        for (const [x, y] of vertices) {
          const [from, to] = [at(Math.floor(x), Math.floor(y)), at(Math.ceil(x), Math.ceil(y))];
          expect(from + (to - from) * ((x % 1) + (y % 1))).toBeCloseTo(0.5, 9);
        }
        // The lower edge of each cell that has all its corners.
        for (let y = 0; y + 1 < height; y++) {
          for (let x = 0; x + 1 < width; x++) {
            const isCrossed =
              (at(x, y) - 0.5) * (at(x + 1, y) - 0.5) < 0 && at(x, y + 1) + at(x + 1, y + 1) >= 0;
            if (isCrossed) expect(vertices.some(([u, v]) => v === y && Math.floor(u) === x)).toBe(true);
          }
        }
      },
    ));

  test('it reads a table on a lattice, a curved grid and named grids', async () => {
    const table = { a: [10, 0, 0, 10], b: [5, 5, 7, 7], z: [1, 0, 0, 1] };
    const sorted = async (...args) => (await traced(...args))[0].geometry[0].sort((p, q) => p[1] - q[1]);
    expect(await sorted(table, { x: 'a', y: 'b', z: 'z', levels: [0.3] })).toEqual([
      [3, 5],
      [3, 7],
    ]);
    const curved = {
      kind: 'grid',
      width: 2,
      height: 2,
      data: [0, 1, 0, 1],
      x: [0, 2, 1, 5],
      y: [0, 0, 4, 6],
    };
    expect(
      await sorted({ kind: 'grids', grids: { other: curved, own: curved } }, { z: 'own', levels: [0.5] }),
    ).toEqual([
      [1, 0],
      [3, 5],
    ]);
  });

  test('it chains: after an aggregate, and before a glyph', async () => {
    const points = { x: [0.5, 1.5, 1.5, 2.5], y: [1.5, 1.5, 1.5, 1.5] };
    const view = { width: 3, height: 3, xRange: [0, 3], yRange: [0, 3] };
    const steps = [
      { op: 'points', x: 'x', y: 'y' },
      { op: 'contours', levels: [1.5], filled: true },
      { op: 'polygons', agg: { type: 'max', column: 'level' } },
    ];
    expect((await tab.run(points, steps, view)).data[4]).toBe(1.5);
  });

  test.each([
    [{ x: [0, 1, 0], y: [0, 1, 0], z: [1, 2, 3] }, { x: 'x', y: 'y', z: 'z' }, 'must lie on a lattice'],
    [{ kind: 'grids', grids: { u: CONE, v: CONE } }, {}, 'z must name one of the grids'],
    [CONE, { levels: 0 }, 'levels must be a whole number from 1'],
  ])('bad input %# says what is wrong', async (input, options, message) => {
    expect((await tab.fail(input, [{ op: 'contours', ...options }])).message).toContain(message);
  });
});

/** `data` is run in the page. */
async function show(plotAttributes, layers, data, ...args) {
  await tab.page.mouse.move(1090, 790);
  await tab.call(
    `async (markup, ...args) => {
      document.body.innerHTML = markup;
      globalThis.plot = document.querySelector('pf-plot');
      const data = await (${data})(...args);
      for (const layer of plot.children) layer.data = data;
    }`,
    `<pf-plot style="width: 600px" ${plotAttributes}>${layers}</pf-plot>`,
    ...args,
  );
  await settled(tab.page);
}
const itself = (data) => data;

describe('field layers', () => {
  test('bands and lines stand where the values are, also on a grid that is traced for each view', async () => {
    for (const nodes of [11, 401]) {
      const slope = {
        ...gridOf(nodes, nodes, (x) => (10 * x) / (nodes - 1)),
        xRange: [-5 / (nodes - 1), 10 + 5 / (nodes - 1)],
      };
      await show(
        'x-range="0 10" colorbar',
        '<pf-contours filled levels="2.5, 7" cmap="black, white" color="red" line-width="4"></pf-contours>',
        itself,
        slope,
      );
      const { width, at } = await framePixels(tab.page);
      expect([1, 2.5, 5, 7, 9].map((x) => at(Math.round((x * width) / 10), 100))).toEqual([
        [42, 42, 42],
        [255, 0, 0],
        [127, 127, 127],
        [255, 0, 0],
        [212, 212, 212],
      ]);
      expect(await tab.call(async () => (await plot.inspect({ x: 4.001, y: 3 })).value)).toBe(4);
      expect(await textsOf(tab.page, '.colorbar text')).toContain('10');
    }
  });

  /** How many separate dark runs the row or column of pixels with most of them has. */
  async function arrowsAcross() {
    const { width, height, at } = await framePixels(tab.page);
    const runs = (y) =>
      Array.from({ length: width - 1 }, (_, x) => at(x, y)[0] > 160 && at(x + 1, y)[0] <= 160).filter(Boolean)
        .length;
    return Math.max(...Array.from({ length: height - 1 }, (_, y) => runs(y)));
  }

  test('arrows are thinned to the zoom', async () => {
    await show('toolbar="off"', '<pf-vectors spacing="30" line-width="2"></pf-vectors>', itself, {
      kind: 'grids',
      grids: { u: gridOf(400, 9, () => 0), v: gridOf(400, 9, () => 1) },
    });
    expect(Math.abs((await arrowsAcross()) - 18)).toBeLessThanOrEqual(2);
    await tab.call(() => (plot.zoomTo({ xRange: [99.5, 106.5] }), plot.rendered));
    expect(await arrowsAcross()).toBe(7);
  });

  test.each([
    ['u="u" v="v"', { u: 3, v: 3 }],
    ['angle="a" magnitude="m"', { a: Math.PI / 4, m: 3 * Math.SQRT2 }],
    ['angle="a" magnitude="m" angles="degrees"', { a: 45, m: 3 * Math.SQRT2 }],
    ['angle="a" magnitude="m" angles="bearing"', { a: 45, m: 3 * Math.SQRT2 }],
    ['angle="a" magnitude="m" angles="wind"', { a: 225, m: 3 * Math.SQRT2 }],
  ])('%s points north-east', async (attributes, row) => {
    await show(
      'x-range="-1 1" y-range="-1 1"',
      `<pf-vectors x="x" y="y" ${attributes} spacing="92" line-width="3"></pf-vectors>`,
      itself,
      [{ x: 0, y: 0, ...row }],
    );
    const { width, height, at } = await framePixels(tab.page);
    const isDark = (right, up) => at(Math.round(width / 2 + right), Math.round(height / 2 - up))[0] < 128;
    // The shaft both ways, and a barb beside only the head.
    expect([isDark(50, 50), isDark(-50, -50), isDark(50, -50), isDark(56, 44), isDark(-56, -44)]).toEqual([
      true,
      true,
      false,
      true,
      false,
    ]);
    expect(await tab.call(async () => (await plot.inspect({ x: 0, y: 0 })).value)).toBeCloseTo(
      3 * Math.SQRT2,
    );
  });

  test('a model is drawn with no readback, as its read grids are, and hover shows u, v and p', async () => {
    const layers =
      '<pf-contours z="p" filled levels="8" color="black" line-width="2"></pf-contours><pf-vectors color="white" line-width="2" hover="off"></pf-vectors>';
    await show(
      'x-range="2 20" y-range="-4 4"',
      layers,
      async () => (globalThis.model = await pf.createGillMatsuno(await plot.engine, { dx: 0.25, dy: 0.25 })),
    );
    const { frames, readbacks } = await tab.call(async () => {
      const [engine, frames] = [await plot.engine, []];
      const before = engine.stats().readbacks;
      plot.firstChild.addEventListener('pf-render', () => frames.push(globalThis.model.steps));
      for (let i = 0; i < 3; i++) await globalThis.model.step(200).then(() => plot.rendered);
      return { frames, readbacks: engine.stats().readbacks - before };
    });
    expect([frames, readbacks]).toEqual([[200, 400, 600], 0]);
    const live = await framePixels(tab.page);

    const { u, v, p } = (await tab.call(() => globalThis.model.read())).grids;
    const shown = await hoverAt(tab.page, ...(await pixelsOf(tab.page, 'pf-plot', [[9, 1.5]]))[0]);
    const node = 26 * p.width + 36;
    expect(['x', 'y', 'u', 'v', 'p'].map((name) => Number(shown[name].replace('−', '-')))).toEqual([
      9,
      1.5,
      ...[u, v, p].map(({ data }) => expect.closeTo(data[node], 5)),
    ]);

    await show('x-range="2 20" y-range="-4 4"', layers, () => globalThis.model.read());
    const read = await framePixels(tab.page);
    let differing = 0;
    for (let y = 0; y < live.height - 1; y++)
      for (let x = 0; x < live.width - 1; x++)
        differing += live.at(x, y).some((level, i) => Math.abs(level - read.at(x, y)[i]) > 90);
    expect(live.colors).toBeGreaterThan(50);
    // One is bilinear and the other straight between edges, and their antialiasing differs.
    expect(differing / (live.width * live.height)).toBeLessThan(0.003);
  });
});
