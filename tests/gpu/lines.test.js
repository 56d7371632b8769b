import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyReductions, anyViews, holds, seeds, valueColumns } from '../support/arbitraries.js';
import { expectResult } from '../support/compare.js';
import { lattice, useGlyphHarness } from '../support/glyph-harness.js';
import { areaRows, lineRows, smoothSamples } from '../support/glyph-models.js';
import { seeded } from '../support/random.js';

const tab = useGlyphHarness();
const COUNT = { type: 'count' };

/** A path with short and long steps, gaps, and vertices outside the view. */
function walk(seed, axes, rows = 40) {
  const random = seeded(seed);
  const coordinate = (at) => {
    let t = random();
    return Array.from({ length: rows }, () =>
      random() < 0.05 ? NaN : at((t = random() < 0.6 ? t + (random() - 0.5) * 0.1 : random() * 1.6 - 0.3)),
    );
  };
  const table = {
    x: coordinate(axes.x),
    y: coordinate(axes.y),
    low: Array.from({ length: rows }, () => axes.y(random() * 1.4 - 0.2)),
    ...valueColumns(rows, random),
  };
  return { table, vertices: table.x.map((x, row) => ({ x, y: table.y[row], row, line: 0 })) };
}

describe('plain lines', () => {
  test('agree with the model for every reduction and axis', () =>
    holds(9, seeds, anyViews(), anyReductions, async (seed, { view, ...axes }, agg) => {
      const { table, vertices } = walk(seed, axes);
      await tab.expectRows(
        table,
        { op: 'lines', x: 'x', y: 'y', agg },
        view,
        table,
        lineRows(vertices, view),
      );
    }));

  test('long segments agree too', () =>
    holds(6, seeds, anyViews({ max: 400, linearOnly: true }), async (seed, { view, ...axes }) => {
      const { table, vertices } = walk(seed, axes, 200);
      await tab.expectRows(
        table,
        { op: 'lines', x: 'x', y: 'y', agg: COUNT },
        view,
        table,
        lineRows(vertices, view),
      );
    }));

  test.each([1e9, 1e12])('ends %d pixels outside the view', async (far) => {
    const table = { x: [-far, far, null, 1.5, 1.5], y: [0.25 - far / 2, 0.25 + far / 2, null, -far, far] };
    expect(await tab.sketch(table, { op: 'lines', x: 'x', y: 'y' }, lattice(7, 4))).toEqual([
      '.1...11',
      '.1.11..',
      '.21....',
      '11.....',
    ]);
  });
});

describe('antialiased lines', () => {
  const total = (values) => values.reduce((a, b) => a + b, 0);
  const orEmpty = (samples, reduce) => (samples.length ? reduce(samples) : NaN);
  const strongest = (samples) =>
    [...new Set(samples.map(({ line }) => line))].map((line) =>
      samples.filter((each) => each.line === line).reduce((a, b) => (b.coverage > a.coverage ? b : a)),
    );
  const shared = (samples) => samples.filter(({ share }) => share > 0);
  const weighed = (samples) => strongest(samples).map(({ coverage, value }) => coverage * value);
  const padded = (values) => [values[0] ?? NaN, values[1] ?? NaN];
  const v = { column: 'v' };

  /** Five rows of six vertices, one line a row. */
  function series(seed, axes) {
    const random = seeded(seed);
    const lists = (at) =>
      Array.from({ length: 5 }, () =>
        Array.from({ length: 6 }, () => (random() < 0.05 ? NaN : at(random() * 1.4 - 0.2))),
      );
    const table = { x: lists(axes.x), y: lists(axes.y), v: [2.1, -1.3, 0.7, 3.3, 1.9] };
    const vertices = table.x.flatMap((xs, row) => [
      ...xs.map((x, i) => ({ x, y: table.y[row][i], row, line: row })),
      undefined,
    ]);
    return { table, vertices };
  }

  test.each([
    [{ type: 'any' }, (all) => orEmpty(all, () => Math.max(...all.map(({ coverage }) => coverage)))],
    [{ type: 'count' }, (all) => orEmpty(shared(all), (own) => total(own.map(({ share }) => share)))],
    [
      { type: 'count', selfIntersect: false },
      (all) => orEmpty(all, () => total(strongest(all).map(({ coverage }) => coverage))),
    ],
    [
      { type: 'sum', ...v },
      (all) => orEmpty(shared(all), (own) => total(own.map(({ share, value }) => share * value))),
    ],
    [
      { type: 'mean', ...v },
      (all) =>
        orEmpty(
          shared(all),
          (own) =>
            total(own.map(({ share, value }) => share * value)) / own.filter(({ given }) => !given).length,
        ),
    ],
    [
      { type: 'max', ...v },
      (all) => orEmpty(all, () => Math.max(...all.map(({ coverage, value }) => coverage * value))),
    ],
    [{ type: 'min', ...v }, (all) => orEmpty(all, () => Math.min(...weighed(all)))],
    [{ type: 'first', ...v }, (all) => weighed(all)[0] ?? NaN],
    [{ type: 'lastN', ...v, n: 2 }, (all) => padded(weighed(all).reverse())],
    [{ type: 'maxN', ...v, n: 2 }, (all) => padded(weighed(all).sort((a, b) => b - a))],
    [{ type: 'where', selector: { type: 'last' } }, (all) => all.at(-1)?.row ?? -1],
    [
      { type: 'by', column: 'v', bins: { lower: 0, upper: 4, count: 1 }, reduction: { type: 'any' } },
      (all) => [orEmpty(all, () => Math.max(...all.map(({ coverage }) => coverage))), NaN],
    ],
  ])('%j agrees with the model', (agg, reduce) =>
    holds(
      2,
      seeds,
      anyViews({ max: 60 }),
      fc.constantFrom(0.5, 1, 2.5, 9),
      async (seed, { view, ...axes }, lineWidth) => {
        const { table, vertices } = series(seed, axes);
        const data = smoothSamples(vertices, view, lineWidth).flatMap((all) =>
          reduce(all.map((each) => ({ ...each, value: table.v[each.row] }))),
        );
        // A centre at the very rim may be faintly covered in one and empty in the other.
        expectResult(
          await tab.run(table, [{ op: 'lines', x: 'x', y: 'y', agg, lineWidth }], view),
          { kind: 'grid', data },
          { absolute: 5e-4, mayDiffer: 1 },
        );
      },
    ),
  );

  test('a straight line is even, wherever its vertices fall or repeat', async () => {
    const x = [-3, 0.5, 1, 2.5, 2.5, 2.5, 4.25, 9];
    const { data } = await tab.run(
      { x, y: x.map(() => 1.25) },
      [{ op: 'lines', x: 'x', y: 'y', lineWidth: 1 }],
      lattice(6, 3),
    );
    expect([...data]).toEqual([0.25, 0.75, NaN].flatMap((value) => Array(6).fill(value)));
  });

  test('ends a billion pixels outside the view', async () => {
    const run = (far) =>
      tab.run(
        { x: [-4 * far, 4 * far], y: [2.0625 - 3 * far, 2.0625 + 3 * far] },
        [{ op: 'lines', x: 'x', y: 'y', lineWidth: 2 }],
        lattice(21, 17),
      );
    const near = await run(7);
    expect(near.data.filter((coverage) => coverage > 0.99).length).toBeGreaterThan(15);
    expectResult(await run(1e9), near, { absolute: 1e-4 });
  });

  test('more lines than a batch holds each count once', async () => {
    const y = Array.from({ length: 700 }, () => [0.5, 0.5, 0.5]);
    const step = { op: 'lines', x: [0, 3, 0], y: 'y', lineWidth: 1, selfIntersect: false };
    expect([...(await tab.run({ y }, [step], lattice(3, 1))).data]).toEqual([700, 700, 700]);
  });
});

describe('areas', () => {
  test.each([undefined, 'low'])('with yStack %s agree with the model', (yStack) =>
    holds(
      4,
      seeds,
      anyViews({ linearOnly: true, max: 90 }),
      anyReductions,
      async (seed, { view, ...axes }, agg) => {
        const { table, vertices } = walk(seed, axes);
        const pixels = areaRows(
          vertices.map((vertex) => ({ ...vertex, base: yStack ? table.low[vertex.row] : 0 })),
          view,
          !yStack,
        );
        await tab.expectRows(table, { op: 'area', x: 'x', y: 'y', yStack, agg }, view, table, pixels);
      },
    ),
  );

  test('an error band includes both its edges', async () => {
    const table = { x: [0.5, 3.5], y: [2.5, 2.5], error: [0, 2] };
    expect(await tab.sketch(table, { op: 'area', x: 'x', y: 'y', yError: 'error' }, lattice(4, 5))).toEqual([
      '...1',
      '.111',
      '1111',
      '.111',
      '...1',
    ]);
  });

  test('on a log axis zero is below every view; automatic ranges include it elsewhere', async () => {
    const table = { x: [0.5, 2.5], y: [3, 300] };
    const step = { op: 'area', x: 'x', y: 'y' };
    expect(await tab.sketch(table, step, { ...lattice(3, 3), yRange: [1, 1000], yScale: 'log' })).toEqual([
      '..1',
      '.11',
      '111',
    ]);
    expect((await tab.run(table, [step], { width: 2, height: 2 })).yRange).toEqual([0, 300]);
  });

  test('a peak a billion pixels high', async () => {
    const table = { x: [0.5, 1.5, 3.5, 1e9], y: [1.5, 1e9, 0.5, 0.5] };
    expect(await tab.sketch(table, { op: 'area', x: 'x', y: 'y' }, lattice(5, 3))).toEqual([
      '.11..',
      '111..',
      '11111',
    ]);
  });
});

describe('segments and spikes', () => {
  test('each segment is a line of its own', () =>
    holds(3, seeds, anyViews(), async (seed, { view, ...axes }) => {
      const [{ table }, { table: ends }] = [walk(seed, axes), walk(seed + 1, axes)];
      const vertices = table.x.flatMap((_, row) => [
        ...[table, ends].map(({ x, y }) => ({ x: x[row], y: y[row], row })),
        undefined,
      ]);
      const step = {
        op: 'segments',
        x0: 'x',
        y0: 'y',
        x1: 'x1',
        y1: 'y1',
        agg: { type: 'max', column: 'v' },
      };
      await tab.expectRows({ ...table, x1: ends.x, y1: ends.y }, step, view, table, lineRows(vertices, view));
    }));

  test('spikes rise from their base, or cross the view', async () => {
    const table = { x: [0.5, 2.5, 2.6], y: [3.5, 0.5, 2.5] };
    expect(await tab.sketch(table, { op: 'spikes', x: 'x', y: 'y', base: 1.5 }, lattice(3, 4))).toEqual([
      '1..',
      '1.1',
      '1.2',
      '..1',
    ]);
    expect(await tab.sketch(table, { op: 'spikes', x: 'x' }, lattice(3, 2))).toEqual(['1.2', '1.2']);
    expect(await tab.sketch({ x: [1.5] }, { op: 'spikes', x: 'x', lineWidth: 1 }, lattice(3, 2))).toEqual([
      '.1.',
      '.1.',
    ]);
  });
});

test.each([
  { op: 'lines' },
  { op: 'lines', group: 'c', agg: { type: 'mean', column: 'v' } },
  { op: 'lines', lineWidth: 2 },
  { op: 'lines', y: ['y', 'low'], lineWidth: 2, agg: { type: 'sum', column: 'v', selfIntersect: false } },
  { op: 'area', yStack: 'low', agg: { type: 'by', column: 'c' } },
  { op: 'spikes', agg: { type: 'last', column: 'v' } },
])('splitting a table into chunks changes nothing for %j', (step) =>
  holds(1, seeds, anyViews(), (seed, { view, ...axes }) =>
    tab.expectSameInChunks(walk(seed, axes, 200).table, [{ x: 'x', y: 'y', ...step }], view),
  ),
);

test.each([
  { type: 'min', column: 'v' },
  { type: 'firstN', column: 'v', n: 2 },
  { type: 'count', selfIntersect: false },
])('antialiased segments need no rounds, and equal lines of two vertices under %j', async (agg) => {
  const random = seeded(5);
  const table = Object.fromEntries(
    ['x0', 'x1', 'y0', 'y1', 'v'].map((name) => [name, Array.from({ length: 60 }, () => 40 * random() - 4)]),
  );
  const view = { width: 32, height: 32, xRange: [0, 32], yRange: [0, 32] };
  const segments = { op: 'segments', x0: 'x0', x1: 'x1', y0: 'y0', y1: 'y1', lineWidth: 2, agg };
  const lines = { op: 'lines', x: ['x0', 'x1'], y: ['y0', 'y1'], axis: 1, lineWidth: 2, agg };
  expectResult(await tab.run(table, [segments], view), await tab.run(table, [lines], view));
});
