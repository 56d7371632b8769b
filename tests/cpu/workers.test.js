// The CPU backend in a browser with no WebGPU. tests/support/twin.js is what compares it with the GPU.
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { anyReductions, anyViews, holds, seeds, VALUE_KINDS, valueColumns } from '../support/arbitraries.js';
import { useHarness } from '../support/page.js';
import { seeded } from '../support/random.js';

const tab = useHarness('none');
const VIEW = { width: 20, height: 10, xRange: [0, 1], yRange: [0, 1] };

beforeAll(() =>
  tab.call(async (view) => {
    pf.view = view;
    pf.whole = await pf.cpuEngine({ workers: 0 });
    pf.sharded = await pf.cpuEngine({ workers: 3, chunkItems: 64 });
    pf.cloud = (rows) => {
      const random = pf.seeded(rows);
      return {
        x: Float32Array.from({ length: rows }, random),
        y: Float32Array.from({ length: rows }, random),
      };
    };
    pf.total = async (engine, table, options) =>
      (await engine.run(table, [pf.points({ x: 'x', y: 'y' })], view, options)).data.reduce((a, b) => a + b);
    /** Resolves once a run that starts now has given its workers some rows. */
    pf.underWay = (engine) => {
      const before = engine.stats().uploadedBytes;
      return pf.until(() => engine.stats().uploadedBytes > before);
    };
    /** Hands an action the workers that are started meanwhile. */
    pf.watchingWorkers = async (action) => {
      const [Original, started] = [Worker, []];
      globalThis.Worker = class extends Original {
        constructor(...args) {
          super(...args);
          started.push(this);
        }
      };
      return action(started).finally(() => (globalThis.Worker = Original));
    };
  }, VIEW),
);

test('without an adapter, createEngine takes the CPU and its workers, unless it must have WebGPU', async () => {
  const outcome = await tab.call(() =>
    pf.watchingWorkers(async (workers) => {
      const engine = await pf.createEngine();
      const total = await pf.total(engine, pf.cloud(200_000));
      engine.destroy();
      const { code } = await pf.failure(pf.createEngine({ backend: 'webgpu' }));
      const allStarted = workers.length === Math.min(navigator.hardwareConcurrency, 4);
      return { backend: engine.backend, total, code, allStarted, crossOriginIsolated };
    }),
  );
  expect(outcome).toEqual({
    backend: 'cpu',
    total: 200_000,
    code: 'no-webgpu',
    allStarted: true,
    crossOriginIsolated: false,
  });
});

test('sharing the rows out, and indexing them, changes no byte', () => {
  const glyphs = fc.constantFrom(
    { op: 'points', x: 'x', y: 'y' },
    { op: 'lines', x: 'x', y: 'y' },
    { op: 'lines', x: 'x', y: 'y', group: 'c', lineWidth: 1.5 },
    { op: 'area', x: 'x', y: 'y' },
    { op: 'rectangles', x0: 'x', x1: 'x1', y0: 'y', y1: 'y1' },
  );
  const filters = fc.constantFrom(
    [],
    [{ op: 'filter', ranges: { w: [-30, 20] }, not: { values: { k: [1, 2] } } }],
  );
  const kinds = fc.constantFrom(...Object.values(VALUE_KINDS));
  return holds(120, seeds, anyViews(), glyphs, anyReductions, filters, kinds, async (...given) => {
    const [seed, { view, ...axes }, glyph, agg, filter, kind] = given;
    fc.pre(!glyph.lineWidth || !/variance|std/.test(JSON.stringify(agg)));
    const random = seeded(seed);
    const column = (make) => Array.from({ length: 500 }, () => (random() < 0.03 ? NaN : make(random)));
    const [x, x1, y, y1] = ['x', 'x', 'y', 'y'].map((axis) => column(() => axes[axis](1.2 * random() - 0.1)));
    const [whole, sharded] = await tab.call(
      async (table, steps, view, indexed) => {
        if (indexed) await pf.sharded.index(table, { x: 'x', y: 'y' });
        return Promise.all([pf.whole, pf.sharded].map((engine) => engine.run(table, steps, view)));
      },
      { ...valueColumns(500, random), x, y, x1, y1, v: column(kind) },
      [...filter, { ...glyph, agg }],
      view,
      seed % 2 === 0,
    );
    expect(sharded).toEqual(whole);
  });
});

test('each worker gets its share of a column once, and release takes all back', async () => {
  const { first, second, released, passes } = await tab.call(async () => {
    const engine = await pf.cpuEngine({ workers: 2 });
    const table = pf.cloud(4 * 2 ** 16);
    await pf.total(engine, table);
    const first = engine.stats();
    const steps = [pf.filter({ ranges: { x: [0, 0.5] } }), pf.points({ x: 'x', y: 'y' }), pf.shade()];
    await engine.run(table, steps, pf.view);
    const second = engine.stats();
    await engine.release(table);
    const released = engine.stats();
    engine.destroy();
    return { first, second, released, passes: first.passes };
  });
  // Chunks overlap by four rows.
  expect(first).toMatchObject({ columns: 2, uploadedBytes: 8 * (4 * 2 ** 16 + 3 * 4) });
  // One pass by each worker, and one to finish.
  expect(passes).toBe(3);
  expect(second).toMatchObject({ uploadedBytes: first.uploadedBytes, columnBytes: first.uploadedBytes });
  expect(released).toMatchObject({ buffers: 0, bytes: 0, pooledBytes: 0, columns: 0 });
  expect(released.peakBytes).toBeGreaterThanOrEqual(second.bytes);
});

test('a live table sends only its new rows, and holds only its window', async () => {
  const outcomes = await tab.call(async () => {
    const engine = await pf.cpuEngine({ workers: 2, chunkItems: 256 });
    const seed = pf.cloud(1000);
    await pf.total(engine, seed);
    const live = new pf.LiveTable(seed, { window: 1200 });
    const steps = [pf.lines({ x: 'x', y: 'y' })];
    const outcomes = [];
    for (let i = 0; i < 30; i++) {
      const before = engine.stats().uploadedBytes;
      live.append(pf.cloud(100 + i));
      const [got, wanted] = await Promise.all(
        [engine, pf.whole].map((each) => each.run(live, steps, pf.view)),
      );
      const copy = await pf.whole.run(await pf.whole.run(live, [pf.filter()]), steps, pf.view);
      const { uploadedBytes, columnBytes } = engine.stats();
      const same = `${got.data}` === `${copy.data}` && `${wanted.data}` === `${copy.data}`;
      outcomes.push({ same, extraRows: (uploadedBytes - before) / 8 - (100 + i), heldRows: columnBytes / 8 });
    }
    await engine.release(live);
    const { columnBytes: bytes } = engine.stats();
    engine.destroy();
    return outcomes.map((outcome) => ({ ...outcome, bytes }));
  });
  for (const { same, extraRows, heldRows, bytes } of outcomes) {
    expect([same, bytes]).toEqual([true, 0]);
    expect(extraRows).toBeLessThanOrEqual(4);
    // The first table, the window, and the rest of the window's oldest chunk.
    expect(heldRows).toBeLessThan(1000 + 1200 + 256 + 50);
  }
});

describe.each([0, 2])('with %i workers', (workers) => {
  test('a long run reports progress, and one that would take minutes can be cancelled', async () => {
    const { progress, total, code, after } = await tab.call(async (workers) => {
      const engine = await pf.cpuEngine({ workers });
      const x = new Float32Array(13_000_000);
      const progress = [];
      const total = await pf.total(engine, { x, y: x }, { onProgress: (each) => progress.push(each) });
      const [zero, one] = [0, 1].map((value) => new Float32Array(200_000).fill(value));
      const step = pf.rectangles({ x0: 'zero', y0: 'zero', x1: 'one', y1: 'one', agg: pf.sum('one') });
      const controller = new AbortController();
      const { signal } = controller;
      pf.underWay(engine).then(() => controller.abort());
      const { code } = await pf.failure(
        engine.run({ zero, one }, [step], { width: 900, height: 900 }, { signal }),
      );
      const after = await pf.total(engine, pf.cloud(70_000));
      engine.destroy();
      return { progress: progress.map(({ loaded, total }) => loaded / total), total, code, after };
    }, workers);
    expect(progress).toEqual([0.25, 0.5, 0.75, 1]);
    expect([total, code, after]).toEqual([13_000_000, 'aborted', 70_000]);
  });

  test('destroy ends a run that is under way', async () => {
    const code = await tab.call(async (workers) => {
      const engine = await pf.cpuEngine({ workers });
      const [zero, one] = [0, 1].map((value) => new Float32Array(200_000).fill(value));
      const step = pf.rectangles({ x0: 'zero', y0: 'zero', x1: 'one', y1: 'one', agg: pf.sum('one') });
      pf.underWay(engine).then(() => engine.destroy());
      return (await pf.failure(engine.run({ zero, one }, [step], { width: 900, height: 900 }))).code;
    }, workers);
    expect(code).toBe('destroyed');
  });
});

test('a worker that fails is replaced, and the run is tried again', async () => {
  const outcome = await tab.call(() =>
    pf.watchingWorkers(async (workers) => {
      const engine = await pf.createEngine();
      let recoveries = 0;
      engine.onRecovered(() => recoveries++);
      const [first, pool] = [workers[0], workers.length];
      first.postMessage = () => first.dispatchEvent(new ErrorEvent('error', { message: 'It broke.' }));
      const total = await pf.total(engine, pf.cloud(1000));
      engine.destroy();
      return { total, recoveries, pools: workers.length / pool };
    }),
  );
  expect(outcome).toEqual({ total: 1000, recoveries: 1, pools: 2 });
});

test('a picture reaches a 2D canvas, with its colour scale and its rows', async () => {
  const outcome = await tab.call(async () => {
    const table = { x: [0.1, 0.1, 0.9], y: [0.1, 0.1, 0.9], name: ['a', 'b', 'c'] };
    const steps = [pf.points({ x: 'x', y: 'y' }), pf.shade({ cmap: ['red', 'blue'] })];
    const canvas = document.createElement('canvas');
    const picture = await (
      await pf.sharded.compile(table, steps)
    ).draw({ ...pf.view, width: 2, height: 2 }, { canvas });
    const pixels = [...canvas.getContext('2d').getImageData(0, 0, 2, 2).data];
    const { low, high, examples } = await picture.colorScale(true);
    return { pixels, low, high, examples, found: await picture.inspect(0.9, 0.9, { snap: 0 }) };
  });
  expect(outcome).toMatchObject({
    pixels: [0, 0, 0, 0, 255, 0, 0, 255, 0, 0, 255, 255, 0, 0, 0, 0],
    low: 1,
    high: 2,
    examples: [
      { value: 1, position: 0 },
      { value: 2, position: 1 },
    ],
    found: { value: 1, index: 2, row: { name: 'c' } },
  });
});

// Last, since a policy cannot be taken back.
test('where a policy forbids workers and eval, it works on the page’s own thread', async () => {
  const outcome = await tab.call(async () => {
    const policy = { httpEquiv: 'Content-Security-Policy', content: "script-src 'self'; worker-src 'none'" };
    document.head.append(Object.assign(document.createElement('meta'), policy));
    const violation = new Promise((resolve) => addEventListener('securitypolicyviolation', resolve));
    const engine = await pf.createEngine();
    return [engine.backend, await pf.total(engine, pf.cloud(100_000)), (await violation).violatedDirective];
  });
  expect(outcome).toEqual(['cpu', 100_000, 'worker-src']);
});
