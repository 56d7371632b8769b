// A `by` of many categories is shaded from the sums of their colours. Its layers, read back and shaded, are the model.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyViews, holds, seeds } from '../support/arbitraries.js';
import { useHarness } from '../support/page.js';
import { seeded } from '../support/random.js';

const tab = useHarness();

/** For each backend: the picture, that of the layers, and whether the first was made without the layers. */
const bothWays = (input, drawing, painting, view, isIndexed = false) =>
  tab.call(
    async (table, first, later, size, indexed) => {
      if (indexed) await pf.engine.index(table, { x: 'x', y: 'y' });
      const results = [];
      for (const engine of [pf.engine, pf.engine.twin]) {
        // The class's own method, which the twin does not repeat.
        const run = (...args) => Object.getPrototypeOf(engine).run.call(engine, ...args, size);
        const aggregations = () => engine.stats().steps[first.at(-1).op];
        const { data: got } = await run(table, [...first, ...later]);
        const before = aggregations();
        const layers = await run(table, first);
        const isMixed = aggregations() > before;
        results.push({ got, expected: (await run(layers, later)).data, isMixed });
      }
      return results;
    },
    input,
    drawing,
    painting,
    view,
    isIndexed,
  );

async function expectAsLayers(input, drawing, painting, view, isMixed) {
  const results = await bothWays(input, drawing, painting, view);
  for (const result of results) {
    expect(result.got).toEqual(result.expected);
    if (isMixed !== undefined) expect(result.isMixed).toBe(isMixed);
  }
  return results.every((result) => result.isMixed && result.got.some(Boolean));
}

function rowsOf(seed, rows, categories, { x, y } = { x: Number, y: Number }) {
  const random = seeded(seed);
  const column = (make, missing = 0) =>
    Array.from({ length: rows }, () => (random() < missing ? null : make()));
  // Crowded towards one corner, so that some pixels mix many categories.
  const place = () => 1.2 * random() ** 3 - 0.02;
  return {
    x: column(() => x(place())),
    y: column(() => y(place())),
    x1: column(() => x(place())),
    y1: column(() => y(place())),
    k: column(() => Math.floor(random() * categories), seed % 2 ? 0.1 : 0),
    v: column(random, 0.2),
  };
}

const translucent = (count) =>
  Array.from({ length: count }, (_, i) => `rgba(${(i * 37) % 256}, ${(i * 101) % 256}, 255, ${(i % 5) / 4})`);

const shadings = fc.record(
  {
    op: fc.constant('shade'),
    how: fc.constantFrom('eq_hist', 'log', 'cbrt', 'linear'),
    span: fc.constant([2, 9]),
    alpha: fc.integer({ min: 100, max: 255 }),
    minAlpha: fc.integer({ min: 0, max: 200 }),
    rescaleDiscreteLevels: fc.boolean(),
    colorBaseline: fc.constant(0),
    colorKey: fc.constantFrom('viridis', 'glasbey', translucent(401)),
  },
  { requiredKeys: ['op'] },
);

const by = (more) => ({ type: 'by', column: 'k', ...more });
const countings = fc.constantFrom(
  by(),
  by({ reduction: { type: 'count', column: 'v' } }),
  by({ modulo: 333 }),
  by({ column: 'v', bins: { lower: 0, upper: 1, count: 400 } }),
);
const XY = { x: 'x', y: 'y' };
const UNIT = { width: 30, height: 20, xRange: [0, 1], yRange: [0, 1] };

test('points have the colours that their layers give, to the last bit', async () => {
  let mixed = 0;
  await holds(
    30,
    seeds,
    anyViews({ linearOnly: true }),
    countings,
    shadings,
    fc.constantFrom([], [], [{ op: 'spread', px: 2 }], [{ op: 'dynspread', threshold: 1, maxPx: 1 }]),
    fc.constantFrom([], [{ op: 'filter', ranges: { k: [20, 300] } }]),
    async (seed, { view, ...axes }, agg, shading, spreading, filters) => {
      const drawing = [...filters, { op: 'points', ...XY, agg }];
      mixed += await expectAsLayers(rowsOf(seed, 3000, 400, axes), drawing, [...spreading, shading], view);
    },
  );
  expect(mixed).toBeGreaterThan(20);
});

test.each([
  { op: 'lines', ...XY },
  { op: 'area', ...XY },
  { op: 'rectangles', x0: 'x', y0: 'y', x1: 'x1', y1: 'y1' },
])('so has $op', (glyph) =>
  holds(3, seeds, async (seed) => {
    const drawing = [{ ...glyph, agg: by({ modulo: 400 }) }];
    await expectAsLayers(rowsOf(seed, 60, 400), drawing, [{ op: 'shade' }], UNIT, true);
  }),
);

test('so have indexed points', async () => {
  const drawing = [{ op: 'points', ...XY, agg: by() }];
  for (const result of await bothWays(rowsOf(5, 30_000, 400), drawing, [{ op: 'shade' }], UNIT, true))
    expect(result).toEqual({ got: result.expected, expected: expect.any(Uint8ClampedArray), isMixed: true });
});

test('a mean colour that is 1/500 short of a whole number is rounded alike', async () => {
  const k = Array.from({ length: 500 }, (_, row) => (row === 0 ? 0 : 1 + (row % 7)));
  const rows = { x: k.map(() => 0.5), y: k.map(() => 0.5), k };
  for (const level of [3, 50, 101, 255]) {
    const colorKey = Array.from({ length: 30 }, (_, i) => `rgb(${level - Number(i === 0)}, 0, 0)`);
    const drawing = [{ op: 'points', ...XY, agg: by({ modulo: 30 }) }];
    await expectAsLayers(rows, drawing, [{ op: 'shade', colorKey }], UNIT, true);
  }
});

test.each([
  ['few categories', by({ modulo: 16 }), []],
  ['any', by({ reduction: { type: 'any' } }), []],
  ['a baseline', by(), [{ op: 'shade', colorBaseline: 1 }]],
  ['spreading by max', by(), [{ op: 'spread', how: 'max' }, { op: 'shade' }]],
])('the layers are kept for %s', async (_, agg, painting) => {
  const steps = painting.length > 0 ? painting : [{ op: 'shade' }];
  await expectAsLayers(rowsOf(2, 2000, 100), [{ op: 'points', ...XY, agg }], steps, UNIT, false);
});

test('where every pixel has every category, the baseline is still their least count', async () => {
  // Spreading fills every cell, and the first category has two more rows than the others.
  const k = [0, 0, ...Array(20).keys()];
  const rows = { x: k.map(() => 0.5), y: k.map(() => 0.5), k };
  const painting = [
    { op: 'spread', px: 5 },
    { op: 'shade', colorKey: k.map((_, i) => (i ? 'blue' : 'red')) },
  ];
  const drawing = [{ op: 'points', ...XY, agg: by() }];
  for (const { got } of await bothWays(rows, drawing, painting, { ...UNIT, width: 3, height: 3 }))
    expect([...got.subarray(0, 4)]).toEqual([255, 0, 0, 255]);
});

test('sums of colours go beyond 32 bits', async () => {
  const pixel = await tab.call(async () => {
    const rows = 18e6;
    const x = new Float32Array(rows);
    const k = new Float32Array(rows).fill(1, 0, rows / 100);
    const agg = pf.by('k', { bins: { lower: 0, upper: 5000, count: 5000 } });
    const colorKey = Array.from({ length: 5000 }, (_, i) => (i ? 'rgb(55, 0, 0)' : 'rgb(255, 250, 10)'));
    const view = { width: 100, height: 100, xRange: [0, 1], yRange: [1, 0] };
    const table = { x, k };
    const { data } = await pf.engine.run(
      table,
      [pf.points({ x: 'x', y: 'x', agg }), pf.shade({ colorKey })],
      view,
    );
    await pf.engine.release(table);
    return [...data.subarray(0, 4)];
  });
  expect(pixel).toEqual([253, 247, 9, 255]);
});

test('5,000 categories take less memory than twice that of 10, and their layers are still refused', async () => {
  const found = await tab.call(
    async (table) => {
      const view = { width: 900, height: 525 };
      const drawing = (modulo) => pf.points({ x: 'x', y: 'y', agg: pf.by('k', { modulo }) });
      const ratios = [];
      for (const backend of ['webgpu', 'cpu']) {
        const peaks = [];
        for (const categories of [10, 5000]) {
          const engine = await pf.createEngine({ backend });
          await engine.run(table, [drawing(categories), pf.shade()], view);
          peaks.push(engine.stats().peakBytes);
          engine.destroy();
        }
        ratios.push(peaks[1] / peaks[0]);
      }
      return { ratios, refusal: await pf.failure(pf.engine.run(table, [drawing(5000)], view)) };
    },
    rowsOf(2, 6000, 5000),
  );
  expect(Math.max(...found.ratios)).toBeLessThan(2);
  expect(found.refusal).toMatchObject({ code: 'too-large', message: expect.stringContaining('5000 layers') });
});

test.each([
  ['points', false],
  ['points', true],
  ['lines', false],
])('hover over %s counts the categories of its pixel, indexed: %s', async (op, isIndexed) => {
  const rows = rowsOf(3, op === 'points' ? 20_000 : 100, 300);
  const found = await tab.call(
    async (table, steps, view, indexed) => {
      const pairs = [];
      if (indexed) await pf.engine.index(table, { x: 'x', y: 'y' });
      const { data, depth, categories } = await pf.engine.run(table, steps, view);
      for (const engine of [pf.engine, pf.engine.twin]) {
        const plan = await engine.compile(table, [...steps, pf.shade()]);
        const picture = await plan.draw(view, { canvas: document.createElement('canvas') });
        for (let pixel = 0; pixel < view.width * view.height; pixel += 31) {
          const [column, row] = [pixel % view.width, Math.floor(pixel / view.width)];
          const hit = await picture.inspect(1 - (column + 0.5) / view.width, (row + 0.5) / view.height, {
            snap: 0,
          });
          const counts = categories
            .map((name, i) => [name, data[pixel * depth + i]])
            .filter(([, count]) => count);
          pairs.push([hit?.value ?? {}, Object.fromEntries(counts), Boolean(picture.reduction.colors)]);
        }
      }
      return pairs;
    },
    rows,
    [
      { op: 'filter', ranges: { v: [0.1, 1] } },
      { op, ...XY, agg: by() },
    ],
    { ...UNIT, xRange: [1, 0] },
    isIndexed,
  );
  for (const [got, expected, isMixed] of found) expect([got, isMixed]).toEqual([expected, true]);
  expect(found.filter(([got]) => Object.keys(got).length > 1).length).toBeGreaterThan(4);
});
