import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds, seeds, VALUE_KINDS } from '../support/arbitraries.js';
import { expectResult } from '../support/compare.js';
import { scalePositions, spreadGrid } from '../support/model.js';
import { useHarness } from '../support/page.js';
import { seeded } from '../support/random.js';

const tab = useHarness();
const row = (data, more) => ({ kind: 'grid', width: data.length, height: 1, data, ...more });
const colorsOf = async (input, ...steps) => {
  const { data } = await tab.run(input, steps);
  return Array.from({ length: data.length / 4 }, (_, i) => [...data.subarray(4 * i, 4 * i + 4)]);
};

const KINDS = {
  ...VALUE_KINDS,
  outliers: (random) => (random() < 0.01 ? (random() - 0.5) * 1e18 : random() - 0.5),
  offsetWithZero: (random) => (random() < 0.01 ? 0 : 1.7e12 + Math.floor(random() * 1000)),
  tiny: (random) => random() * 1e-200,
};

test.each(['eq_hist', 'log', 'cbrt', 'linear'])('%s places values as the float64 model does', (how) =>
  holds(
    50,
    seeds,
    fc.constantFrom(...Object.keys(KINDS)),
    fc.constantFrom(3, 60, 5000),
    fc.boolean(),
    fc.boolean(),
    async (seed, kind, length, spanned, rescale) => {
      const random = seeded(seed);
      const values = Array.from({ length }, () => (random() < 0.2 ? NaN : KINDS[kind](random)));
      const ends = [KINDS[kind](random), KINDS[kind](random)].sort((a, b) => a - b);
      const options = {
        how,
        span: spanned && ends[0] < ends[1] ? ends : undefined,
        rescaleDiscreteLevels: rescale,
      };
      const data = scalePositions(values, options).flatMap((t) =>
        Number.isNaN(t) ? [0, 0, 0, 0] : [255 * t, 0, 0, 255],
      );
      const got = await tab.run(row(new Float64Array(values)), [
        { op: 'shade', cmap: ['black', 'red'], ...options },
      ]);
      expectResult(got, { kind: 'image', data }, { absolute: 1.5 });
    },
  ),
);

test('eq_hist tells small counts apart beside a huge one', async () => {
  const colors = await colorsOf(row(new Uint32Array([1, 2, 0, 3, 4e9])), {
    op: 'shade',
    cmap: ['black', 'red'],
  });
  expect(colors.map(([red, , , alpha]) => alpha && red)).toEqual([0, 85, 0, 170, 255]);
});

test('infinite values take the ends of the scale', async () => {
  const colors = await colorsOf(row([-Infinity, 0, 1, 2, Infinity]), {
    op: 'shade',
    how: 'linear',
    cmap: ['black', 'red'],
  });
  expect(colors.map(([red]) => red)).toEqual([0, 0, 127, 255, 255]);
});

test('named maps and every form of CSS colour', async () => {
  const ends = (cmap) => colorsOf(row([0, 1]), { op: 'shade', cmap });
  expect(await ends('fire')).toEqual([
    [0, 0, 0, 255],
    [255, 255, 255, 255],
  ]);
  expect(await ends('viridis_r')).toEqual([
    [253, 231, 37, 255],
    [68, 1, 84, 255],
  ]);
  expect(await ends(['rebeccapurple', 'hsl(120 100% 25%)'])).toEqual([
    [102, 51, 153, 255],
    [0, 128, 0, 255],
  ]);
  expect(await ends(['oklch(1 0 0)', '#ff000080'])).toEqual([
    [255, 255, 255, 255],
    [255, 0, 0, 128],
  ]);
});

test('a colorKey colours a plain grid of codes', async () => {
  const colors = await colorsOf(row([2, null, 7, -1, 0]), {
    op: 'shade',
    colorKey: { 2: 'red', '-1': 'blue', 0: 'lime' },
    alpha: 200,
  });
  expect(colors).toEqual([
    [255, 0, 0, 200],
    [0, 0, 0, 0],
    [0, 0, 0, 0],
    [0, 0, 255, 200],
    [0, 255, 0, 200],
  ]);
});

test('categories mix by weight at any magnitude, and missing ones are grey', async () => {
  const grid = {
    kind: 'grid',
    width: 3,
    height: 1,
    depth: 3,
    categories: ['a', 'b', null],
    data: [3e-200, 1e-200, 0, 1e200, 3e200, null, null, null, 5],
  };
  const colors = await colorsOf(grid, { op: 'shade', colorKey: { a: 'red', b: 'blue' }, minAlpha: 255 });
  expect(colors).toEqual([
    [191, 0, 63, 255],
    [63, 0, 191, 255],
    [150, 150, 150, 255],
  ]);
});

test('a result shades the same when given back as an input', async () => {
  const table = { x: [0, 1, 1, 3], y: [0, 1, 1, 3], c: ['a', 'b', 'a', 'b'] };
  const view = { width: 4, height: 4 };
  const rest = [{ op: 'shade' }, { op: 'spread' }];
  for (const agg of [
    { type: 'count' },
    { type: 'by', column: 'c' },
    { type: 'where', selector: { type: 'first' } },
  ]) {
    const first = { op: 'points', x: 'x', y: 'y', agg };
    expect(await tab.run(await tab.run(table, [first], view), rest)).toEqual(
      await tab.run(table, [first, ...rest], view),
    );
  }
});

const sparse = (seed, Type, share, empty) => {
  const random = seeded(seed);
  const data = Type.from({ length: 37 * 19 }, () => (random() < share ? 1 + random() * 50 : empty));
  return { kind: 'grid', width: 37, height: 19, data };
};
const circle = (r) =>
  Array.from({ length: 2 * r + 1 }, (_, i) =>
    Array.from({ length: 2 * r + 1 }, (_, j) => Math.hypot(i - r, j - r) <= r + 0.5),
  );
const formats = fc.constantFrom([Uint32Array, 0], [Float64Array, NaN]);

test('spread with any mask equals compositing in grid order', () => {
  const masks = fc.constantFrom(1, 3, 5, 35).chain((side) =>
    fc.array(fc.array(fc.boolean(), { minLength: side, maxLength: side }), {
      minLength: side,
      maxLength: side,
    }),
  );
  return holds(
    40,
    seeds,
    formats,
    masks,
    fc.constantFrom('add', 'max', 'min', 'source'),
    async (seed, [Type, empty], mask, how) => {
      const grid = sparse(seed, Type, 0.2, empty);
      expectResult(await tab.run(grid, [{ op: 'spread', mask, how }]), {
        kind: 'grid',
        data: spreadGrid(grid, mask, how, empty),
      });
    },
  );
});

test('dynspread takes the largest radius that leaves enough pixels apart', () =>
  holds(
    40,
    seeds,
    formats,
    fc.constantFrom(0.004, 0.01, 0.03, 0.3),
    fc.constantFrom(0, 0.5, 0.9, 1),
    async (seed, [Type, empty], share, threshold) => {
      const grid = sparse(seed, Type, share, empty);
      const filled = [...grid.data.keys()]
        .filter((i) => grid.data[i] > 0)
        .map((i) => [i % grid.width, Math.floor(i / grid.width)]);
      const touches = (p, r) =>
        filled.some((q) => q !== p && Math.max(Math.abs(p[0] - q[0]), Math.abs(p[1] - q[1])) <= 2 * r);
      const radius =
        [4, 3, 2, 1].find((r) => filled.filter((p) => touches(p, r)).length / filled.length <= threshold) ??
        0;
      const got = await tab.run(grid, [{ op: 'dynspread', threshold, maxPx: 4 }]);
      expectResult(got, { kind: 'grid', data: spreadGrid(grid, circle(radius), 'add', empty) });
    },
  ));

test('a list of tables shares one view, and stacks', async () => {
  const list = [0, 1].map((at) => ({ x: new Float32Array([at]), y: new Float32Array([at]) }));
  const steps = [
    { op: 'points', x: 'x', y: 'y' },
    { op: 'shade', cmap: ['red'] },
    { op: 'stack' },
    { op: 'background', color: 'blue' },
  ];
  const image = await tab.run(list, steps, { width: 2, height: 2 });
  expect([...image.data]).toEqual([0, 0, 255, 255, 255, 0, 0, 255, 255, 0, 0, 255, 0, 0, 255, 255]);
  expect(await tab.run(list, steps.slice(0, 1), { width: 2, height: 2 })).toHaveLength(2);
});

const onBoth = (...args) =>
  tab.call(
    (...given) => Promise.all([pf.engine, pf.engine.twin].map((engine) => engine.run(...given))),
    ...args,
  );

test('both backends spread and stack images alike', () =>
  holds(
    24,
    seeds,
    fc.constantFrom('over', 'add', 'saturate', 'source'),
    fc.boolean(),
    async (seed, how, stacks) => {
      const random = seeded(seed);
      const image = () => {
        const data = Uint8ClampedArray.from({ length: 4 * 37 * 19 }, (_, i) =>
          i % 4 === 3 && random() < (stacks ? 0.3 : 0.99) ? 0 : 300 * random(),
        );
        return { kind: 'image', width: 37, height: 19, data };
      };
      const [gpu, cpu] = await (stacks
        ? onBoth([image(), image()], [{ op: 'stack', how }])
        : onBoth(image(), [{ op: 'dynspread', how }]));
      expectResult(cpu, gpu, { absolute: 1 });
    },
  ));

test('both backends shade counts of any size alike, alone or by category', () =>
  holds(
    30,
    seeds,
    fc.constantFrom(1, 3),
    fc.constantFrom(2, 9, 20),
    fc.constantFrom('eq_hist', 'log'),
    async (seed, depth, bits, how) => {
      const random = seeded(seed);
      const data = Uint32Array.from({ length: 3000 * depth }, () =>
        random() < 0.3 ? 0 : 2 ** (bits * random()),
      );
      const layers = depth > 1 && { depth, categories: ['a', 'b', 'c'] };
      const grid = { kind: 'grid', width: 60, height: 50, data, ...layers };
      const [gpu, cpu] = await onBoth(grid, [
        { op: 'shade', how, cmap: 'fire', rescaleDiscreteLevels: true },
      ]);
      expectResult(cpu, gpu, { absolute: 1 });
    },
  ));

test('both backends find the same colour scale for a legend', async () => {
  const [gpu, cpu] = await tab.call(
    async (grid) => {
      const scales = [];
      for (const engine of [pf.engine, pf.engine.twin]) {
        const plan = await engine.compile(grid, [pf.shade()]);
        const picture = await plan.draw({}, { canvas: new OffscreenCanvas(1, 1) });
        scales.push(await picture.colorScale(true));
      }
      return scales;
    },
    sparse(1, Float64Array, 0.3, NaN),
  );
  const examples = gpu.examples.map(({ value, position }) => ({
    value,
    position: expect.closeTo(position, 6),
  }));
  expect(examples.length).toBeGreaterThan(100);
  expect(cpu).toEqual({ ...gpu, examples });
});

test('a wide spread of a large grid goes in several submits, and leaves no seam between them', async () => {
  const [submits, filled] = await tab.call(async () => {
    const data = new Uint32Array(512 * 256);
    for (let row = 0; row < 256; row++) data[row * 512 + 100] = 1;
    const before = pf.engine.stats().submits;
    const wide = await pf.engine.run({ kind: 'grid', width: 512, height: 256, data }, [
      { op: 'spread', px: 20, shape: 'square' },
    ]);
    return [pf.engine.stats().submits - before, wide.data.filter(Boolean).length];
  });
  expect(submits).toBeGreaterThan(2);
  expect(filled).toBe(41 * 256);
});
