// A real device that refuses a kernel, as a driver with a faulty compiler would.
import { beforeAll, describe, expect, test } from 'vitest';
import { useHarness } from '../support/page.js';
import { framePixels } from '../support/plot.js';

const tab = useHarness();

beforeAll(() =>
  tab.call(() => {
    const spoilers = {
      source: ['createShaderModule', (given) => ({ ...given, code: `${given.code}\nnonsense` })],
      pipeline: [
        'createComputePipelineAsync',
        (given) => ({ ...given, compute: { ...given.compute, entryPoint: 'absent' } }),
      ],
      bindings: ['createBindGroup', (given) => ({ ...given, entries: [] })],
      drawing: [
        'createRenderPipelineAsync',
        (given) => ({ ...given, vertex: { ...given.vertex, entryPoint: 'absent' } }),
      ],
      nothing: ['createShaderModule', (given) => given],
    };
    /** Spoils one kind of call for the length of an action. Gives the action's result, and the console's warnings. */
    pf.spoiling = async (what, action) => {
      const [method, spoil] = spoilers[what];
      const [original, warn, warnings] = [GPUDevice.prototype[method], console.warn, []];
      GPUDevice.prototype[method] = function (given) {
        return original.call(this, spoil(given));
      };
      console.warn = (message) => warnings.push(message);
      try {
        return { ...(await action()), warnings };
      } finally {
        GPUDevice.prototype[method] = original;
        console.warn = warn;
      }
    };
    /** Two runs at once, and then a third. */
    pf.threeRuns = async (engine) => {
      const image = (red) => ({ kind: 'image', width: 2, height: 1, data: [red, 0, 0, 255, 0, 0, 0, 0] });
      const run = (red) =>
        engine.run(image(red), [pf.background({ color: 'blue' })]).then(
          ({ data }) => [data[0], data[6]],
          ({ code }) => code,
        );
      const outcomes = [...(await Promise.all([run(1), run(2)])), await run(3)];
      const { backend } = engine;
      engine.destroy();
      return { outcomes, backend };
    };
  }),
);

describe.each([
  ['source', 'The kernel "composite" did not compile'],
  ['pipeline', 'The kernel "composite" did not compile'],
  ['bindings', 'The GPU refused the work'],
])('with spoilt %s', (what, cause) => {
  const runOn = (backend) =>
    tab.call(
      (what, backend) => pf.spoiling(what, async () => pf.threeRuns(await pf.createEngine({ backend }))),
      what,
      backend,
    );

  test('auto finishes its runs on the CPU, and says why once', async () => {
    expect(await runOn('auto')).toEqual({
      outcomes: [1, 2, 3].map((red) => [red, 255]),
      backend: 'cpu',
      warnings: [expect.stringContaining(`goes on with the CPU. ${cause}`)],
    });
  });

  test('webgpu fails each run', async () => {
    expect(await runOn('webgpu')).toEqual({
      outcomes: Array(3).fill('gpu-failed'),
      backend: 'webgpu',
      warnings: [],
    });
  });
});

test('a user’s broken WGSL is their error, and the engine stays on WebGPU', async () => {
  const got = await tab.call(() =>
    pf.spoiling('nothing', async () => {
      const engine = await pf.createEngine();
      const broken = pf.defineStep({
        op: 'broken',
        wgsl: 'fn cell(value: f32, at: vec2i) -> f32 { return absent; }',
      });
      const { code } = await pf.failure(
        engine.run({ kind: 'grid', width: 1, height: 1, data: [1] }, [broken()]),
      );
      return { code, backend: (await pf.threeRuns(engine)).backend };
    }),
  );
  expect(got).toEqual({ code: 'invalid-step', backend: 'webgpu', warnings: [] });
});

test('a model whose first step is refused takes it on the CPU', async () => {
  const { got, want, warnings } = await tab.call(() =>
    pf.spoiling('source', async () => {
      const pressures = [];
      for (const backend of ['auto', 'cpu']) {
        const engine = await pf.createEngine({ backend });
        const model = await pf.createGillMatsuno(engine);
        await model.step(5);
        pressures.push((await model.read()).grids.p.data);
        engine.destroy();
      }
      return { got: pressures[0], want: pressures[1] };
    }),
  );
  expect([got, got.some((value) => value !== 0), warnings.length]).toEqual([want, true, 1]);
});

test('a plot whose canvas WebGPU has taken is drawn on the CPU, with no error', async () => {
  const got = await tab.call(() =>
    pf.spoiling('drawing', async () => {
      document.body.innerHTML = `<pf-plot x-range="0 10" y-range="0 10" style="width: 600px">
        <pf-points x="x" y="y" cmap="red, red" spread="3"></pf-points></pf-plot>`;
      const [plot, errors] = [document.querySelector('pf-plot'), []];
      plot.addEventListener('pf-error', ({ detail }) => errors.push(detail.error.message));
      plot.firstElementChild.data = { x: [5], y: [5] };
      await plot.rendered;
      return { errors, backend: (await plot.engine).backend };
    }),
  );
  expect(got).toEqual({ errors: [], backend: 'cpu', warnings: [expect.stringContaining('"present"')] });
  const { width, height, at } = await framePixels(tab.page);
  expect(at(width >> 1, height >> 1)).toEqual([255, 0, 0]);
});
