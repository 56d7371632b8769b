// Which rows a line joins: after a filter, under a link's selection, around a ring, and in hover.
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { holds, tables } from '../support/arbitraries.js';
import { useHarness } from '../support/page.js';
import { selectedRows, selectionsOf } from '../support/selections.js';

const tab = useHarness();
beforeAll(() => tab.call(async () => void (pf.cramped = await pf.crampedEngine({ chunkRows: 64 }))));

const VIEW = { width: 23, height: 17, xRange: [0, 1], yRange: [0, 1] };
const XY = { x: 'x', y: 'y' };
const cases = tables.chain((table) => fc.tuple(fc.constant(table), selectionsOf(table)));
const rowsOf = (table, rows) =>
  Object.fromEntries(Object.entries(table).map(([name, values]) => [name, rows.map((row) => values[row])]));
const run = (...args) => tab.call(async (...given) => (await pf.cramped.run(...given)).data, ...args);
const total = (data) => data.reduce((sum, value) => sum + (value || 0), 0);

test.each([
  ['lines', { op: 'lines', ...XY }],
  ['grouped lines', { op: 'lines', ...XY, group: 'c', isolated: true }],
  ['lines of two columns', { op: 'lines', x: 'x', y: ['y', 'x'] }],
  ['antialiased lines', { op: 'lines', ...XY, lineWidth: 2, agg: { type: 'any' } }],
  ['an area', { op: 'area', ...XY }],
])('a filter before %s gives the picture of the filtered table', (_, glyph) =>
  holds(8, cases, async ([table, selection]) => {
    const filtered = rowsOf(table, selectedRows(table, selection));
    expect(await run(table, [{ op: 'filter', ...selection }, glyph], VIEW)).toEqual(
      await run(filtered, [glyph], VIEW),
    );
  }),
);

const TWO_SERIES = { t: [0, 0, 1, 1], k: ['a', 'b', 'a', 'b'], v: [1, 9, 1, 9] };

test('a filtered line keeps the row numbers and the ranges of the whole table', async () => {
  const steps = [
    { op: 'filter', values: { k: ['b'] } },
    { op: 'lines', x: 't', y: 'v', agg: { type: 'where', selector: { type: 'first' } } },
  ];
  expect([...(await run(TWO_SERIES, steps, { width: 3, height: 2 }))]).toEqual([-1, -1, -1, 1, 1, 1]);
});

test.each(['lines', 'area'])(
  "a link's selection marks only the %s whose two ends are selected",
  async (op) => {
    const table = { x: [0.5, 2.5, 4.5, 6.5, 8.5], y: [0.5, 0.5, 0.5, 0.5, 0.5], g: [1, 1, 1, 1, 1] };
    for (const layout of [{}, { group: 'g' }]) {
      const marked = await tab.call(
        async (table, glyph) => {
          const view = { width: 9, height: 1, xRange: [0, 9], yRange: [0, 1] };
          return (
            await pf.engine.run(table, [...pf.asSteps([{ rows: [0, 1, 3], breaksLines: true }]), glyph], view)
          ).data;
        },
        table,
        { op, ...XY, ...layout },
      );
      expect([...marked]).toEqual([1, 1, 1, 0, 0, 0, 0, 0, 0]);
    }
  },
);

const SQUARE = [
  [2.5, 2.5],
  [7.5, 2.5],
  [7.5, 7.5],
  [2.5, 7.5],
  [2.5, 2.5],
];
const TEN = { width: 10, height: 10, xRange: [0, 10], yRange: [0, 10] };

test("a polygon's outline counts each of its pixels once", async () => {
  for (const ring of [SQUARE, [SQUARE[0], ...SQUARE.toReversed().slice(1)]]) {
    const counts = await run({ type: 'Polygon', coordinates: [ring] }, [{ op: 'lines' }], TEN);
    expect([Math.max(...counts), total(counts)]).toEqual([1, 20]);
  }
  const line = {
    type: 'LineString',
    coordinates: [
      [0.5, 9.5],
      [3.5, 9.5],
    ],
  };
  const both = { type: 'GeometryCollection', geometries: [line, { type: 'Polygon', coordinates: [SQUARE] }] };
  expect(total(await run(both, [{ op: 'lines' }], TEN))).toBe(24);
});

test("an antialiased outline's first corner is like its others", async () => {
  const coverage = await run(
    { type: 'Polygon', coordinates: [SQUARE] },
    [{ op: 'lines', lineWidth: 2 }],
    TEN,
  );
  const turned = coverage.map((_, i) => coverage[(i % 10) * 10 + 9 - Math.floor(i / 10)]);
  expect(total(coverage)).toBeGreaterThan(35);
  coverage.forEach((value, i) => expect(value || 0).toBeCloseTo(turned[i] || 0, 4));
});

test('a vertex between two gaps is drawn only with isolated', async () => {
  const table = { x: [0.5, 1.5, 3, 4.5, 6, 8.5], y: [0.5, 0.5, null, 0.5, null, 0.5] };
  const view = { width: 9, height: 1, xRange: [0, 9], yRange: [0, 1] };
  const drawn = async (options) =>
    [...(await run(table, [{ ...XY, ...options }], view))].map((value) => value || 0);
  expect(await drawn({ op: 'lines' })).toEqual([1, 1, 0, 0, 0, 0, 0, 0, 0]);
  expect(await drawn({ op: 'lines', isolated: true })).toEqual([1, 1, 0, 0, 1, 0, 0, 0, 1]);
  expect(await drawn({ op: 'lines', isolated: true, lineWidth: 1 })).toEqual([1, 1, 0, 0, 1, 0, 0, 0, 1]);
  expect(await drawn({ op: 'area', isolated: true, agg: { type: 'any' } })).toEqual([
    1, 1, 0, 0, 1, 0, 0, 0, 1,
  ]);
});

test.each(['lines', 'area'])('hover on %s finds the nearest vertex, also in a stream', async (op) => {
  const found = await tab.call(async (op) => {
    const columns = { x: [0, 0.5, 1, 2], y: [0, 99, 10, 0], keep: [1, 0, 1, 1] };
    const batchOf = (from, to) =>
      pf.arrow.tableFromArrays(
        Object.fromEntries(
          Object.entries(columns).map(([name, all]) => [name, Float64Array.from(all.slice(from, to))]),
        ),
      );
    const stream = await pf.streamSource(pf.arrow.tableToIPC(batchOf(0, 2).concat(batchOf(2, 4))));
    const indexes = [];
    for (const input of [columns, stream]) {
      const steps = [pf.filter({ values: { keep: [1] } }), { op, x: 'x', y: 'y' }, pf.shade()];
      const plan = await pf.engine.compile(input, steps);
      const view = { width: 100, height: 100, xRange: [0, 2], yRange: [0, 10] };
      const picture = await plan.draw(view, { canvas: new OffscreenCanvas(1, 1) });
      for (const [x, y] of [
        [0, 0],
        [0.4, 4],
        [0.6, 6],
        [1, 10],
        [1.4, 6],
        [2, 0],
      ])
        indexes.push((await picture.inspect(x, y, { snap: 3 })).index);
    }
    return indexes;
  }, op);
  expect(found).toEqual([0, 0, 2, 2, 2, 3, 0, 0, 2, 2, 2, 3]);
});

test("a stream's filtered lines join across its batches", () =>
  holds(6, cases, fc.constantFrom('lines', 'area'), async ([table, selection], op) => {
    const rows = selectedRows(table, selection);
    const [streamed, whole] = await tab.call(
      async ({ x, y }, rows, op, view) => {
        const floats = (values) => Float64Array.from(values, (value) => value ?? NaN);
        const all = pf.arrow.tableFromArrays({ x: floats(x), y: floats(y) });
        const batches = [0, 1, 3, 40].map((from, i, starts) => all.slice(from, starts[i + 1]));
        const stream = await pf.streamSource(
          batches.filter(({ numRows }) => numRows > 0).map((batch) => pf.arrow.tableToIPC(batch)),
        );
        const agg = pf.summary({ n: pf.count(), row: pf.where(pf.last()) });
        const steps = [pf.filter({ rows }), { op, x: 'x', y: 'y', agg }];
        return [await pf.engine.twin.run(stream, steps, view), await pf.engine.twin.run(all, steps, view)];
      },
      table,
      rows,
      op,
      VIEW,
    );
    expect(streamed).toEqual(whole);
  }));
