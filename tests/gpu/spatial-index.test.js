import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  anyViews,
  groupings,
  holds,
  nameOf,
  REDUCTIONS,
  seeds,
  valueColumns,
} from '../support/arbitraries.js';
import { useGlyphHarness } from '../support/glyph-harness.js';
import { lineRows } from '../support/glyph-models.js';
import { seeded } from '../support/random.js';

const tab = useGlyphHarness();

beforeAll(() =>
  tab.call(async () => {
    pf.indexed = await pf.crampedEngine({ chunkRows: 8192 });
    /** Runs on both engines, and tells what the second did with its blocks. */
    pf.compare = async (input, steps, view) => {
      const before = pf.indexed.stats().blocks;
      await pf.indexed.index(input, { x: 'x', y: 'y' });
      const [plain, indexed] = [
        await pf.engine.run(input, steps, view),
        await pf.indexed.run(input, steps, view),
      ];
      const { drawn, skipped } = pf.indexed.stats().blocks;
      return { plain, indexed, drawn: drawn - before.drawn, skipped: skipped - before.skipped };
    };
  }),
);

const compare = (...args) => tab.call((...given) => pf.compare(...given), ...args);
const compact = (columns) =>
  Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [
      name,
      name === 'c' ? values : Float64Array.from(values, (value) => value ?? NaN),
    ]),
  );

/** Clusters from wider than the view to far below a pixel, repeated points, a lattice, outliers and gaps. */
function awkwardCloud(seed, axes, rows = 20_000) {
  const random = seeded(seed);
  const clusters = [3, 0.3, 0.02, 1e-7, 0].map((size) => ({ size, x: random(), y: random() }));
  const picks = Array.from({ length: rows }, () => [random(), clusters[Math.floor(random() * 5)]]);
  const coordinate = (axis) =>
    picks.map(([luck, cluster]) => {
      if (luck < 0.002) return [NaN, Infinity, -1e30, 1e30, 0.5][Math.floor(random() * 5)];
      return axes[axis](
        luck < 0.1 ? Math.floor(random() * 13) / 12 : cluster[axis] + cluster.size * (random() - 0.5),
      );
    });
  return compact({ x: coordinate('x'), y: coordinate('y'), ...valueColumns(rows, random) });
}

describe('indexed and plain points are identical', () => {
  const check = async (seed, { view, ...axes }, agg) => {
    const { plain, indexed } = await compare(
      awkwardCloud(seed, axes),
      [{ op: 'points', x: 'x', y: 'y', agg }],
      view,
    );
    expect(indexed).toEqual(plain);
  };

  test.each(REDUCTIONS.map((agg) => [nameOf(agg), agg]))('for %s', (_, reduction) =>
    holds(
      1,
      seeds,
      anyViews({ linearOnly: true }),
      fc.option(groupings, { freq: 2 }),
      (seed, axes, grouping) =>
        check(seed, axes, grouping ? { type: 'by', ...grouping, reduction } : reduction),
    ),
  );

  test('for counts, which fold leaves and runs, on every axis', () =>
    holds(12, seeds, anyViews(), fc.constantFrom('count', 'any'), (seed, axes, type) =>
      check(seed, axes, { type }),
    ));
});

test('a zoomed view skips most blocks, despite far outliers and a tight cluster', async () => {
  const outcomes = await tab.call(async () => {
    const random = pf.seeded(3);
    const coordinate = () =>
      Float64Array.from({ length: 1_000_000 }, (_, i) =>
        i % 5000 === 0 ? (random() - 0.5) * 1e15 : i % 2 ? random() : 0.7 + 1e-9 * random(),
      );
    const table = { x: coordinate(), y: coordinate() };
    const outcomes = [];
    for (const range of [
      [0.2, 0.3],
      [0.7 + 2e-10, 0.7 + 3e-10],
    ]) {
      outcomes.push(
        await pf.compare(table, [pf.points({ x: 'x', y: 'y', agg: pf.where(pf.last()) })], {
          width: 30,
          height: 30,
          xRange: range,
          yRange: range,
        }),
      );
    }
    return outcomes;
  });
  for (const { plain, indexed, drawn, skipped } of outcomes) {
    expect(indexed).toEqual(plain);
    expect(Math.max(...plain.data)).toBeGreaterThan(990_000);
    expect(drawn + skipped).toBe(245);
    expect(drawn).toBeLessThan(20);
  }
});

test('float32 x and y with the index take 12 bytes a row, and release frees them', async () => {
  const [indexed, released] = await tab.call(async () => {
    const engine = await pf.createEngine();
    const random = pf.seeded(4);
    const table = {
      x: Float32Array.from({ length: 64_000 }, random),
      y: Float32Array.from({ length: 64_000 }, random),
    };
    const run = (width) =>
      engine.run(table, [pf.points({ x: 'x', y: 'y', agg: pf.where(pf.first()) })], { width, height: 9 });
    await run(9);
    await Promise.all([engine.index(table, { x: 'x', y: 'y' }), engine.index(table, { x: 'x', y: 'y' })]);
    await run(10);
    const indexed = engine.stats();
    await engine.release(table);
    return [indexed, engine.stats()];
  });
  expect(indexed.columnBytes).toBe(12 * 64_000);
  expect(released).toMatchObject({ bytes: 0, columns: 0 });
});

test('building lets other tasks run, can be cancelled, and checks its columns', async () => {
  const { cancelled, misspelt, empty } = await tab.call(async () => {
    const x = Float32Array.from({ length: 3_000_000 }, pf.seeded(5));
    const controller = new AbortController();
    setTimeout(() => controller.abort());
    const cancelled = await pf.failure(
      pf.indexed.index({ x }, { x: 'x', y: 'x' }, { signal: controller.signal }),
    );
    const empty = await pf.compare({ x: [NaN], y: [1] }, [pf.points({ x: 'x', y: 'y' })], {
      width: 1,
      height: 1,
    });
    return {
      cancelled,
      misspelt: await pf.failure(pf.indexed.index({ lat: x }, { x: 'lat', y: 'latt' })),
      empty,
    };
  });
  expect(cancelled.code).toBe('aborted');
  expect(misspelt.message).toContain('Did you mean "lat"?');
  expect([...empty.indexed.data]).toEqual([0]);
});

test('an indexed mesh gives the same results, and skips blocks however its triangles were ordered', () =>
  holds(
    3,
    seeds,
    fc.constantFrom({ type: 'mean', column: 'z' }, { type: 'where', selector: { type: 'first' } }),
    async (seed, agg) => {
      const random = seeded(seed);
      const centres = Array.from({ length: 20_000 }, () => [random(), random()]);
      const coordinate = (axis) =>
        Float64Array.from(centres.flatMap((centre) => [0, 1, 2].map(() => centre[axis] + 0.02 * random())));
      const corner = (k) => Int32Array.from(centres, (_, i) => 3 * i + k);
      const mesh = {
        vertices: { x: coordinate(0), y: coordinate(1), z: coordinate(0) },
        triangles: { v0: corner(0), v1: corner(1), v2: corner(2) },
      };
      const { plain, indexed, drawn, skipped } = await compare(mesh, [{ op: 'trimesh', agg }], {
        width: 50,
        height: 50,
        xRange: [0.4, 0.6],
        yRange: [0.1, 0.3],
      });
      expect(indexed).toEqual(plain);
      expect(skipped).toBeGreaterThan(4 * drawn);
    },
  ));

describe('a dense series', () => {
  function series(seed, axes, rows = 30_000) {
    const random = seeded(seed);
    let level = 0.5;
    const x = Array.from({ length: rows }, (_, i) => axes.x((3 * i) / rows - 1));
    const y = x.map(() =>
      random() < 0.0003
        ? NaN
        : axes.y(
            (level += (random() - 0.5) * 0.05 - 0.002 * (level - 0.5)) +
              (random() < 0.001 ? random() - 0.5 : 0),
          ),
    );
    return {
      table: compact({ x, y, ...valueColumns(rows, random) }),
      vertices: x.map((each, row) => ({ x: each, y: y[row], row })),
    };
  }

  test.each([
    { type: 'count' },
    { type: 'any' },
    { type: 'by', column: 'c', reduction: { type: 'count', column: 'v' } },
    { type: 'max', column: 'v' },
  ])('agrees with the model for %j', (agg) =>
    holds(2, seeds, anyViews({ max: 40, linearOnly: true }), async (seed, { view, ...axes }) => {
      const { table, vertices } = series(seed, axes);
      const steps = [{ op: 'lines', x: 'x', y: 'y', agg }];
      await tab.expectRows(table, steps[0], view, table, lineRows(vertices, view));
      expect(await tab.call((...given) => pf.indexed.run(...given), table, steps, view)).toEqual(
        await tab.run(table, steps, view),
      );
    }),
  );

  test('skips the blocks out of view, and under any() costs its columns rather than its samples', async () => {
    const { drawn, skipped, folded } = await tab.call(async () => {
      const engine = await pf.createEngine();
      const x = new Float64Array(1_024_000).map((_, i) => i);
      await engine.run({ x, y: x.map(Math.sin) }, [pf.lines({ x: 'x', y: 'y', agg: pf.any() })], {
        width: 20,
        height: 9,
        xRange: [0, 511_999],
      });
      return engine.stats().blocks;
    });
    expect(skipped).toBe(2000);
    expect(drawn).toBeLessThanOrEqual(20);
    expect(drawn + folded).toBe(2000);
  });
});

test('heavy primitives are spread over many submits', async () => {
  const { submits, count } = await tab.call(async () => {
    const engine = await pf.createEngine();
    const [zero, one] = [0, 1].map((value) => new Float32Array(2048).fill(value));
    const step = pf.rectangles({ x0: 'zero', y0: 'zero', x1: 'one', y1: 'one' });
    const { data } = await engine.run({ zero, one }, [step], { width: 128, height: 128 });
    return { submits: engine.stats().submits, count: data[77] };
  });
  expect(count).toBe(2048);
  // It is eight times the budget, and even a fast device gets no more than four in a submit.
  expect(submits).toBeGreaterThanOrEqual(3);
});
