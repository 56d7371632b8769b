import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { groupings, holds, REDUCTIONS, seeds, unitViews } from '../support/arbitraries.js';
import { useHarness } from '../support/page.js';

const tab = useHarness();

beforeAll(() =>
  tab.call(async () => {
    pf.engines = {
      webgpu: await pf.createEngine({ backend: 'webgpu' }),
      cpu: await pf.cpuEngine({ workers: 0 }),
    };
  }),
);

const MOVES = 8;
const VIEWS = 4;
const SHAPES = ['range', 'box', 'categories', 'values', 'union', 'lasso'];

const columnKinds = fc.constantFrom('float32', 'float64', 'ties', 'times', 'outliers');
const walks = (aggs, more = {}) =>
  fc.record({
    seed: seeds,
    rows: fc.noBias(fc.integer({ min: 600, max: 3000 })),
    kinds: fc.record({
      a: columnKinds,
      b: columnKinds,
      v: fc.constantFrom('float32', 'float64', 'offset', 'integers'),
    }),
    shape: fc.constantFrom(...SHAPES),
    moves: fc.constant(MOVES),
    isLive: fc.boolean(),
    view: unitViews,
    agg: aggs,
    ...more,
  });

const walk = (backend, options) =>
  tab.call((backend, options) => pf.brushes.walk(pf.engines[backend], options), backend, options);

async function expectExact(backend, options) {
  const found = await walk(backend, options);
  expect(found.differences).toEqual([]);
  // Each view of each move is one answer. None may have come from a scan.
  expect(found.answers).toBe(VIEWS * MOVES);
  return found;
}

const maybeGrouped = (reductions) =>
  fc
    .tuple(fc.constantFrom(...reductions), fc.option(groupings, { freq: 2 }))
    .map(([reduction, grouping]) => (grouping ? { type: 'by', ...grouping, reduction } : reduction));

describe('a random walk of a prepared brush equals a full scan to the bit', () => {
  test.each(SHAPES)('on the CPU, with any reduction: %s', async (shape) => {
    let lookups = 0;
    await holds(12, walks(maybeGrouped(REDUCTIONS), { shape: fc.constant(shape) }), async (options) => {
      lookups += (await expectExact('cpu', options)).lookups;
    });
    if (shape !== 'values') expect(lookups).toBeGreaterThan(0);
  });

  // Each reduction has kernels of its own to compile, so these are few. The GPU rounds sums in its own way.
  test.each([
    [{ type: 'count' }, 'float32'],
    [{ type: 'mean', column: 'v' }, 'float64'],
    [{ type: 'std', column: 'v' }, 'offset'],
    [{ type: 'max', column: 'v' }, 'float32'],
  ])('on WebGPU: %j of %s', (agg, v) => {
    const kinds = fc.record({ a: columnKinds, b: columnKinds, v: fc.constant(v) });
    return holds(2, walks(fc.constant(agg), { kinds }), (options) =>
      expectExact('webgpu', options).then(() => {}),
    );
  });
});

describe('a prepared table', () => {
  /** Defines `pf.setUp`, which gives a new engine, a table prepared for brushes of `a`, and the means to ask. */
  beforeAll(() =>
    tab.call(() => {
      pf.setUp = async (rows, more = {}) => {
        const random = pf.seeded(1);
        const column = () => Float32Array.from({ length: rows }, random);
        const columns = { a: column(), x: column(), y: column(), ...more };
        const table = pf.toTable(columns);
        const copy = pf.toTable(Object.fromEntries(Object.entries(columns).map(([k, v]) => [k, v.slice()])));
        const engine = await pf.cpuEngine({ workers: 0 });
        const prepare = (name = 'a') => engine.prepareBrush(table, { ranges: { [name]: [null, null] } });
        const spent = async (work) => {
          const before = engine.stats();
          const value = await work();
          const after = engine.stats();
          const [answers, rowsRead] = ['answers', 'rowsRead'].map((k) => after.brush[k] - before.brush[k]);
          return { value, answers, rowsRead, passes: after.passes - before.passes };
        };
        const histogram = async (selection, agg = { type: 'count' }, of = table) => {
          const request = { column: 'x', edges: [0, 0.25, 0.5, 1], agg, op: 'test' };
          return [...(await engine.aggregateBins(of, [selection], request)).grid.data];
        };
        await prepare();
        return { engine, table, copy, prepare, spent, histogram };
      };
    }),
  );

  test('answers a histogram from its cumulative table, and reads only the blocks at the brush’s two edges', async () => {
    const moves = await tab.call(async () => {
      const { prepare, spent, histogram } = await pf.setUp(1e6);
      await histogram({ or: [] });
      await prepare();
      const found = [];
      for (const range of [
        [0.1, 0.9],
        [0.5, 0.6],
        [0.001, 0.7],
      ])
        found.push(await spent(() => histogram({ ranges: { a: range } })));
      return found;
    });
    for (const { answers, rowsRead, passes } of moves) {
      expect({ answers, passes }).toEqual({ answers: 1, passes: 0 });
      expect(rowsRead).toBeLessThan(1500);
    }
  });

  test('reads for a density plot only the rows that enter or leave, and for a maximum only the brush’s blocks', async () => {
    const [count, max, mixed] = await tab.call(async () => {
      const { engine, table, copy, spent } = await pf.setUp(2e5, {
        c: Array.from({ length: 2e5 }, (_, row) => row % 40),
      });
      const view = { width: 400, height: 300, xRange: [0, 1], yRange: [0, 1] };
      const found = [];
      for (const [agg, ...shading] of [[pf.count()], [pf.max('a')], [pf.by('c'), pf.shade()]]) {
        const run = (a, of = table) =>
          engine.run(
            of,
            [pf.filter({ ranges: { a } }), pf.points({ x: 'x', y: 'y', agg }), ...shading],
            view,
          );
        await run([0.3, 0.5]);
        const { value, ...cost } = await spent(() => run([0.31, 0.51]));
        const { data } = await run([0.31, 0.51], copy);
        found.push({ ...cost, isExact: data.every((cell, i) => Object.is(cell, value.data[i])) });
      }
      return found;
    });
    for (const each of [count, max, mixed]) expect(each.isExact && each.answers > 0).toBe(true);
    expect(count.rowsRead).toBeLessThan(0.03 * 2e5);
    expect(mixed.rowsRead).toBeLessThan(0.03 * 2e5);
    expect(max.rowsRead).toBeLessThan(0.21 * 2e5);
  });

  test('reads all rows once for a brush whose blocks are not ready, and gives the same', async () => {
    const moves = await tab.call(async () => {
      const { engine, table, copy, spent, histogram } = await pf.setUp(2e6);
      const triangle = [
        [0, 0],
        [0.1, 0],
        [0, 0.9],
      ];
      const found = [];
      for (const selection of [
        { ranges: { y: [0.2, 0.3], a: [0.1, null] } },
        { not: { ranges: { y: [0.01, 1] } } },
        { polygon: { x: 'x', y: 'y', points: triangle } },
      ]) {
        // Sorting takes many tasks. This waits only until it has begun.
        const { bytes } = engine.stats().brush;
        const sorting = engine.prepareBrush(table, selection);
        while (engine.stats().brush.bytes === bytes) await Promise.resolve();
        found.push({
          ...(await spent(() => histogram(selection))),
          wanted: await histogram(selection, undefined, copy),
        });
        await sorting;
      }
      return found;
    });
    for (const { wanted, ...move } of moves)
      expect(move).toEqual({ value: wanted, answers: 1, rowsRead: 2e6, passes: 0 });
  });

  test('leaves a long jump to the backend, and goes on from there', async () => {
    const answers = await tab.call(async () => {
      const { engine, table, prepare, spent } = await pf.setUp(4e5);
      const view = { width: 600, height: 400, xRange: [0, 1], yRange: [0, 1] };
      const found = [];
      for (const high of [0.01, 0.9, 0.91]) {
        const steps = [pf.filter({ ranges: { a: [0, high] } }), pf.points({ x: 'x', y: 'y' })];
        found.push((await spent(() => engine.run(table, steps, view))).answers);
        await prepare();
      }
      return found;
    });
    expect(answers).toEqual([1, 0, 1]);
  });

  test.each([
    ['an infinity', Infinity],
    ['values too far apart for one integer', 1e200],
  ])('leaves to the backend a sum with %s', async (_, far) => {
    const moves = await tab.call(async (far) => {
      const a = Float64Array.from({ length: 5000 }, (_, row) => row / 5000);
      const { copy, histogram } = await pf.setUp(5000, {
        a,
        v: a.map((value) => (value === 0.5 ? far : value)),
      });
      const found = [];
      for (const low of [0.6, 0.4, 0.55]) {
        const ask = (of) => histogram({ ranges: { a: [low, 0.9] } }, pf.sum('v'), of);
        found.push([await ask(), await ask(copy)]);
      }
      return found;
    }, far);
    for (const [prepared, scanned] of moves) expect(prepared).toEqual(scanned);
    expect(Math.max(...moves[1][0])).toBe(far);
  });

  test('stays within its budget, and is freed with its table', async () => {
    const rows = 1e5;
    const { sorted, most, released } = await tab.call(async (rows) => {
      const { engine, table } = await pf.setUp(rows);
      const bytes = () => engine.stats().brush.bytes;
      const sorted = bytes();
      let most = 0;
      for (let i = 0; i < 10; i++) {
        const view = { width: 4000 - i, height: 2000, xRange: [0, 1], yRange: [0, 1] };
        await engine.run(
          table,
          [pf.filter({ ranges: { a: [0, 0.001] } }), pf.points({ x: 'x', y: 'y' })],
          view,
        );
        most = Math.max(most, bytes());
      }
      await engine.release(table);
      return { sorted, most, released: bytes() };
    }, rows);
    expect(sorted).toBe(6 * rows);
    expect(most).toBeGreaterThan(200 * 2 ** 20);
    expect(most).toBeLessThanOrEqual(256 * 2 ** 20 + 12 * rows);
    expect(released).toBe(0);
  });
});
