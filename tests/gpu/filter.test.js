import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { holds, seeds, tables } from '../support/arbitraries.js';
import { useHarness } from '../support/page.js';
import { seeded } from '../support/random.js';
import { isSelected, selectedRows, selectionsOf } from '../support/selections.js';

const tab = useHarness();
const VIEW = { width: 7, height: 5, xRange: [0, 1], yRange: [0, 1] };
const cases = tables.chain((table) => fc.tuple(fc.constant(table), selectionsOf(table)));

beforeAll(() => tab.call(async () => void (pf.cramped = await pf.crampedEngine({ chunkRows: 128 }))));

const filtered = (table, selection) =>
  tab.call(
    async (table, selection) => {
      const numbered = { ...table, id: Object.values(table)[0].map((_, row) => row) };
      return [...(await pf.cramped.run(numbered, [pf.filter(selection)])).getChild('id')];
    },
    table,
    selection,
  );

describe('filter', () => {
  test('alone, it gives the rows that a plain loop finds', () =>
    holds(150, cases, async ([table, selection]) => {
      expect(await filtered(table, selection)).toEqual(selectedRows(table, selection));
    }));

  test('points on a polygon’s edges and corners go to one side only, as float64 decides', async () => {
    const lattice = Array.from({ length: 441 }, (_, i) => [(i % 21) / 20, Math.floor(i / 21) / 20]);
    const table = { x: lattice.map(([x]) => 1.7e12 + x), y: lattice.map(([, y]) => Math.fround(y)) };
    const corners = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map(([x, y]) => [1.7e12 + x, y]);
    const halves = [
      [0, 1, 2],
      [0, 2, 3],
    ].map((order) => ({ polygon: { x: 'x', y: 'y', points: order.map((i) => corners[i]) } }));
    for (const half of halves) expect(await filtered(table, half)).toEqual(selectedRows(table, half));
    expect(await filtered(table, { and: halves })).toEqual([]);
    expect(await filtered(table, { or: halves })).toHaveLength(400);
  });

  // A row whose `gate` is missing gives no sample either, which is tested on its own.
  test.each([
    ['points', { op: 'points', x: 'x', y: 'y' }],
    ['rectangles', { op: 'rectangles', x0: 'x', y0: 'y', x1: 'y', y1: 'x' }],
  ])('before %s, only the selected rows give samples, with or without an index', (_, glyph) =>
    holds(10, cases, fc.boolean(), async ([table, selection], indexed) => {
      const gate = table.x.map((_, row) => (isSelected(table, row, selection) ? 1 : null));
      const [masked, gated] = await tab.call(
        async (table, selection, glyph, view, indexed) => {
          if (indexed) await pf.cramped.index(table, { x: 'x', y: 'y' });
          const run = async (...steps) => (await pf.cramped.run(table, steps, view)).data;
          return [await run(pf.filter(selection), glyph), await run({ ...glyph, agg: pf.count('gate') })];
        },
        { ...table, gate },
        selection,
        glyph,
        VIEW,
        indexed,
      );
      expect(masked).toEqual(gated);
    }),
  );

  test('row indexes and automatic ranges are those of the whole table', async () => {
    const steps = [
      { op: 'filter', ranges: { v: [5, null] } },
      { op: 'points', x: 'x', y: 'x', agg: { type: 'where', selector: { type: 'first' } } },
    ];
    const grid = await tab.run({ x: [0, 1, 4], v: [1, 7, 9] }, steps, { width: 2, height: 1 });
    expect([grid.xRange, [...grid.data]]).toEqual([
      [0, 4],
      [1, 2],
    ]);
  });

  test('it takes times as Dates or text, groups, and a table with no rows', async () => {
    const table = { t: [1, 2, 3].map((day) => new Date(Date.UTC(2001, 0, day))), k: [4, 5, 7] };
    expect(await filtered(table, { ranges: { t: ['2001-01-02', new Date('2002')] } })).toEqual([1, 2]);
    expect(await filtered(table, { values: { t: [table.t[0], '2001-01-03T00:00:00.000Z'] } })).toEqual([
      0, 2,
    ]);
    expect(await filtered(table, { groups: { column: 'k', modulo: 3, values: [1] } })).toEqual([0, 2]);
    expect(await filtered({ k: [] }, { not: { ranges: { k: [0, 1] } } })).toEqual([]);
  });

  test('the rows keep their values and Arrow’s types', async () => {
    const { types, rows } = await tab.call(async () => {
      const { Table, vectorFromArray, Int16, Int64, TimestampMillisecond, Utf8, Bool } = pf.arrow;
      const batch = (shift) =>
        new Table({
          small: vectorFromArray([1 + shift, null], new Int16()),
          long: vectorFromArray([2n ** 60n + 1n, 3n], new Int64()),
          when: vectorFromArray([86_400_000, null], new TimestampMillisecond()),
          word: vectorFromArray(['é', null], new Utf8()),
          flag: vectorFromArray([true, null], new Bool()),
          list: vectorFromArray([[1.5, 2], [shift]]),
          place: vectorFromArray([{ x: 1 }, { x: shift }]),
        });
      const result = await pf.engine.run(batch(0).concat(batch(7)), [pf.filter({ rows: [2, 1] })]);
      return {
        types: result.schema.fields.slice(0, 3).map(({ type }) => String(type)),
        rows: result.toArray().map((row) => ({ ...row.toJSON(), list: [...row.list], place: row.place.x })),
      };
    });
    expect(types).toEqual(['Int16', 'Int64', 'Timestamp<MILLISECOND>']);
    expect(rows).toEqual([
      { small: null, long: 3n, when: null, word: null, flag: null, list: [0], place: 0 },
      { small: 8, long: 2n ** 60n + 1n, when: 86_400_000, word: 'é', flag: true, list: [1.5, 2], place: 1 },
    ]);
  });

  test.each([
    [[{ op: 'filter', ranges: { dealy: [0, 1] } }], 'Did you mean "delay"?'],
    [[{ op: 'filter', ranges: { delay: [0] } }], 'ranges.delay must be [low, high]'],
    [[{ op: 'filter', values: { delay: ['soon'] } }], 'cannot equal "soon"'],
    [[{ op: 'filter', rows: [9] }], 'only 1 rows'],
    [[{ op: 'filter', not: { range: {} } }], 'Did you mean "ranges"?'],
    [[{ op: 'points', x: 'delay', y: 'delay' }, { op: 'filter' }], 'must come first'],
  ])('%j says what is wrong', async (steps, message) => {
    expect((await tab.fail({ delay: [1] }, steps, VIEW)).message).toContain(message);
  });
});

describe('live tables', () => {
  const batches = fc.array(fc.oneof(fc.nat(5), fc.nat(300)), { minLength: 1, maxLength: 6 });

  test('after any appends, a live table draws as its last rows do, and uploads only the new ones', () =>
    holds(
      25,
      seeds,
      batches,
      fc.option(fc.integer({ min: 1, max: 400 }), { nil: undefined }),
      async (seed, sizes, window) => {
        const random = seeded(seed);
        const rowsOf = (length) =>
          Array.from({ length }, () => ({
            x: random(),
            y: Math.fround(random()),
            c: 'abc'[Math.floor(3 * random())],
          }));
        const outcomes = await tab.call(
          async (appends, window, view) => {
            const live = new pf.LiveTable({ x: [], y: [], c: [] }, { window });
            const steps = [
              pf.filter({ ranges: { x: [0.2, 1] } }),
              pf.points({ x: 'x', y: 'y', agg: pf.by('c') }),
            ];
            const cells = ({ data, categories = [] }) =>
              [...data]
                .flatMap((count, i) =>
                  count
                    ? `${Math.floor(i / categories.length)} ${categories[i % categories.length]} ${count}`
                    : [],
                )
                .sort();
            const outcomes = [];
            for (const [i, rows] of appends.entries()) {
              const before = pf.cramped.stats().uploadedBytes;
              live.append(rows);
              const drawn = cells(await pf.cramped.run(live, steps, view));
              const uploaded = pf.cramped.stats().uploadedBytes - before;
              const kept = appends
                .slice(0, i + 1)
                .flat()
                .slice(-(window ?? 1e9));
              outcomes.push({ drawn, uploaded, expected: cells(await pf.engine.run(kept, steps, view)) });
            }
            await pf.cramped.release(live);
            return outcomes;
          },
          sizes.map(rowsOf),
          window,
          VIEW,
        );
        outcomes.forEach(({ drawn, expected, uploaded }, i) => {
          expect(drawn).toEqual(expected);
          // 16 bytes a row, and a row near the border of two chunks goes to both.
          expect(uploaded).toBeLessThanOrEqual(2 * 16 * sizes[i]);
        });
      },
    ));

  test('a table that was drawn before goes on from what the GPU holds, and is freed whole', async () => {
    const { uploaded, counts, left } = await tab.call(async (view) => {
      const engine = pf.engine;
      const table = { x: new Float32Array(5000).fill(0.5), y: new Float32Array(5000) };
      const draw = async (input) =>
        Math.max(...(await engine.run(input, [pf.points({ x: 'x', y: 'y' })], view)).data);
      const start = engine.stats().columns;
      await draw(table);
      const [live, before, counts] = [new pf.LiveTable(table), engine.stats().uploadedBytes, []];
      for (let i = 0; i < 4; i++) counts.push((live.append({ x: 0.5, y: 0 }), await draw(live)));
      const uploaded = engine.stats().uploadedBytes - before;
      await engine.release(live);
      return { uploaded, counts, left: engine.stats().columns - start };
    }, VIEW);
    expect(counts).toEqual([5001, 5002, 5003, 5004]);
    expect(uploaded).toBe(4 * 8);
    expect(left).toBeLessThanOrEqual(0);
  });

  test('columns may come and go, and a wrong type adds nothing', async () => {
    const { rows, error } = await tab.call(async () => {
      const live = new pf.LiveTable([{ a: 1, b: null }]);
      live.append({ a: 0.1, b: 'word', t: new Date(5) });
      live.append([{ t: 6 }]);
      const error = await pf.failure((async () => live.append({ b: ['x', 'y'], a: [2, 'many'] }))());
      return { error, rows: (await pf.engine.run(live, [pf.filter()])).toArray().map((row) => row.toJSON()) };
    });
    expect(error).toMatchObject({
      code: 'column-type',
      message: expect.stringContaining('new row 1 has "many"'),
    });
    expect(rows).toEqual([
      { a: 1, b: null, t: null },
      { a: 0.1, b: 'word', t: 5 },
      { a: null, b: null, t: 6 },
    ]);
  });
});

test('a tally puts each selected row in the bin whose edges hold it, or in its category', () =>
  holds(40, cases, fc.constantFrom('x', 'k'), fc.boolean(), async ([table, selection], column, even) => {
    const edges = even
      ? [-0.5, 0, 0.5, 1, 1.5, 2]
      : [...new Set([-30, 30, ...table[column].slice(0, 6).map(Number)])].sort((a, b) => a - b);
    const [bins, bars] = await tab.call(
      (table, selection, rules) =>
        Promise.all(
          rules.map((rule) =>
            pf.cramped.aggregateBins(pf.toTable(table), [selection], {
              op: 'test',
              agg: pf.count(),
              ...rule,
            }),
          ),
        ),
      table,
      selection,
      [{ column, edges }, { column: 'c' }],
    );
    const valuesOf = (name) => selectedRows(table, selection).map((row) => table[name][row]);
    const isInBin = (value, i) =>
      value !== null &&
      value >= edges[i] &&
      (value < edges[i + 1] || (value === edges.at(-1) && i === edges.length - 2));
    expect([...bins.grid.data]).toEqual(
      edges.slice(1).map((_, i) => valuesOf(column).filter((value) => isInBin(value, i)).length),
    );
    expect([...bars.grid.data]).toEqual(
      bars.labels.map((label) => valuesOf('c').filter((value) => value === label).length),
    );
  }));
