// What the reference files cannot say of the analysis steps: how they chain, follow, cache and fail.
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { holds, seeds } from '../support/arbitraries.js';
import { expectResult } from '../support/compare.js';
import { useHarness } from '../support/page.js';
import { seeded } from '../support/random.js';

const tab = useHarness();

/** A table's columns as arrays. What is only host work, or has its kernels tested elsewhere, runs on the CPU twin. */
const columnsOf = (input, steps, view, onGpu = false) =>
  tab.call(
    async (input, steps, view, onGpu) => {
      const { columns } = pf.toReference(await (onGpu ? pf.engine : pf.engine.twin).run(input, steps, view));
      return Object.fromEntries(Object.entries(columns).map(([name, { values }]) => [name, values]));
    },
    input,
    steps,
    view ?? null,
    onGpu,
  );
const onCpu = (...args) => tab.call((...given) => pf.engine.twin.run(...given), ...args);
const floats = (length, make) => Float64Array.from({ length }, (_, i) => make(i));
const gridOf = (width, height, data) => ({ kind: 'grid', width, height, data });
const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

function walk(length, seed = 1) {
  const random = seeded(seed);
  let [x, y] = [0, 0];
  return {
    x: floats(length, () => (x += 0.1 + random())),
    y: floats(length, () => (y += random() - 0.5)),
    id: floats(length, (i) => i),
  };
}

describe('densities of many rows', () => {
  const random = seeded(4);
  const x = floats(60_000, () => 1.7e12 + 1e9 * normal(random));
  const y = x.map((value) => (value - 1.7e12) / 1e9 + 0.5 * normal(random));
  const meanOf = (term) => x.reduce((sum, _, i) => sum + term(i), 0) / x.length;
  const [mx, my] = [meanOf((i) => x[i]), meanOf((i) => y[i])];
  const moments = (factor) =>
    [(i) => (x[i] - mx) ** 2, (i) => (x[i] - mx) * (y[i] - my), (i) => (y[i] - my) ** 2].map(
      (term) => (meanOf(term) * factor ** 2 * x.length) / (x.length - 1),
    );

  test('kde has the backend bin them, and stays within 1e-4 of the peak', async () => {
    const before = await tab.call(() => pf.engine.stats().passes);
    const got = await columnsOf({ x }, [{ op: 'kde', column: 'x', samples: 25 }], null, true);
    expect(await tab.call(() => pf.engine.stats().passes)).toBeGreaterThan(before);
    const [xx] = moments(x.length ** -0.2);
    const exact = got.x.map(
      (at) => meanOf((i) => Math.exp((-0.5 * (at - x[i]) ** 2) / xx)) / Math.sqrt(2 * Math.PI * xx),
    );
    expectResult({ data: got.density }, { data: exact }, { absolute: 1e-4 * Math.max(...exact) });
  });

  test.each([
    ['binned by the backend', 0.3, 1e-3],
    ['too narrow for bins', 0.04, 2e-4],
  ])('kde2d, %s', async (_, bandwidth, error) => {
    const view = { width: 200, height: 150, xRange: [1.697e12, 1.703e12], yRange: [-3, 3] };
    const { data } = await tab.run({ x, y }, [{ op: 'kde2d', x: 'x', y: 'y', bandwidth }], view);
    const [xx, xy, yy] = moments(bandwidth);
    const determinant = xx * yy - xy * xy;
    const pixels = Array.from({ length: 60 }, (_, k) => (2 * k + 15) * 200 + 3 * k + 10 + (k % 7));
    const exact = pixels.map((pixel) => {
      const [u, v] = [1.697e12 + ((pixel % 200) + 0.5) * 3e7, -3 + (Math.floor(pixel / 200) + 0.5) * 0.04];
      const distance = (a, b) => (yy * a * a - 2 * xy * a * b + xx * b * b) / determinant;
      return (
        meanOf((i) => Math.exp(-0.5 * distance(u - x[i], v - y[i]))) / (2 * Math.PI * Math.sqrt(determinant))
      );
    });
    expectResult(
      { data: pixels.map((pixel) => data[pixel]) },
      { data: exact },
      { absolute: error * Math.max(...exact) },
    );
  });

  test('rows without spread have no density, and contours come by category', async () => {
    const rows = { x: [1, 2, 4, 3, 9], y: [1, 3, 2, 5, 9], g: ['a', 'a', 'a', 'a', 'b'] };
    const { g, density } = await columnsOf(rows, [{ op: 'kde', column: 'x', by: 'g', samples: 2 }]);
    expect([g, density.map((value) => value !== null)]).toEqual([
      ['a', 'a', 'b', 'b'],
      [true, true, false, false],
    ]);
    const traced = await tab.call(async (rows) => {
      const steps = [pf.kde2d({ x: 'x', y: 'y', by: 'g' }), pf.contours({ levels: [0.01, 0.02] })];
      return (await pf.engine.run(rows, steps, { width: 40, height: 40 }))
        .toArray()
        .map((row) => [row.category, row.geometry.length]);
    }, rows);
    expect(traced).toEqual([
      ['a', 1],
      ['a', 1],
      ['b', 0],
      ['b', 0],
    ]);
  });
});

describe('series', () => {
  test('m4 draws the very pixels of the whole line, in any view', () =>
    holds(12, seeds, fc.integer({ min: 5, max: 40 }), async (seed, width) => {
      const [series, from] = [walk(2000, seed), seed % 500];
      const view = { width, height: 30, xRange: [from, from + 600.5], yRange: [-60, 60] };
      const line = { op: 'lines', x: 'x', y: 'y', agg: { type: 'any' } };
      const thinned = await onCpu(series, [{ op: 'downsample', x: 'x', y: 'y', method: 'm4' }, line], view);
      expect(thinned).toEqual(await onCpu(series, [line], view));
    }));

  test('decimate keeps so many of the rows in view, by its seed, and zooming in loses none', () =>
    holds(10, seeds, fc.integer({ min: 0, max: 300 }), async (seed, maxRows) => {
      const series = walk(3000);
      const ids = async (xRange, own = seed) =>
        (
          await columnsOf(series, [{ op: 'decimate', x: 'x', maxRows, seed: own }], {
            width: 9,
            height: 9,
            xRange,
          })
        ).id;
      const [wide, narrow] = [await ids([100, 1500]), await ids([900, 400])];
      expect([wide.length, narrow.length]).toEqual([maxRows, maxRows]);
      expect(narrow).toEqual(
        narrow.toSorted((a, b) => a - b).filter((id) => series.x[id] >= 400 && series.x[id] <= 900),
      );
      expect(narrow).toEqual(
        expect.arrayContaining(wide.filter((id) => series.x[id] >= 400 && series.x[id] <= 900)),
      );
      if (maxRows > 20) expect(await ids([100, 1500], seed + 1)).not.toEqual(wide);
    }));

  test("decimate's sample is even", async () => {
    const { id } = await columnsOf(walk(50_000), [{ op: 'decimate', maxRows: 5000 }]);
    const counts = Array.from(
      { length: 20 },
      (_, k) => id.filter((row) => Math.floor(row / 2500) === k).length,
    );
    // The 0.999 quantile of chi-square with 19 degrees of freedom.
    expect(counts.reduce((sum, count) => sum + (count - 250) ** 2 / 250, 0)).toBeLessThan(43.8);
  });

  test('rolling equals the statistic of each window, whatever its length', () =>
    holds(
      60,
      seeds,
      fc.integer({ min: 1, max: 70 }),
      fc.boolean(),
      fc.constantFrom('sum', 'max', 'median', 'variance'),
      async (seed, window, center, agg) => {
        const random = seeded(seed);
        const v = floats(seed % 40, () => (random() < 0.2 ? NaN : Math.round(100 * random())));
        const end = center ? Math.floor((window - 1) / 2) + 1 : 1;
        const sum = (values) => values.reduce((a, b) => a + b);
        const statistics = {
          sum,
          max: (values) => values.at(-1),
          median: (values) => (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2,
          variance: (values) =>
            sum(values.map((value) => (value - sum(values) / values.length) ** 2)) / values.length,
        };
        const data = v.map((_, i) => {
          const values = v
            .slice(Math.max(i + end - window, 0), i + end)
            .filter(Number.isFinite)
            .sort();
          return values.length > 0 ? statistics[agg](values) : NaN;
        });
        const got = await columnsOf({ v }, [
          { op: 'rolling', column: 'v', window, center, agg, minPeriods: 1 },
        ]);
        expectResult({ data: got.v.map((value) => value ?? NaN) }, { data }, { absolute: 1e-9 });
      },
    ));

  test('series that are mixed in one table are each treated alone', async () => {
    const rows = { x: [0, 0, 1, 1, 2], y: [1, 10, 3, 30, 5], g: ['b', 'a', 'b', 'a', 'b'] };
    expect(await columnsOf(rows, [{ op: 'stairs', x: 'x', where: 'post', by: 'g' }])).toEqual({
      x: [0, 1, 1, 0, 1, 1, 2, 2],
      y: [10, 10, 30, 1, 1, 3, 3, 5],
      g: [...'aaabbbbb'],
    });
    const view = { width: 9, height: 9, xRange: [1.5, 3] };
    expect((await columnsOf(rows, [{ op: 'downsample', x: 'x', y: 'y', by: 'g' }], view)).y).toEqual([3, 5]);
    expect(await columnsOf(rows, [{ op: 'resample', time: 'x', column: 'y', every: 2, agg: 'sum' }])).toEqual(
      { x: [0, 2], y: [44, 5] },
    );
  });
});

describe('chains', () => {
  const ROWS = { x: [1, 2, 3, 4, 5, 6], y: [5, 3, 8, 1, 9, 2], g: [...'abab', null, 'a'] };
  const VIEW = { width: 6, height: 4, xRange: [0, 7], yRange: [0, 10] };

  test.each([
    { op: 'histogram', column: 'y', bins: 'auto', by: 'g' },
    { op: 'kde', column: 'y' },
    { op: 'groupBy', by: ['g', 'x'] },
    { op: 'downsample', x: 'x', y: 'y', maxRows: 4, method: 'minmax' },
    { op: 'rolling', column: 'y', window: 2 },
    { op: 'rollingOutliers', column: 'y', window: 3, minPeriods: 2, deviations: 0.5 },
    { op: 'resample', time: 'x', column: 'y', every: 2 },
    { op: 'stairs', x: 'x' },
    { op: 'collapse', x: 'g', column: 'y' },
  ])('$op after a filter is $op of the filtered rows, even of none', async (step) => {
    for (const low of [2, 100]) {
      const kept = Object.fromEntries(
        Object.entries(ROWS).map(([name, values]) => [name, values.slice(low - 1)]),
      );
      expect(await columnsOf(ROWS, [{ op: 'filter', ranges: { x: [low, null] } }, step])).toEqual(
        await columnsOf(kept, [step]),
      );
    }
  });

  test('tables and grids follow each other', async () => {
    const often = [
      { op: 'groupBy', by: 'g' },
      { op: 'filter', ranges: { value: [2, null] } },
    ];
    expect(await columnsOf(ROWS, often)).toEqual({ g: ['a', 'b'], value: [3, 2] });
    const points = { op: 'points', x: 'x', y: 'y' };
    expect((await columnsOf(ROWS, [points, { op: 'slice', y: 9 }], VIEW)).value).toEqual([0, 0, 1, 0, 1, 0]);
    expect((await columnsOf(ROWS, [points, { op: 'histogram', bins: [0, 1, 2] }], VIEW)).value).toEqual([
      18, 6,
    ]);
    const image = await onCpu(ROWS, [{ op: 'pivot', x: 'x', y: 'g' }, { op: 'shade' }]);
    expect([
      image.width,
      image.height,
      image.data.filter((byte, i) => i % 4 === 3 && byte > 0).length,
    ]).toEqual([6, 3, 6]);
  });

  test("steps on a grid's own cells can come before it is drawn, and are released with it", async () => {
    const seen = await tab.call(async () => {
      const engine = await pf.cpuEngine({ workers: 0 });
      const grid = { kind: 'grid', width: 2, height: 1, x: [0, 1, 4], data: [1, 5] };
      const steps = [pf.threshold({ level: 2 }), pf.quadmesh()];
      const results = [
        await engine.run(grid, steps, { width: 4, height: 1 }),
        await engine.run(grid, steps, { width: 8, height: 1 }),
      ];
      await engine.release(grid);
      return [[...results[0].data], engine.stats().steps.threshold, engine.stats().buffers];
    });
    expect(seen).toEqual([[0, 1, 1, 1], 1, 0]);
  });

  test('the quartiles of a bin rule are exact, also where a sample of the rows misleads', async () => {
    // Every fourth row is far out, and the sample has only those.
    const v = floats(65_536, (i) => (i % 4 === 0 ? 1e6 + i : i));
    const sorted = v.toSorted();
    const quartile = (rank) =>
      sorted[Math.floor(rank)] + (rank % 1) * (sorted[Math.ceil(rank)] - sorted[Math.floor(rank)]);
    const width = (2 * (quartile(0.75 * 65_535) - quartile(0.25 * 65_535))) / Math.cbrt(65_536);
    const { value } = await columnsOf({ v }, [{ op: 'histogram', column: 'v', bins: 'fd' }]);
    expect(value.length).toBe(Math.ceil((sorted.at(-1) - 1) / width));
  });

  test('groupBy takes more groups than by does, and keeps the types of keys', async () => {
    const id = floats(140_000, (i) => i >> 1);
    const { value } = await columnsOf({ id }, [{ op: 'groupBy', by: 'id' }], null, true);
    expect([value.length, new Set(value)]).toEqual([70_000, new Set([2])]);
    const days = { day: [new Date(5), new Date(0), new Date(5)], on: [true, false, true] };
    expect(await columnsOf(days, [{ op: 'groupBy', by: ['day', 'on'] }])).toEqual({
      day: [0, 5],
      on: [false, true],
      value: [1, 2],
    });
  });

  test('when counts the selected rows in view', async () => {
    const by = (type) => [{ op: 'points', x: 'x', y: 'y', agg: { type, column: 'y' } }];
    const picked = async (view, ...filters) =>
      (await onCpu(ROWS, [...filters, { op: 'when', maxRows: 3, few: by('max'), many: by('count') }], view))
        .data.constructor;
    expect(await picked(VIEW)).toBe(Uint32Array);
    expect(await picked({ ...VIEW, yRange: [4, 10] })).toBe(Float64Array);
    expect(await picked(VIEW, { op: 'filter', values: { g: ['a'] } })).toBe(Float64Array);
  });

  test('a view has no more pixels than its ratio and its sampling intervals allow', async () => {
    const size = async (view) => {
      const { width, height } = await onCpu(ROWS, [{ op: 'points', x: 'x', y: 'y' }], {
        width: 100,
        height: 50,
        ...view,
      });
      return [width, height];
    };
    expect(await size({ pixelRatio: 1.5 })).toEqual([150, 75]);
    expect(await size({ pixelRatio: 2, xSampling: 0.3, ySampling: 0.01 })).toEqual([16, 100]);
    expect(await size({ xRange: [0, 0.3], xSampling: 0.1, ySampling: 99 })).toEqual([3, 1]);
    expect(await size({ xRange: [1, 1024], xScale: 'log', xSampling: 1 })).toEqual([10, 50]);
  });

  test('a step runs again only for what it depends on, and is released with its input', async () => {
    const seen = await tab.call(async (series) => {
      const engine = await pf.cpuEngine({ workers: 0 });
      const counts = [];
      const run = async (xRange, yRange, cmap) => {
        const steps = [
          pf.rolling({ column: 'y' }),
          pf.downsample({ x: 'x', y: 'y' }),
          pf.lines({ x: 'x', y: 'y' }),
          pf.normalize(),
          pf.shade({ cmap }),
        ];
        await engine.run({ ...series }, steps, { width: 20, height: 9, xRange, yRange });
        counts.push(steps.map(({ op }) => engine.stats().steps[op]).join(' '));
      };
      await run([0, 99], [-9, 9], 'fire');
      await run([0, 99], [-9, 9], 'blues');
      await run([0, 99], [-5, 5], 'blues');
      await run([9, 50], [-5, 5], 'blues');
      await engine.release({ ...series });
      const { buffers } = engine.stats();
      await run([9, 50], [-5, 5], 'blues');
      const density = () => engine.run(series, [pf.kde2d({ x: 'x', y: 'y' })], { width: 3, height: 3 });
      (await density()).data.fill(-1);
      return { counts, buffers, isIntact: (await density()).data.every((value) => value >= 0) };
    }, walk(500));
    expect(seen).toEqual({
      counts: ['1 1 1 1 1', '1 1 1 1 2', '1 1 2 2 3', '1 2 3 3 4', '2 3 4 4 5'],
      buffers: 0,
      isIntact: true,
    });
  });

  test('long work on the host can be cancelled', async () => {
    const { code } = await tab.call(() => {
      const steps = [pf.rolling({ column: 'v', window: 50_001, shape: 'hann' })];
      return pf.failure(
        pf.engine.twin.run({ v: new Float32Array(4e6) }, steps, null, { signal: AbortSignal.timeout(50) }),
      );
    });
    expect(code).toBe('aborted');
  });

  test.each([
    [{ op: 'histogram', column: 'g' }, 'histogram: column "g" must hold numbers'],
    [{ op: 'histogram', column: 'x', bins: 'fdd' }, 'Did you mean "fd"?'],
    [{ op: 'histogram', column: 'x', log: true, range: [0, 1] }, 'range must be above 0 for log bins'],
    [{ op: 'histogram', column: 'x', weightedMean: true }, 'weightedMean needs weight'],
    [{ op: 'kde', column: 'y', by: 'x' }, 'two columns called "x"'],
    [{ op: 'kde2d', x: 'x', y: 'y' }, 'view: this pipeline needs one'],
    [{ op: 'downsample', x: 'y', y: 'x', maxRows: 4 }, 'column "y" must ascend, but falls at row 1'],
    [{ op: 'downsample', x: 'x', y: 'y' }, 'needs maxRows, or a view'],
    [{ op: 'rolling', column: 'y', window: 2, minPeriods: 3 }, 'minPeriods must be at most the window'],
    [{ op: 'rolling', column: 'y', shape: 'hann', agg: 'max' }, 'weighs a mean or a sum, not a max'],
    [{ op: 'resample', time: 'x', column: 'y', every: '1M' }, 'Write "mo", "min" or "ms"'],
    [{ op: 'resample', time: 'x', column: 'y', every: '1d' }, 'holds numbers rather than times'],
    [{ op: 'resample', time: 'x', column: 'y', every: 1e-9 }, 'more than 1,048,576 intervals'],
    [{ op: 'slice', x: 1 }, 'slice: needs a grid, but gets a table'],
    [{ op: 'gradient' }, 'gradient: needs pixels, but gets a table'],
    [{ op: 'when', maxRows: 1, few: [{ op: 'pionts' }] }, 'Did you mean "points"?'],
  ])('%j names its fault', async (step, message) => {
    expect((await tab.fail(ROWS, [step])).message).toContain(message);
  });
});

describe('cells', () => {
  const AWKWARD = [0, -0, 1, -3, 0.1, 1e-310, 1e308, -1e-200, Infinity, -Infinity, NaN];

  test('arithmetic is that of float64, for every pair of awkward values', async () => {
    const { length } = AWKWARD;
    const [a, b] = [(i) => i % length, (i) => Math.floor(i / length)].map((pick) =>
      floats(length ** 2, (i) => AWKWARD[pick(i)]),
    );
    const operations = {
      subtract: (p, q) => p - q,
      multiply: (p, q) => p * q,
      divide: (p, q) => p / q,
      min: Math.min,
    };
    for (const [how, operate] of Object.entries(operations)) {
      const got = await tab.run(
        [gridOf(length, length, a), gridOf(length, length, b)],
        [{ op: 'arithmetic', how }],
      );
      expectResult({ data: got.data }, { data: a.map((value, i) => operate(value + 0, b[i] + 0)) });
    }
  });

  test('an empty count is 0 beside a filled cell, and stays empty alone', async () => {
    const [a, b] = [Uint32Array.of(0, 0, 0, 4), Uint32Array.of(0, 0, 3, 1)].map((data) => gridOf(4, 1, data));
    const run = async (input, step) => [...(await tab.run(input, [step])).data];
    expect(await run([a, b], { op: 'arithmetic', how: 'subtract' })).toEqual([NaN, NaN, -3, 3]);
    expect(await run(a, { op: 'arithmetic', how: 'subtract', b: 1 })).toEqual([NaN, NaN, NaN, 3]);
    expect(await run([a, b], { op: 'collapse' })).toEqual([NaN, NaN, 1.5, 2.5]);
    expect(await run(a, { op: 'convolve', kernel: [[1, 2, 1]], edge: 'zero' })).toEqual([NaN, NaN, 1, 2]);
    expect(await run(a, { op: 'gradient' })).toEqual([NaN, NaN, 2, 4]);
    expect(await run(b, { op: 'normalize' })).toEqual([NaN, NaN, 1, 0]);
    expect(await run(b, { op: 'threshold', level: 2 })).toEqual([NaN, NaN, 1, 0]);
  });

  test('both backends agree on layered grids with holes, at any magnitude', () =>
    holds(12, seeds, fc.constantFrom(1e-200, 1, 1e200), async (seed, size) => {
      const random = seeded(seed);
      const data = floats(7 * 5 * 2, () => (random() < 0.15 ? NaN : size * (random() - 0.3)));
      const steps = [
        { op: 'gradient' },
        { op: 'convolve', sigma: 3, edge: 'wrap' },
        { op: 'normalize', by: 'layer' },
      ];
      for (const step of steps) {
        const got = await tab.run({ ...gridOf(7, 5, data), depth: 2 }, [step]);
        expect(got.data.filter(Number.isFinite).length).toBeGreaterThanOrEqual(
          data.filter(Number.isFinite).length,
        );
      }
    }));

  test('grids that do not match, or are not there, are named', async () => {
    const [small, large] = [gridOf(1, 1, [1]), gridOf(2, 1, [1, 2])];
    expect((await tab.fail([small, large], [{ op: 'rgb' }])).message).toBe(
      'rgb: grid "1" is 2 × 1, but must be 1 × 1.',
    );
    expect((await tab.fail(small, [{ op: 'arithmetic', how: 'add' }])).message).toContain(
      'needs a second or a number as b',
    );
    const named = { kind: 'grids', grids: { near: small, far: small } };
    expect((await tab.fail(named, [{ op: 'rgb', red: 'naer' }])).message).toBe(
      'rgb: no grid "naer". Did you mean "near"?',
    );
  });
});

describe('defineStep', () => {
  const manual = readFileSync(new URL('../../docs/extending.md', import.meta.url), 'utf8');
  /** Runs the manual's snippet that defines a name, and makes that name global. */
  const defineFromManual = (name) => {
    const [code] = manual.split(/^```.*\n/m).filter((block) => block.includes(`const ${name} = defineStep(`));
    return tab.page.evaluate(
      `{ const { defineStep } = pf; ${code.replace(/^import .*/gm, '')}; globalThis.${name} = ${name}; }`,
    );
  };

  test("the manual's WGSL step runs on the GPU between other steps", async () => {
    await defineFromManual('peaks');
    const seen = await tab.call(async () => {
      const engine = await pf.createEngine({ device: pf.engine.device });
      const grid = { kind: 'grid', width: 5, height: 2, data: [1, 7, 2, 0, 3, NaN, 4, 1, 2, 2.5] };
      const run = async (...steps) => [...(await engine.run(grid, JSON.parse(JSON.stringify(steps)))).data];
      const results = [
        await run(globalThis.peaks({ radius: 1 })),
        await run(globalThis.peaks({ radius: 1, least: 5 }), pf.threshold()),
      ];
      const { readbacks, steps } = engine.stats();
      const failures = [
        engine.run(grid, [globalThis.peaks({ radius: 99 })]),
        pf.engine.twin.run(grid, [globalThis.peaks()]),
      ];
      return { results, readbacks, steps, failures: await Promise.all(failures.map(pf.failure)) };
    });
    const rest = Array(5).fill(NaN);
    expect(seen).toMatchObject({
      results: [
        [NaN, 7, NaN, NaN, 3, ...rest],
        [NaN, 1, NaN, NaN, NaN, ...rest],
      ],
      readbacks: 2,
      steps: { peaks: 2, threshold: 1 },
      failures: [
        { code: 'invalid-step', message: 'peaks: radius must be a whole number from 1 to 16, not 99.' },
        { code: 'no-webgpu', message: expect.stringContaining('Give defineStep a run function too') },
      ],
    });
  });

  test("the manual's TypeScript step gets the selected rows, and feeds the next step", async () => {
    await defineFromManual('cumulate');
    const steps = [
      { op: 'filter', ranges: { x: [1, null] } },
      { op: 'cumulate', x: 'x', y: 'y' },
    ];
    const rows = { x: [0, 1, 2, 3], y: [9, 1, 2, 3] };
    expect(await columnsOf(rows, steps)).toEqual({ x: [1, 2, 3], total: [1, 3, 6] });
    expect((await columnsOf(rows, [...steps, { op: 'rolling', column: 'total', window: 2 }])).total).toEqual([
      null,
      2,
      4.5,
    ]);
  });

  test('every kind of option reaches WGSL, the CPU takes `run`, and a new definition replaces the old', async () => {
    const define = (offset) =>
      tab.call((offset) => {
        pf.defineStep({
          op: 'userMix',
          options: {
            n: { type: 'integer' },
            on: { type: 'boolean', default: true },
            span: { type: 'range', default: [0.5, 2] },
            mode: { type: 'choice', choices: ['a', 'b', 'c'], default: 'c' },
          },
          visitsEmpty: true,
          wgsl: `fn cell(value: f32, at: vec2i) -> f32 {
            return value * options.span.y + f32(options.n + 10 * layer + 100 * at.x + grid.width) + f32(options.on + options.mode) + ${offset}; }`,
          run: (grid, { n, span }) => ({
            ...grid,
            data: grid.data.map(
              (value, i) => (value || 0) * span[1] + n + 10 * (i % 2) + 100 * (i >> 1) + 5 + offset,
            ),
          }),
        });
      }, offset);
    const run = async () => [
      ...(await tab.run({ ...gridOf(2, 1, [1, NaN, 0.25, -4]), depth: 2 }, [{ op: 'userMix', n: -7 }])).data,
    ];
    await define(0);
    expect(await run()).toEqual([0, 8, 98.5, 100]);
    await define(1);
    expect(await run()).toEqual([1, 9, 99.5, 101]);
  });

  const faultOf = (definition) =>
    tab.call(async (definition) => {
      const attempt = async () => {
        const step = pf.defineStep({
          op: 'mine',
          ...definition,
          run: definition.run && eval(definition.run),
        });
        const engine = await pf.createEngine({ device: pf.engine.device });
        await engine.run({ kind: 'grid', width: 1, height: 1, data: [1] }, [step()]);
      };
      return (await pf.failure(attempt())).message;
    }, definition);
  const CELL = 'fn cell(value: f32, at: vec2i) -> f32';

  test("a WGSL error points at the user's line", async () => {
    const wgsl = `// One.\r\n${CELL} {\n  return value * gian;\n}`;
    const message = await faultOf({ wgsl, options: { gain: { type: 'number', default: 1 } } });
    // Firefox's compiler tells the line, but not the column.
    expect(message).toMatch(/^mine: WGSL line 3, column \d+: .*gian.*\n {2}return value \* gian;\n *\^$/s);
    expect(await faultOf({ wgsl: 'fn cell(value: f32) -> f32 { return value; }' })).toContain(
      `must declare ${CELL}`,
    );
    tab.problems.length = 0;
  });

  test.each([
    [{ op: 'shade', wgsl: CELL }, 'op cannot be "shade", which is a built-in step'],
    [{}, 'needs wgsl or run'],
    [{ wgsl: 'fn main() {}' }, `wgsl must declare ${CELL}`],
    [{ wgsl: CELL, options: { c: { type: 'column' } } }, 'options.c cannot be a column'],
    [{ wgsl: CELL, options: { n: { type: 'numbr' } } }, 'Did you mean "number"?'],
    [
      { wgsl: CELL, options: { n: { type: 'number', max: 1, min: 0, default: 2 } } },
      'options.n.default must be a number from 0 to 1',
    ],
    [{ run: '() => { throw new Error("No luck."); }' }, 'mine: No luck.'],
    [{ run: '() => 5' }, 'mine: run must return a table, a grid or an image'],
  ])('%j is refused', async (definition, message) => expect(await faultOf(definition)).toContain(message));
});
