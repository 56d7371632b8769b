import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { holds } from '../support/arbitraries.js';
import { gillSolution, plainModel } from '../support/gill.js';
import { useHarness } from '../support/page.js';

const tab = useHarness();

/** Makes a model, does something with it in the page, and frees it. */
const withModel = (options, action, ...args) =>
  tab.call(
    `async (options, ...args) => {
      const warnings = [];
      const model = await pf.createGillMatsuno(pf.engine, { ...options, onWarning: (message) => warnings.push(message) });
      try { return await (${action})(model, warnings, ...args); } finally { model.destroy(); }
    }`,
    options,
    ...args,
  );
const after = async (options, steps) =>
  (await withModel(options, async (model, _, steps) => (await model.step(steps), model.read()), steps)).grids;
const steady = async (options) =>
  (
    await withModel(
      options,
      async (model) => (await model.runToSteadyState({ tolerance: 3e-5 }), model.read()),
    )
  ).grids;

const at = ({ data, width }, column, row) => data[row * width + column];
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const apart = (a, b) =>
  Math.max(
    ...['u', 'v', 'p'].map((name) => largest(a[name].data.map((value, i) => value - b[name].data[i]))),
  );

describe('stepping', () => {
  // Sizes on both sides of the switch from one workgroup to many, and every remainder of a row's quads.
  const settings = fc.record({
    columns: fc.oneof(fc.integer({ min: 3, max: 12 }), fc.integer({ min: 130, max: 140 })),
    rows: fc.integer({ min: 3, max: 40 }),
    scheme: fc.constantFrom('rk3', 'forward'),
    shape: fc.constantFrom('symmetric', 'antisymmetric', 'both'),
    steps: fc.array(fc.nat(8), { minLength: 1, maxLength: 3 }),
  });

  test('any grid steps as a plain float64 stencil does, however the steps are split', () =>
    holds(25, settings, async ({ columns, rows, scheme, shape, steps }) => {
      const options = {
        lx: columns * 0.5,
        ly: rows * 0.125,
        dx: 0.5,
        dy: 0.25,
        dt: 0.05,
        scheme,
        damping: { u: 0.1, v: 0.2, p: 0.3 },
        heating: { shape, x: 0.6, y: 0.3, width: 1.5, height: 3, amplitude: 2 },
      };
      const { grids } = await withModel(
        options,
        (model, _, steps) => (steps.forEach((count) => model.step(count)), model.read()),
        steps,
      );
      expect(
        apart(
          grids,
          plainModel(
            options,
            steps.reduce((a, b) => a + b),
          ),
        ),
      ).toBeLessThan(2e-6);
    }));

  test('the default scheme is bounded and steady after 50,000 steps, close to the textbook one', async () => {
    const [early, late, residual] = await withModel({}, async (model) => {
      await model.step(10_000);
      const early = await model.read();
      await model.step(40_000);
      return [early.grids, (await model.read()).grids, await model.residual()];
    });
    expect(Math.min(...late.p.data)).toBeCloseTo(-1.6569, 3);
    expect(apart(early, late)).toBeLessThan(1e-5);
    expect(residual).toBeLessThan(1e-5);
    const { p } = await after({ scheme: 'forward' }, 2999);
    const band = (grid) => grid.data.subarray(4 * 51, 17 * 51);
    expect(largest(band(p).map((value, i) => value - band(late.p)[i]))).toBeLessThan(0.0065);
  });

  test('its default dt is stable on finer grids, and the warning lies within a factor 1.5 of the true limit', async () => {
    for (const grid of [{}, { dx: 0.02, lx: 4, dy: 0.5 }, { dy: 0.05, ly: 1, lx: 4 }, { ly: 40, dy: 2 }]) {
      const options = { ...grid, damping: 0.001, heating: { shape: 'both', x: 2, width: 1.1, height: 60 } };
      const { limit, chosen } = await withModel(options, (model) => {
        const chosen = model.dt;
        model.set({ dt: 100 });
        return { chosen, limit: Number(/above ([\d.]+)/.exec(model.warning)[1]) };
      });
      expect(chosen).toBeLessThanOrEqual(Math.min(0.02, 0.9 * limit));
      expect(largest((await after({ ...options, dt: 0.99 * limit }, 1500)).p.data)).toBeLessThan(500);
      expect(
        (await withModel({ ...options, dt: 1.5 * limit }, (model) => pf.failure(model.step(3000)))).code,
      ).toBe('diverged');
    }
  });

  test('an unstable dt is warned of before any step, diverges as an error, and can be mended', async () => {
    const { early, error, mended } = await withModel({ dt: 1 }, async (model, warnings) => {
      const early = [...warnings];
      const error = await pf.failure(model.step(500));
      model.set({ dt: undefined });
      await model.reset();
      await model.step(10);
      return { early, error, mended: [model.warning, model.steps, model.time, warnings.length] };
    });
    expect(early).toEqual([expect.stringContaining('dt 1 is above 0.43')]);
    expect(error).toMatchObject({ code: 'diverged', message: expect.stringContaining('dt 1 is above') });
    expect(mended).toEqual([null, 10, 0.2, 1]);
  });

  test('many steps take few submits, and no readback', async () => {
    for (const dx of [0.5, 0.1]) {
      const used = await withModel({ dx }, async (model) => {
        const before = pf.engine.stats();
        await model.step(200);
        return ['submits', 'readbacks'].map((name) => pf.engine.stats()[name] - before[name]);
      });
      expect(used).toEqual([expect.toBeOneOf([1, 2]), 0]);
    }
  });

  test('it runs to a steady state, or says that it has not', async () => {
    const [short, done, again] = await withModel({}, async (model) => [
      await model.runToSteadyState({ maxSteps: 300 }),
      await model.runToSteadyState(),
      await model.runToSteadyState(),
    ]);
    expect(short).toMatchObject({ steady: false, steps: 300 });
    // Every wave decays as exp(-0.1 t), so 1e-4 takes most of 92 units of time.
    expect([done.steady, done.residual <= 1e-4, done.steps > 3000 && done.steps < 5000]).toEqual([
      true,
      true,
      true,
    ]);
    expect(again).toEqual({ ...done, steps: 0 });
  });
});

describe('the physics', () => {
  test('the error falls as the square of the spacing', async () => {
    // The period is lx - dx, and the walls are half a spacing inside ly. With both held, thirds keep the nodes nested.
    // The walls are far off, since their rule is of first order where a current runs along them.
    const runs = [];
    for (const refinement of [1, 3, 9]) {
      const spacing = 0.5 / refinement;
      const options = {
        lx: 16 + spacing,
        ly: 7.75 + spacing / 2,
        dx: spacing,
        dy: spacing,
        dt: 0.05,
        heating: { shape: 'both', x: 8 },
      };
      runs.push({ refinement, grids: await after(options, 60) });
    }
    const sampled = ({ refinement, grids }, name) =>
      Array.from({ length: 32 * 31 }, (_, i) =>
        at(grids[name], (i % 32) * refinement, Math.floor(i / 32) * refinement + (refinement + 1) / 2),
      );
    for (const name of ['u', 'v', 'p']) {
      const [coarse, middle, fine] = runs.map((run) => sampled(run, name));
      const distance = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));
      const order = Math.log(distance(coarse, middle) / distance(middle, fine)) / Math.log(3);
      expect(Math.abs(order - 2)).toBeLessThan(0.2);
    }
  });

  test('u and p have the heating’s symmetry about the equator, v the other, and both heatings add', async () => {
    const [even, odd, both] = [
      await after({}, 500),
      await after({ heating: 'antisymmetric' }, 500),
      await after({ heating: 'both' }, 500),
    ];
    const asymmetry = ({ data, width, height }, sign) =>
      largest(
        data.map(
          (value, i) => value - sign * data[(height - 1 - Math.floor(i / width)) * width + (i % width)],
        ),
      );
    for (const [grids, sign] of [
      [even, 1],
      [odd, -1],
    ]) {
      for (const [name, own] of [
        ['u', sign],
        ['p', sign],
        ['v', -sign],
      ]) {
        expect(asymmetry(grids[name], own)).toBeLessThan(1e-5);
        expect(largest(grids[name].data)).toBeGreaterThan(0.1);
      }
    }
    const sum = Object.fromEntries(
      ['u', 'v', 'p'].map((name) => [
        name,
        { data: even[name].data.map((value, i) => value + odd[name].data[i]) },
      ]),
    );
    expect(apart(both, sum)).toBeLessThan(2e-5);
  });

  test('it settles to Gill’s long-wave solution, with p decaying as exp(-εx) to the east', async () => {
    // Gill drops εv from the second equation. Without that term only the grid differs, by about dx² / 6 times the
    // third derivative, which at dx = 0.25 is under 2% of the peak. With it, the Rossby wave's width changes by
    // a share of the order of ε² k² ~ ε k, about 8% for k = π / 4, and the Kelvin wave, which has no v, not at all.
    for (const [dampingOfV, tolerance] of [
      [0, 0.02],
      [0.1, 0.08],
    ]) {
      const { p } = await steady({
        lx: 60.25,
        ly: 7,
        dx: 0.25,
        dy: 0.25,
        dt: 0.15,
        damping: { v: dampingOfV },
        heating: { x: 20 },
      });
      const expected = gillSolution({ epsilon: 0.1, period: 60, centre: 20, halfWidth: 2 });
      const errors = Array.from(
        p.data,
        (value, i) => value - expected((i % p.width) * 0.25, Math.floor(i / p.width) * 0.25 - 7),
      );
      expect(largest(errors) / largest(p.data)).toBeLessThan(tolerance);
      // Over two nodes, since centred differences let odd and even columns differ a little.
      const onEquator = (x) => at(p, 4 * x, 28) + at(p, 4 * x + 1, 28);
      expect(Math.log(onEquator(26) / onEquator(40)) / 14).toBeCloseTo(0.1, 2);
    }
  });
});

describe('using it', () => {
  test('a grid heats as the patch does, and moving the patch moves the answer, around the ends too', async () => {
    const data = Array.from({ length: 51 * 21 }, (_, i) => {
      const [x, y] = [(i % 51) / 2, Math.floor(i / 51) / 2 - 5];
      return x > 8 && x < 12 ? -Math.sin((Math.PI * x) / 4) * Math.exp((-y * y) / 4) : 0;
    });
    const plain = await after({}, 200);
    const grid = { kind: 'grid', width: 51, height: 21, data };
    expect(apart(await after({ heating: grid }, 200), plain)).toBeLessThan(1e-6);
    expect(
      apart(
        await after({ heating: { ...grid, xRange: plain.p.xRange, yRange: plain.p.yRange } }, 200),
        plain,
      ),
    ).toBeLessThan(1e-6);
    const { p } = await after({ heating: { x: 0.5 } }, 200);
    expect(
      largest(
        Array.from({ length: 49 }, (_, column) => at(p, column, 9) - at(plain.p, (column + 19) % 49, 9)),
      ),
    ).toBeLessThan(1e-5);
  });

  test('parameters change it as it runs, and a new grid starts it from rest', async () => {
    const seen = await withModel({}, async (model) => {
      const [amplitude, dx] = [pf.param.number(1), pf.param.number(0.5)];
      const peak = async (steps) => (await model.step(steps), Math.min(...(await model.read()).grids.p.data));
      model.set({ damping: 1, dx, heating: { amplitude } });
      const first = await peak(1000);
      amplitude.value = 2;
      const doubled = await peak(1000);
      dx.value = 0.25;
      return [doubled / first, await peak(0), model.width, model.steps];
    });
    expect(seen).toEqual([expect.closeTo(2, 4), 0, 101, 0]);
  });

  test('snapshots hold the fields of their steps, the latest few of them, and all is freed', async () => {
    const before = await tab.call(() =>
      pf.engine
        .release({ x: [] })
        .then(() => pf.until(() => pf.engine.stats().bytes === 0))
        .then(() => pf.engine.stats().bytes),
    );
    const { steps, middle, dropped } = await withModel(
      { snapshots: { every: 40, keep: 3 } },
      async (model) => {
        const [first] = model.snapshots;
        await model.step(170);
        return {
          steps: model.snapshots.map((each) => [each.steps, each.time]),
          middle: await model.snapshots[1].read(),
          dropped: await pf.failure(first.read()),
        };
      },
    );
    expect(steps).toEqual([
      [80, 1.6],
      [120, 2.4],
      [160, 3.2],
    ]);
    expect(middle.grids).toEqual(await after({}, 120));
    expect(dropped.message).toContain('step 0 is no longer kept');
    await tab.page.waitForFunction((bytes) => pf.engine.stats().bytes === bytes, {}, before);
  });

  test('a long run can be cancelled, and goes on from where it stopped', async () => {
    const [error, steps, grids] = await withModel({}, async (model) => {
      const controller = new AbortController();
      const error = await pf.failure(
        model.step(1e9, { signal: controller.signal, onProgress: () => controller.abort() }),
      );
      return [error, model.steps, (await model.read()).grids];
    });
    expect(error.code).toBe('aborted');
    expect(grids).toEqual(await after({}, steps));
  });

  test.each([
    [{ dx: 0.3 }, 'invalid-option', 'dx must divide lx'],
    [{ dy: 5 }, 'invalid-option', 'at most a third'],
    [{ dt: 0 }, 'invalid-option', 'dt must be above 0'],
    [{ damping: { w: 1 } }, 'invalid-option', 'no option "w"'],
    [{ heating: 'antisymetric' }, 'invalid-option', 'Did you mean "antisymmetric"?'],
    [{ dx: 1e-4, dy: 1e-4 }, 'too-large', '250001 × 100001 nodes'],
  ])('%j is refused', async (options, code, message) => {
    expect(
      await tab.call((given) => pf.failure(pf.createGillMatsuno(pf.engine, given)), options),
    ).toMatchObject({ code, message: expect.stringContaining(message) });
  });

  test('after a lost device it says that it needs a reset', async () => {
    const [lost, steps] = await tab.call(async () => {
      const gpu = await pf.createEngine({ backend: 'webgpu' });
      const model = await pf.createGillMatsuno(gpu);
      gpu.device.destroy();
      const failure = await pf.failure(model.step(5));
      await model.reset();
      await model.step(5);
      gpu.destroy();
      return [failure, model.steps];
    });
    expect([lost.message, steps]).toEqual([expect.stringContaining('Call reset()'), 5]);
  });
});

test('destroying a model again leaves alone the one that has its buffers now', async () => {
  const [before, after] = await withModel({}, async (model) => {
    await model.step(1);
    model.destroy();
    const next = await pf.createGillMatsuno(pf.engine);
    await next.step(1);
    const before = pf.engine.stats().buffers;
    model.destroy();
    await next.step(1);
    const after = pf.engine.stats().buffers;
    return (next.destroy(), [before, after]);
  });
  expect(after).toBe(before);
});
