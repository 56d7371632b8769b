// How many nodes a second the shallow-water model steps, beside a plain loop and a kernel that only copies.
import { createEngine, createGillMatsuno, type Engine } from '../src/index.js';
import { checkSettings } from '../src/models/gill-matsuno/options.js';
import copy from './peers/copy.wgsl';
import { plainStencil } from './peers/plain-stencil.js';
import { typical } from './timing.js';

export interface ModelSpeed {
  grid: string;
  nodes: number;
  /** For one step, by what took it. */
  ms: Record<string, number>;
  /** The greatest difference in p between the forward scheme and the plain loop. */
  difference: number;
}

const ROUNDS = 7;

/** The large grid is heated all over, since tiny values would slow a CPU. At a greater dt, Euler steps would blow up. */
const GRIDS = [
  { steps: 300, options: {} },
  {
    steps: 16,
    options: {
      lx: 2047 / 64,
      ly: 1023 / 128,
      dx: 1 / 64,
      dy: 1 / 64,
      dt: 0.001,
      heating: { width: 31.9, height: 16 },
    },
  },
];

async function copier(
  engine: Engine,
  nodes: number,
  itemsPerLane: number,
): Promise<(steps: number) => Promise<void>> {
  const quads = Math.ceil(nodes / 4);
  const [state] = await engine.onGpu('bench', (job) => {
    const buffer = job.zeroed(2 * 3 * 16 * quads);
    return () => job.keep([buffer]);
  });
  const cycle = [0, 1].map((i) => ({
    state,
    copy: { quads, source: 3 * quads * i, result: 3 * quads * (1 - i) },
  }));
  const kernel = { shaders: [copy], constants: { ITEMS_PER_LANE: itemsPerLane } };
  return (steps) =>
    engine.onGpu('bench', (job) => (job.repeat(kernel, cycle, steps, quads, nodes / 4), () => {}));
}

export async function measureModel(): Promise<ModelSpeed[]> {
  const results: ModelSpeed[] = [];
  for (const { steps, options } of GRIDS) {
    const engine = await createEngine({ backend: 'webgpu' });
    const forward = await createGillMatsuno(engine, { ...options, scheme: 'forward', onWarning: () => {} });
    const stable = await createGillMatsuno(engine, options);
    const [nodes, loop] = [forward.width * forward.height, plainStencil(checkSettings(options))];
    const contenders: Record<string, (steps: number) => unknown> = {
      forward: (count) => forward.step(count),
      rk3: (count) => stable.step(count),
      'JavaScript loop': loop,
      short: await copier(engine, nodes, 1),
      long: await copier(engine, nodes, 16),
    };
    // In turns, so that a slow spell of the machine falls on all alike.
    const times = Object.keys(contenders).map((): number[] => []);
    for (let round = 0; round <= ROUNDS; round++) {
      for (const [i, run] of Object.values(contenders).entries()) {
        const start = performance.now();
        await run(steps);
        times[i].push((performance.now() - start) / steps);
      }
    }
    const { short, long, ...ms } = Object.fromEntries(
      Object.keys(contenders).map((name, i) => [name, typical(times[i].slice(1))]),
    );
    const expected = loop(0);
    const difference = [...(await forward.read()).grids.p.data].reduce(
      (most, value, i) => Math.max(most, Math.abs(value - expected[i])),
      0,
    );
    results.push({
      grid: `${forward.width} × ${forward.height}`,
      nodes,
      ms: { ...ms, 'copy kernel': Math.min(short, long) },
      difference,
    });
    engine.destroy();
  }
  return results;
}
