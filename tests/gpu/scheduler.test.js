import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { useHarness } from '../support/page.js';

const tab = useHarness();
const BUDGET = 2 ** 22;

beforeAll(() =>
  tab.call(async () => {
    pf.own = await pf.createEngine({ backend: 'webgpu' });
    /** Runs an action, and gives the calls that it made to the real device, with a 'heard' for each answer. */
    pf.logging = async (action) => {
      const log = [];
      const methods = [
        [GPUQueue.prototype, 'submit'],
        [GPUQueue.prototype, 'onSubmittedWorkDone'],
        [GPUBuffer.prototype, 'mapAsync'],
      ].map(([owner, name]) => ({ owner, name, original: owner[name] }));
      for (const { owner, name, original } of methods) {
        owner[name] = function (...args) {
          log.push(name);
          return original.apply(this, args)?.then(() => void log.push('heard'));
        };
      }
      try {
        return { value: await action(), log };
      } finally {
        for (const { owner, name, original } of methods) owner[name] = original;
      }
    };
    pf.total = ({ data }) => data.reduce((a, b) => a + b);
  }),
);

beforeEach(() =>
  tab.call(async () => {
    const random = pf.seeded(1);
    pf.table = { x: Float32Array.from({ length: 1000 }, random) };
    pf.grid = (width, options, before = []) =>
      pf.own.run(
        pf.table,
        [...before, pf.points({ x: 'x', y: 'x' })],
        { width, height: 1, xRange: [0, 1], yRange: [0, 1] },
        options,
      );
    pf.half = [pf.filter({ ranges: { x: [0, 0.5] } })];
    pf.inHalf = pf.table.x.filter((x) => x <= 0.5).length;
    await pf.grid(1);
    await pf.grid(1, {}, [pf.filter({ ranges: { x: [0, 0.1] } })]);
  }),
);

const waitsIn = (log) => log.filter((call, i) => call === 'heard' && log[i - 1] !== 'heard').length;
const submitsIn = (log) => log.filter((call) => call === 'submit').length;

test('runs of one task share a submit, and one wait that includes reading back', async () => {
  const { value, log } = await tab.call(() =>
    pf.logging(async () => (await Promise.all([2, 3, 4].map((width) => pf.grid(width)))).map(pf.total)),
  );
  expect(value).toEqual([1000, 1000, 1000]);
  expect([submitsIn(log), waitsIn(log)]).toEqual([1, 1]);
});

test('linked plots share a submit', async () => {
  const { log, value } = await tab.call(async () => {
    const link = document.body.appendChild(document.createElement('pf-link'));
    const plots = [200, 210, 220].map((width) => {
      const plot = link.appendChild(document.createElement('pf-plot'));
      plot.style.cssText = `width: ${width}px; height: 150px`;
      plot.append(Object.assign(document.createElement('pf-image'), { data: pf.table }));
      plot.firstChild.steps = [pf.points({ x: 'x', y: 'x' }), pf.shade()];
      return plot;
    });
    await link.rendered;
    const engine = await plots[0].engine;
    const logged = await pf.logging(async () => {
      const before = engine.stats().steps.points;
      for (const plot of plots) plot.xRange = [0, 2];
      await link.rendered;
      return engine.stats().steps.points - before;
    });
    link.remove();
    return logged;
  });
  expect([value, submitsIn(log), waitsIn(log)]).toEqual([3, 1, 1]);
});

test('overlapping runs make a result that they share only once', async () => {
  const { totals, made } = await tab.call(async () => {
    const before = pf.own.stats().steps.points;
    const grids = await Promise.all([pf.grid(5), pf.grid(5)]);
    return { totals: grids.map(pf.total), made: pf.own.stats().steps.points - before };
  });
  expect({ totals, made }).toEqual({ totals: [1000, 1000], made: 1 });
});

test('a run survives the cancelling of one whose mask it was going to use', async () => {
  const [code, total, expected] = await tab.call(async () => {
    const controller = new AbortController();
    const { run } = pf.Job.prototype;
    let queued = 0;
    // Both have been recorded by then, and neither submitted.
    pf.Job.prototype.run = function (options) {
      const running = run.call(this, options);
      if (++queued === 2) controller.abort();
      return running;
    };
    const [error, grid] = await Promise.all([
      pf.failure(pf.grid(6, { signal: controller.signal }, pf.half)),
      pf.grid(7, {}, pf.half),
    ]).finally(() => (pf.Job.prototype.run = run));
    return [error.code, pf.total(grid), pf.inHalf];
  });
  expect([code, total]).toEqual(['aborted', expected]);
});

test('of the runs in a submit that the GPU refuses, only the one at fault fails', async () => {
  const outcomes = await tab.call(async () => {
    const { device } = pf.own;
    const create = device.createBuffer.bind(device);
    // The buffers of the wide grid are too small.
    device.createBuffer = ({ size, usage }) => create({ usage, size: size === 2 ** 14 ? 256 : size });
    const runs = [8, 2 ** 12, 9].map((width) => pf.grid(width).then(pf.total, ({ code }) => code));
    return Promise.all(runs).finally(() => delete device.createBuffer);
  });
  expect(outcomes).toEqual([1000, 'gpu-failed', 1000]);
});

test('the cache keeps what an unfinished run reads', async () => {
  const totals = await tab.call(async () => {
    const widths = Array.from({ length: 150 }, (_, i) => 10 + (i % 100));
    return [...new Set((await Promise.all(widths.map((width) => pf.grid(width)))).map(pf.total))];
  });
  expect(totals).toEqual([1000]);
});

describe('by a clock that the test sets', () => {
  /**
   * Runs jobs that declare 100M rows of work and do next to none, on a real device. The clock says that each report
   * took 100 ms, and each 4M rows `ms` more. Gives each job's calls.
   */
  const jobs = (...plan) =>
    tab.call(async (plan) => {
      const gpu = new pf.Gpu(pf.own.device);
      const { queue } = gpu.device;
      const clock = { now: 0, busyUntil: 0, ms: 0, dispatches: 0 };
      const { dispatchWorkgroups } = GPUComputePassEncoder.prototype;
      const logs = [];
      let sizes;
      performance.now = () => clock.now;
      GPUComputePassEncoder.prototype.dispatchWorkgroups = function (...args) {
        clock.dispatches++;
        dispatchWorkgroups.apply(this, args);
      };
      queue.submit = (buffers) => {
        clock.busyUntil = Math.max(clock.busyUntil, clock.now) + clock.dispatches * clock.ms;
        sizes.push(clock.dispatches);
        clock.dispatches = 0;
        GPUQueue.prototype.submit.call(queue, buffers);
      };
      queue.onSubmittedWorkDone = async () => {
        if (clock.isSilent) await new Promise(() => {});
        const at = Math.max(clock.busyUntil, clock.now) + 100;
        await GPUQueue.prototype.onSubmittedWorkDone.call(queue);
        clock.now = Math.max(clock.now, at);
      };
      try {
        for (const { ms, kind = 0, isHurried } of plan) {
          clock.ms = ms;
          sizes = [];
          const job = new pf.Job(gpu);
          const bindings = { count: 0, pairs: job.buffer(256), results: job.buffer(256) };
          const kernel = { shaders: [pf.float64Probe], constants: { KIND: kind } };
          for (let i = 0; i < 25; i++) job.dispatch(kernel, bindings, 1, 2 ** 22);
          if (!isHurried) job.read(bindings.results, 0, 4);
          const start = clock.now;
          // On the fast device, a hurried job gets no report at all.
          clock.isSilent = isHurried && ms < 1;
          const { log } = await pf.logging(() => job.run({ isHurried }));
          logs.push({ log, sizes, waited: clock.now > start });
          job.end([]);
        }
      } finally {
        GPUComputePassEncoder.prototype.dispatchWorkgroups = dispatchWorkgroups;
        delete performance.now;
        delete queue.submit;
        delete queue.onSubmittedWorkDone;
        gpu.pool.destroy();
      }
      return logs;
    }, plan);

  test('a fast device starts cautiously, comes to one wait a frame, and is cautious again with a new kernel', async () => {
    const [first, , third, other] = await jobs({ ms: 0.1 }, { ms: 0.1 }, { ms: 0.1 }, { ms: 300, kind: 1 });
    expect(first.sizes.slice(0, 2)).toEqual([1, 1]);
    expect([waitsIn(third.log), Math.max(...third.sizes)]).toEqual([1, 4]);
    expect(Math.max(...other.sizes)).toBe(1);
  });

  test('a hurried job does not wait for a fast device, but does for a slow one', async () => {
    const ends = [];
    for (const ms of [0.1, 300]) {
      ends.push((await jobs({ ms }, { ms }, { ms }, { ms, isHurried: true })).at(-1).waited);
    }
    expect(ends).toEqual([false, true]);
  });

  test('a slow device is never given more than two slices ahead', async () => {
    const [, { log }] = await jobs({ ms: 300 }, { ms: 300 });
    const ahead = log.reduce(
      (counts, call) => [...counts, counts.at(-1) + Number(call === 'submit') - Number(call === 'heard')],
      [0],
    );
    expect(Math.max(...ahead)).toBe(2);
  });
});

describe('no dispatch declares more than the budget', () => {
  /** The declared work of each dispatch, and the sum of the result, which the CPU must agree with. */
  const declared = (make) =>
    tab.call(async (source) => {
      const { dispatch } = pf.Job.prototype;
      const works = [];
      pf.Job.prototype.dispatch = function (kernel, bindings, items, work = Number(items) || 0) {
        works.push(work);
        dispatch.call(this, kernel, bindings, items, work);
      };
      const before = pf.engine.stats().submits;
      const result = await pf.engine
        .run(...(0, eval)(source)())
        .finally(() => (pf.Job.prototype.dispatch = dispatch));
      return { works, submits: pf.engine.stats().submits - before, total: pf.total(result) };
    }, String(make));

  const CASES = {
    'triangles that fill the view': [
      () => {
        const corner = (vertex) => new Uint32Array(100).fill(vertex);
        const triangles = { v0: corner(0), v1: corner(1), v2: corner(2) };
        const view = { width: 300, height: 300, xRange: [0, 1], yRange: [0, 1] };
        const vertices = { x: [-1, 9, -1], y: [-1, -1, 9], z: [1, 1, 1] };
        return [{ vertices, triangles }, [pf.trimesh({ agg: { type: 'count' } })], view];
      },
      100 * 300 * 300,
    ],
    'rectangles that fill the view': [
      () => {
        const [a, b] = [0, 1].map((value) => new Float32Array(100).fill(value));
        return [
          { a, b },
          [pf.rectangles({ x0: 'a', y0: 'a', x1: 'b', y1: 'b' })],
          { width: 300, height: 300 },
        ];
      },
      100 * 300 * 300,
    ],
    'an area that sweeps the view with each segment': [
      () => {
        const x = Float32Array.from({ length: 101 }, (_, i) => i % 2);
        const view = { width: 300, height: 300, xRange: [0, 1], yRange: [0, 1] };
        return [{ x, y: x.map(() => 1) }, [pf.area({ x: 'x', y: 'y' })], view];
      },
      expect.closeTo(100 * 300 * 300, -6),
    ],
    'a short line that is very wide': [
      () => {
        const x = Float32Array.from({ length: 2500 }, (_, i) => 0.5 + (i % 2) / 100);
        const view = { width: 64, height: 64, xRange: [0, 1], yRange: [0, 1] };
        return [{ x }, [pf.lines({ x: 'x', y: 'x', lineWidth: 200, agg: pf.any() })], view];
      },
      64 * 64,
    ],
    'a polygon of many teeth as a filter': [
      () => {
        const x = Float32Array.from({ length: 100_000 }, (_, i) => 0.5 + (i % 200));
        const teeth = Array.from({ length: 401 }, (_, i) => [i / 2, i % 2 ? 2 : 0]);
        const polygon = { x: 'x', y: 'y', points: [...teeth, [200, -1], [0, -1]] };
        const steps = [pf.filter({ polygon }), pf.points({ x: 'x', y: 'y' })];
        return [{ x, y: x.map(() => 1) }, steps, { width: 2, height: 2 }];
      },
      100_000,
    ],
    'regrid that samples down one way and up the other': [
      () => {
        const grid = { kind: 'grid', width: 4096, height: 2, data: new Float32Array(8192).fill(1) };
        return [grid, [pf.regrid()], { width: 16, height: 2100 }];
      },
      16 * 2100,
    ],
  };

  // Lavapipe ends a thread's loops before it has seen all the teeth.
  if (process.env.PIXELFOLD_BROWSER === 'firefox') delete CASES['a polygon of many teeth as a filter'];

  test.each(Object.entries(CASES))('%s', async (_, [make, expected]) => {
    const { works, submits, total } = await declared(make);
    expect(total).toEqual(expected);
    expect(Math.max(...works)).toBeLessThanOrEqual(BUDGET);
    expect(works.reduce((a, b) => a + b)).toBeGreaterThan(2 * BUDGET);
    expect(submits).toBeGreaterThan(1);
  });
});
