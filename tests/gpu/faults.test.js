import { beforeAll, describe, expect, test } from 'vitest';
import { useHarness } from '../support/page.js';

const tab = useHarness();

beforeAll(() =>
  tab.call(() => {
    // Each new device compiles its kernels again, so the pipeline is the cheapest there is.
    const image = { kind: 'image', width: 2, height: 1, data: [9, 8, 7, 255, 0, 0, 0, 0] };
    pf.args = [image, [pf.background({ color: 'red' })]];
    pf.pixels = async (engine, options) => [...(await engine.run(...pf.args, null, options)).data];
    pf.recovery = (engine) => new Promise((resolve) => engine.onRecovered(resolve));
    /** Replaces a method of the real WebGPU API for the length of an action. */
    pf.replacing = async (owner, name, replace, action) => {
      const original = owner[name];
      owner[name] = function (...args) {
        return replace(() => original.apply(this, args));
      };
      try {
        return await action();
      } finally {
        owner[name] = original;
      }
    };
    pf.withoutAdapter = (action) => pf.replacing(navigator.gpu, 'requestAdapter', async () => null, action);
  }),
);

const PIXELS = [9, 8, 7, 255, 255, 0, 0, 255];

describe('a lost device', () => {
  test('is replaced unasked, and the engine keeps its pictures, its index and its totals', async () => {
    const outcome = await tab.call(async () => {
      const engine = await pf.createEngine();
      const table = { x: Float32Array.from({ length: 9000 }, (_, i) => i) };
      await engine.index(table, { x: 'x', y: 'x' });
      const view = { width: 1, height: 1, xRange: [0, 9], yRange: [0, 9] };
      const count = async () => (await engine.run(table, [pf.points({ x: 'x', y: 'x' })], view)).data[0];
      const [counts, old] = [[await count()], engine.device];
      let stopped = 0;
      engine.onRecovered(() => stopped++)();
      old.destroy();
      await pf.recovery(engine);
      const { bytes } = engine.stats();
      counts.push(await count());
      const { uploadedBytes, blocks } = engine.stats();
      const same = engine.device === old;
      engine.destroy();
      return {
        counts,
        stopped,
        bytes,
        uploadedBytes,
        skipped: blocks.skipped,
        backend: engine.backend,
        same,
      };
    });
    expect(outcome).toEqual({
      counts: [10, 10],
      stopped: 0,
      bytes: 0,
      uploadedBytes: 2 * 8 * 9000,
      skipped: 4,
      backend: 'webgpu',
      same: false,
    });
  });

  test.each([
    ['GPUBuffer', 'mapAsync'],
    ['GPUQueue', 'onSubmittedWorkDone'],
    ['GPUDevice', 'createComputePipelineAsync'],
  ])('ends a run that waits for %s.%s, which never settles', async (type, method) => {
    const [own, given] = await tab.call(
      async (type, method) => {
        const outcomes = [];
        for (const options of [{}, { device: await pf.defaultDevice() }]) {
          const engine = await pf.createEngine(options);
          const { device } = engine;
          const hang = (original) => {
            if (engine.device !== device) return original();
            device.destroy();
            return new Promise(() => {});
          };
          const run = () => pf.pixels(engine).catch(({ code }) => code);
          outcomes.push([await pf.replacing(globalThis[type].prototype, method, hang, run), await run()]);
          engine.destroy();
        }
        return outcomes;
      },
      type,
      method,
    );
    expect(own).toEqual([PIXELS, PIXELS]);
    expect(given).toEqual(['device-lost', 'device-lost']);
  });

  test('with no other to be had gives way to the CPU, which needs a new canvas', async () => {
    const outcome = await tab.call(async () => {
      const engine = await pf.createEngine();
      const grid = { kind: 'grid', width: 2, height: 1, data: [5, null] };
      const draw = (canvas) =>
        engine
          .compile(grid, [pf.regrid(), pf.shade()])
          .then((plan) => plan.draw({ width: 2, height: 1 }, { canvas }));
      const [used, fresh] = [new OffscreenCanvas(1, 1), new OffscreenCanvas(1, 1)];
      used.getContext('webgpu');
      await pf.withoutAdapter(() => (engine.device.destroy(), pf.recovery(engine)));
      const error = await pf.failure(draw(used));
      const picture = await draw(fresh);
      const found = await picture.inspect(0.5, 0.5, { snap: 0 });
      const pixels = [...fresh.getContext('2d').getImageData(0, 0, 2, 1).data];
      engine.destroy();
      return { backend: engine.backend, error, pixels, value: found.value };
    });
    expect(outcome).toMatchObject({
      backend: 'cpu',
      error: { code: 'invalid-option', message: 'draw: the canvas already has another kind of context.' },
      pixels: [0, 0, 139, 255, 0, 0, 0, 0],
      value: 5,
    });
  });

  test('with no other to be had fails an engine that must use WebGPU, until there is one', async () => {
    const outcomes = await tab.call(async () => {
      const engine = await pf.createEngine({ backend: 'webgpu' });
      const error = await pf.withoutAdapter(() => (engine.device.destroy(), pf.failure(pf.pixels(engine))));
      const pixels = await pf.pixels(engine);
      engine.destroy();
      return [error.code, pixels, engine.backend];
    });
    expect(outcomes).toEqual(['device-lost', PIXELS, 'webgpu']);
  });

  test.each([
    ['auto', { outcome: PIXELS, backend: 'cpu', switches: ['webgpu', 'webgpu', 'cpu'] }],
    ['webgpu', { outcome: 'device-lost', backend: 'webgpu', switches: ['webgpu', 'webgpu'] }],
  ])('that keeps coming back is given up under %s', async (backend, expected) => {
    const got = await tab.call(async (backend) => {
      const engine = await pf.createEngine({ backend });
      const switches = [];
      engine.onRecovered(() => switches.push(engine.backend));
      const run = () => pf.pixels(engine).catch(({ code }) => code);
      const outcome = await pf.replacing(GPUQueue.prototype, 'submit', () => engine.device.destroy(), run);
      engine.destroy();
      return { outcome, backend: engine.backend, switches };
    }, backend);
    expect(got).toEqual(expected);
  });

  test('is not replaced once the engine is destroyed', async () => {
    const outcome = await tab.call(async () => {
      const engine = await pf.createEngine();
      const { device } = engine;
      engine.destroy();
      await device.lost;
      return [(await pf.failure(pf.pixels(engine))).code, engine.device === device];
    });
    expect(outcome).toEqual(['destroyed', true]);
  });
});

// Firefox can grant a buffer of the greatest size, so this does not make it run out.
const inChromium = test.skipIf(process.env.PIXELFOLD_BROWSER === 'firefox');

inChromium.each(['a step’s buffer', 'a column'])(
  'lack of GPU memory for %s is named, and passes',
  async (what) => {
    const { error, left, count } = await tab.call(async (isColumn) => {
      const engine = pf.engine;
      const { device } = engine;
      const x = new Float32Array(1024 + Number(isColumn) * 64).fill(0.5);
      const args = [{ x }, [pf.points({ x: 'x', y: 'x' })], { width: 1, height: 1 }];
      // The device itself refuses a buffer of its greatest size, which leaves no room for its own padding.
      const create = device.createBuffer.bind(device);
      device.createBuffer = ({ size, usage }) =>
        create({ usage, size: (size === x.byteLength) === isColumn ? device.limits.maxBufferSize : size });
      const error = await pf.failure(Object.getPrototypeOf(engine).run.apply(engine, args));
      delete device.createBuffer;
      const { bytes, pooledBytes } = engine.stats();
      return { error, left: bytes + pooledBytes, count: (await engine.run(...args)).data[0] - x.length };
    }, what === 'a column');
    expect(error).toMatchObject({
      code: 'out-of-memory',
      message: expect.stringContaining('The GPU ran out'),
    });
    expect([left, count]).toEqual([0, 0]);
  },
);

describe.each(['webgpu', 'cpu'])('on %s, a limit is refused before anything is allocated', (backend) => {
  const refusal = (kind) =>
    tab.call(
      async (backend, kind) => {
        const engine = await pf.createEngine({ backend });
        let reads = 0;
        const names = new Proxy(
          Array.from({ length: 500_000 }, (_, i) => `name ${i}`),
          { get: (all, key) => (reads++, all[key]) },
        );
        const x = new Uint8Array({ rows: 1e9 + 1, categories: names.length, layers: 1 }[kind]);
        const table = kind === 'categories' ? { x, names } : { x };
        if (kind === 'categories') pf.toTable(table).column('names', 'test').at(0);
        const agg = {
          rows: pf.count(),
          categories: pf.by('names'),
          layers: pf.by('x', pf.count(), { modulo: 9000 }),
        };
        reads = 0;
        const error = await pf.failure(
          engine.run(table, [pf.points({ x: 'x', y: 'x', agg: agg[kind] })], { width: 900, height: 500 }),
        );
        const { buffersCreated, uploadedBytes } = engine.stats();
        engine.destroy();
        return { ...error, allocated: buffersCreated + uploadedBytes, stoppedEarly: reads < 200_000 };
      },
      backend,
      kind,
    );

  test.each([
    ['rows', 'the table has 1,000,000,001 rows, and the limit is 1,000,000,000'],
    ['categories', 'column "names" has more than 65,536 categories'],
    ['layers', '900 × 500 pixels × 9000 layers'],
  ])('%s', async (kind, message) => {
    expect(await refusal(kind)).toMatchObject({
      code: 'too-large',
      message: expect.stringContaining(message),
      allocated: 0,
      stoppedEarly: true,
    });
  });
});

describe('while a run waits for code in the middle of recording', () => {
  /** In a fresh page, starts a run of rectangles and holds back the download of their kernels. Returns what lets it go on. */
  async function startHeldRun() {
    tab.page.removeAllListeners('request');
    await tab.page.setRequestInterception(false);
    await tab.open('tests/support/harness.html');
    await tab.page.setRequestInterception(true);
    const held = new Promise((resolve) => {
      const route = (request) =>
        request.url().includes('/shape-kernels-') ? resolve(request) : request.continue();
      tab.page.on('request', route);
    });
    await tab.call(async () => {
      pf.waiting = await pf.createEngine({ backend: 'webgpu' });
      pf.controller = new AbortController();
      // The filter allocates its mask before the rectangles' kernels are asked for.
      const steps = [
        pf.filter({ ranges: { x: [0, 9] } }),
        pf.rectangles({ x0: 'a', y0: 'a', x1: 'x', y1: 'x' }),
      ];
      pf.rectangleRun = (options) =>
        pf.waiting.run({ a: [0], x: [1] }, steps, { width: 2, height: 2 }, options);
      pf.outcome = pf.failure(pf.rectangleRun({ signal: pf.controller.signal }));
    });
    const request = await held;
    return async () => {
      await request.continue();
      tab.page.removeAllListeners('request');
      await tab.page.setRequestInterception(false);
      // Once the module has run, so has whatever waited for it.
      await tab.page.evaluate(`import(${JSON.stringify(request.url())}).then(() => {})`);
    };
  }

  test('a signal ends it at once, and what is left of it allocates nothing', async () => {
    const release = await startHeldRun();
    expect(await tab.call(() => pf.waiting.stats().buffers)).toBeGreaterThan(0);
    expect((await tab.call(() => (pf.controller.abort(), pf.outcome))).code).toBe('aborted');
    await release();
    expect(await tab.call(() => pf.waiting.stats().buffers)).toBe(0);
    expect(await tab.call(async () => [...(await pf.rectangleRun()).data])).toEqual([1, 1, 1, 1]);
  });

  test('a destroyed engine rejects it, and holds no memory', async () => {
    const release = await startHeldRun();
    await tab.call(() => pf.waiting.destroy());
    await release();
    expect((await tab.call(() => pf.outcome)).code).toBe('destroyed');
    expect(await tab.call(() => pf.waiting.stats())).toMatchObject({ bytes: 0, pooledBytes: 0 });
  });

  test('a lost device is replaced, and the run succeeds', async () => {
    const release = await startHeldRun();
    await tab.call(async () => {
      const recovered = new Promise((resolve) => pf.waiting.onRecovered(resolve));
      pf.waiting.device.destroy();
      await recovered;
    });
    await release();
    expect((await tab.call(() => pf.outcome)).message).toBe('It did not fail.');
  });
});
