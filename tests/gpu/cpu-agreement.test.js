// The model, the force layout and edge bundling in a browser's CPU backend, against WebGPU.
import { expect, test } from 'vitest';
import { makeCommunities } from '../../demos/lib/communities.ts';
import { expectResult } from '../support/compare.js';
import { useHarness } from '../support/page.js';

const tab = useHarness();

test('the model agrees, through changes of heating, damping and scheme', async () => {
  const [gpu, cpu] = await tab.call(() =>
    Promise.all(
      [pf.engine, pf.engine.twin].map(async (engine) => {
        const model = await pf.createGillMatsuno(engine, { heating: 'both', dy: 0.25, onWarning() {} });
        await model.step(200);
        const heating = { kind: 'grid', width: 3, height: 2, data: [0, 1, -2, 3, 0, 1] };
        model.set({ scheme: 'forward', damping: { v: 0.3 }, heating });
        await model.step(50);
        return { fields: await model.read(), residual: await model.residual() };
      }),
    ),
  );
  expectResult(cpu.fields, gpu.fields, { absolute: 2e-5 });
  expect(cpu.residual).toBeCloseTo(gpu.residual, 4);
});

test('bundled paths agree', async () => {
  const [gpu, cpu] = await tab.call(async (graph) => {
    const results = [];
    for (const engine of [await pf.createEngine({ backend: 'webgpu' }), pf.engine.twin]) {
      const steps = [pf.circularLayout(), pf.bundle({ accuracy: 200, iterations: 1, advectIterations: 20 })];
      const paths = [];
      for (const { edge, x, y } of await engine.run(graph, steps)) (paths[edge] ??= []).push([x, y]);
      results.push(paths.map((path) => path[(path.length - 1) >> 1]));
    }
    return results;
  }, makeCommunities(40));
  // Rounding may give a path one vertex more, which moves its middle by half a segment.
  const gaps = gpu.map(([x, y], edge) => Math.hypot(x - cpu[edge][0], y - cpu[edge][1]));
  expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toBeLessThan(0.002);
});

test('the layout runs in a worker, and gives the same where workers are refused', async () => {
  const { started, inWorker, onThread } = await tab.call(async (graph) => {
    const run = async () => {
      const layout = await pf.createForceLayout(pf.engine.twin, graph);
      await layout.step(5);
      return [...(await layout.read()).getChild('x')];
    };
    const { postMessage } = Worker.prototype;
    let started = 0;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.springs) started++;
      postMessage.call(this, message, ...rest);
    };
    const inWorker = await run();
    // As a page's policy refuses a worker: after it has been made.
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.springs) this.dispatchEvent(new Event('error'));
      else postMessage.call(this, message, ...rest);
    };
    const onThread = await run();
    Worker.prototype.postMessage = postMessage;
    return { started, inWorker, onThread };
  }, makeCommunities(500));
  expect([started, onThread]).toEqual([1, inWorker]);
});
