// The force layout, edge bundling and the shallow-water model on the CPU backend.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { makeCommunities, separation } from '../../demos/lib/communities.ts';
import { expectResult } from '../support/compare.js';
import { plainModel } from '../support/gill.js';
import { engine, failure, pf } from '../support/node.js';

const placesOf = (table) => ({ x: [...table.getChild('x')], y: [...table.getChild('y')] });
const layOut = async (graph, options) => placesOf(await engine.run(graph, [pf.forceLayout(options)]));

/** Whether other tasks of this thread ran before some work ended. */
async function letsOthersRun(work) {
  let ran = false;
  setImmediate(() => (ran = true));
  await work();
  return ran;
}

describe('the force layout', () => {
  test.each([
    [300, {}],
    [300, { linLog: true, iterations: 300 }],
    [1000, {}],
  ])('separates ten communities among %d nodes, with %j', async (count, options) => {
    const graph = makeCommunities(count);
    const { x, y } = await layOut(graph, { iterations: 80, ...options });
    expect(separation(graph.nodes.community, x, y)).toBeGreaterThan(0.9);
  });

  test('repeats exactly for a seed, however it is stepped', async () => {
    const graph = makeCommunities(500);
    const layout = await pf.createForceLayout(engine, graph, { seed: 7 });
    await layout.step();
    await layout.step(11);
    expect(placesOf(await layout.read())).toEqual(await layOut(graph, { seed: 7, iterations: 12 }));
  });

  test('follows each option', async () => {
    const graph = makeCommunities(500);
    graph.edges.weight = Array.from(graph.edges.source, (_, edge) => 1 + (edge % 5));
    const changes = [
      {},
      { seed: 1 },
      { scaling: 9 },
      { gravity: 9 },
      { strongGravity: true },
      { linLog: true },
      { weightInfluence: 2 },
      { weight: false },
      { theta: 0.5 },
    ];
    const firsts = new Set();
    for (const change of changes) firsts.add((await layOut(graph, { iterations: 3, ...change })).x[0]);
    expect(firsts.size).toBe(changes.length);
  });

  test('reports progress, and keeps the iterations that were finished when it is cancelled', async () => {
    const layout = await pf.createForceLayout(engine, makeCommunities(500));
    const controller = new AbortController();
    const reports = [];
    const onProgress = (report) => controller.abort(void reports.push(report));
    await failure(layout.step(1e6, { signal: controller.signal, onProgress }));
    expect(reports).toEqual([{ phase: 'layout', loaded: layout.iterations, total: 1e6 }]);
    expect(await letsOthersRun(() => layout.step(2))).toBe(true);
  });

  test.each([
    ['no nodes', { nodes: [], edges: [] }, 0],
    ['one node', { nodes: [{}], edges: [] }, 1],
    ['only a loop', { edges: [{ source: 'a', target: 'a' }] }, 1],
    ['weights of zero', { edges: { source: [0, 0, 1], target: [1, 1, 1], weight: [0, 0, 0] } }, 2],
  ])('lays out and bundles %s', async (_, graph, count) => {
    const { x, y } = await layOut(graph);
    expect([...x, ...y].filter((value) => value >= 0 && value <= 1)).toHaveLength(2 * count);
    const paths = placesOf(await engine.run(graph, [pf.forceLayout(), pf.bundle({ accuracy: 50 })]));
    expect(paths.x.filter((value) => !Number.isFinite(value))).toHaveLength(graph.edges.length ?? 3);
  });
});

describe('the model', () => {
  const create = (options) => pf.createGillMatsuno(engine, { onWarning() {}, ...options });
  const { cases } = JSON.parse(readFileSync(new URL('../reference/gill-matsuno.json', import.meta.url)));

  test.each(cases)('$name', async ({ model: options, stepCount, expected, tolerance }) => {
    const model = await create(options);
    await model.step(stepCount);
    expectResult(await model.read(), expected, tolerance);
  });

  test.each(['rk3', 'forward'])('%s steps as a plain float64 stencil does', async (scheme) => {
    const damping = { u: 0.1, v: 0.2, p: 0.3 };
    const heating = { shape: 'both', x: 0.6, y: 0.3, width: 1.5, height: 3, amplitude: 2 };
    const options = { lx: 5.5, ly: 1.125, dx: 0.5, dy: 0.25, dt: 0.05, scheme, damping, heating };
    const model = await create(options);
    for (const count of [3, 0, 17]) await model.step(count);
    const { grids } = await model.read();
    for (const [name, { data }] of Object.entries(plainModel(options, 20)))
      expectResult({ data: grids[name].data }, { data }, { absolute: 2e-6 });
  });

  test('runs to a steady state, and lets other tasks run meanwhile', async () => {
    const model = await create();
    expect(await letsOthersRun(() => model.step(1))).toBe(true);
    expect(await model.runToSteadyState()).toMatchObject({ steady: true });
    expect(Math.min(...(await model.read()).grids.p.data)).toBeCloseTo(-1.657, 2);
  });

  test('says when it has diverged, and can start again', async () => {
    const model = await create({ dt: 1 });
    expect((await failure(model.step(500))).code).toBe('diverged');
    model.set({ dt: undefined });
    await model.reset();
    await model.step(10);
    expect([model.steps, model.time, (await model.residual()) < 2]).toEqual([10, 0.2, true]);
  });

  test('keeps its latest snapshots, until it is destroyed', async () => {
    const [model, plain] = [await create({ snapshots: { every: 4, keep: 2 } }), await create()];
    const [first] = model.snapshots;
    await Promise.all([model.step(13), plain.step(8)]);
    expect(model.snapshots.map(({ steps }) => steps)).toEqual([8, 12]);
    expect(await model.snapshots[0].read()).toEqual(await plain.read());
    expect((await failure(first.read())).message).toContain('step 0 is no longer kept');
    model.destroy();
    expect((await failure(model.step())).code).toBe('destroyed');
  });

  test('can be cancelled, and refuses a grid that is too large', async () => {
    const controller = new AbortController();
    const model = await create();
    await failure(model.step(1e9, { signal: controller.signal, onProgress: () => controller.abort() }));
    expect(model.steps).toBeLessThan(1e4);
    expect((await failure(create({ dx: 1e-4, dy: 1e-4 }))).code).toBe('too-large');
  });
});
