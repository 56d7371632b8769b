// One table with awkward names and values, and the pipelines that every source of it must answer as the engine does.
import { expect, test } from 'vitest';
import { expectResult } from './compare.js';
import { engine, failure, pf } from './node.js';
import { seeded } from './random.js';

export const [X, Y, V, KIND] = ['x "east"', "y's north", 'a `value` \\', 'pf0'];
export const KINDS = ["it's", 'a "b" \\', '', 'tab\tand\nline', 'ünï', "'); DROP TABLE t; --"];

const random = seeded(7);
const column = (make) => Array.from({ length: 6000 }, (_, i) => make(i));
const sometimes = (share, rare, usual) => (random() < share ? rare : usual);

/** Many coordinates lie right on the edges of the views' pixels. */
export const ROWS = {
  id: column((i) => i),
  [X]: column((i) => sometimes(0.02, null, sometimes(0.3, Math.round(i / 60) / 10, i / 600 + random() / 50))),
  [Y]: column(() => Math.fround(sometimes(0.3, Math.round(random() * 20) / 2, 10 * random() ** 2))),
  [V]: column((i) =>
    i === 1500 ? Infinity : sometimes(0.1, null, sometimes(0.02, NaN, 1e6 + Math.round(random() * 40) / 7)),
  ),
  [KIND]: column((i) => sometimes(0.05, null, KINDS[Math.floor(random() * (i < 3000 ? 3 : 6))])),
  whole: column(() => sometimes(0.05, null, Math.round(200 * random() - 100))),
  time: column((i) => new Date(Date.UTC(2024, 0, 1) + i * 1_234_000)),
};

export const duckDbOf = async (path = ':memory:') => {
  const { DuckDBInstance, DuckDBTimestampValue } = await import('@duckdb/node-api');
  const instance = await DuckDBInstance.create(path);
  const connection = await instance.connect();
  const types = ['INTEGER', 'DOUBLE', 'FLOAT', 'DOUBLE', 'VARCHAR', 'BIGINT', 'TIMESTAMP'];
  await connection.run(
    `CREATE TABLE "the ""rows""" (${Object.keys(ROWS).map((name, i) => `"${name.replaceAll('"', '""')}" ${types[i]}`)})`,
  );
  const appender = await connection.createAppender('the "rows"');
  for (const row of ROWS.id) {
    for (const [i, value] of Object.values(ROWS)
      .map((values) => values[row])
      .entries()) {
      if (value === null) appender.appendNull();
      else if (value instanceof Date)
        appender.appendTimestamp(new DuckDBTimestampValue(1000n * BigInt(+value)));
      else
        appender[
          ['appendInteger', 'appendDouble', 'appendFloat', 'appendDouble', 'appendVarchar', 'appendBigInt'][i]
        ](i === 5 ? BigInt(value) : value);
    }
    appender.endRow();
  }
  appender.closeSync();
  return { instance, connection };
};

export const VIEW = { width: 20, height: 10, xRange: [0, 10], yRange: [0, 10] };
export const points = (agg) => pf.points({ x: X, y: Y, agg });

/** A ragged loop that crosses itself. Some of its corners lie on rows, and some of its edges are level. */
export function lassoOf(count) {
  const corners = Array.from({ length: count }, (_, i) => {
    const turn = (2 * Math.PI * i) / count;
    const corner = [
      5 + 5.5 * Math.cos(turn) + (i % 3) / 7,
      4 + 4.5 * Math.sin(2 * turn) + Math.sin(i) / count,
    ];
    return i % 50 < 2 ? corner.map((value) => Math.round(2 * value) / 2) : corner;
  });
  return { polygon: { x: X, y: Y, points: corners } };
}

/** Its columns as plain arrays. */
export const plain = (table) =>
  Object.fromEntries(table.schema.fields.map(({ name }) => [name, [...table.getChild(name)]]));

export async function expectSame(source, steps, view, tolerance) {
  const [got, expected] = await Promise.all([source, ROWS].map((input) => engine.run(input, steps, view)));
  if (expected.schema) {
    for (const [name, values] of Object.entries(plain(expected))) {
      if (values.some((value) => typeof value === 'number'))
        expectResult({ data: plain(got)[name].map((value) => value ?? NaN) }, { data: values }, tolerance);
      else expect(plain(got)[name], name).toEqual(values);
    }
    return;
  }
  expect(got.data?.constructor).toBe(expected.data?.constructor);
  expectResult(got, expected, tolerance);
}

/** `source` gives the source. Its sums may differ from the engine's by `relative`, and its spreads by `spread`. */
export function itAnswersAsTheEngine(source, { relative, spread = relative }) {
  const { any, by, count, filter, first, last, max, mean, min, std, sum, summary, variance, where } = pf;
  test.each([
    count(),
    count(V),
    count(KIND),
    any(),
    min(V),
    max('time'),
    first(V),
    last('whole'),
    where(max(V), 'id'),
    where(min('whole'), V),
    where(last(KIND), 'id'),
    by(KIND),
    by('whole', max(V), { modulo: 7, offset: -3 }),
    by('id', { modulo: 200 }),
    by(V, { bins: { lower: 1e6 + 1, upper: 1e6 + 4, count: 3 } }),
    by(KIND, summary({ n: count(), top: where(max(V), 'id') })),
  ])('%j is exact', (agg) => expectSame(source(), [points(agg)], VIEW));

  test.each([sum(V), mean(V), summary({ a: mean('whole'), b: by(KIND, sum(X)) })])('%j', (agg) =>
    expectSame(source(), [points(agg)], VIEW, { relative }),
  );
  test.each([variance(V), std('whole')])('%j', (agg) =>
    expectSame(source(), [points(agg)], VIEW, { relative: spread, absolute: spread }),
  );

  test.each([
    { width: 33, height: 7 },
    { ...VIEW, xRange: [7.3, 2.1], yRange: [10, -1] },
    { width: 30, height: 20, xScale: 'log', yScale: 'log' },
    { width: 20, height: 20, xRange: [0.1, 10], xScale: 'log', yRange: [-5, 5], yScale: 'mercator' },
    { ...VIEW, xRange: [-1e-320, 3], xSampling: 1 },
    { ...VIEW, xRange: [50, 60] },
  ])('the view %j', (view) => expectSame(source(), [points()], view));

  test('times, and pictures', async () => {
    await expectSame(source(), [pf.points({ x: 'time', y: 'whole' })], { width: 40, height: 9 });
    await expectSame(source(), [points(by(KIND)), pf.shade(), pf.dynspread()], { ...VIEW, width: 90 });
  });

  test('pictures of many categories', async () => {
    for (const agg of [by('whole'), by('id', count(V), { modulo: 300 })])
      await expectSame(source(), [filter({ ranges: { id: [9, 5000] } }), points(agg), pf.shade()], VIEW);
    await expectSame(source(), [points(by('id')), pf.shade()], { width: 900, height: 525, xRange: [10, 0] });
  });

  test.each([
    { ranges: { [V]: [1e6 + 2, null], whole: [-20.5, 40], time: ['2024-01-10', '2024-03-01T12:00'] } },
    { not: { ranges: { [V]: [null, 1e6 + 3] } } },
    { values: { [KIND]: [...KINDS.slice(1), null, 'a\0b'] } },
    { not: { values: { [KIND]: [KINDS[0]], whole: [] } } },
    {
      or: [
        { values: { whole: [3, -7, null], [Y]: [0.5, 2] } },
        { and: [{ values: { time: ['2024-01-01T00:20:34'] } }] },
      ],
    },
    {
      polygon: {
        x: X,
        y: Y,
        points: [
          [0, 0],
          [10, 10],
          [10, 0],
          [2.5, 7.5],
          [0, 7.5],
        ],
      },
    },
    { not: { groups: { column: 'whole', modulo: 3, values: [1, null] } } },
    { or: [] },
  ])('the filter %j', (selection) => expectSame(source(), [filter(selection), points()], VIEW));

  test('a lasso of 150 points, and all that it leaves out', async () => {
    for (const selection of [lassoOf(150), { not: lassoOf(150) }])
      await expectSame(source(), [filter(selection), pf.groupBy({ by: 'id' })]);
  });

  test.each([
    [pf.histogram({ column: X, bins: 25, by: KIND })],
    [
      filter({ ranges: { id: [100, 900] } }),
      pf.histogram({ column: Y, bins: 7, log: true, weight: 'whole' }),
    ],
    [pf.histogram({ column: Y, bins: [0, 0.01, 0.5, 0.51, 9.5] })],
    [pf.groupBy({ by: KIND, agg: max(V) })],
    [pf.resample({ time: 'time', column: 'whole', every: '1mo', agg: 'min', closed: 'right' })],
    [filter({ ranges: { id: [2990, 3010] } })],
    [filter({ ranges: { id: [2990, 3010] } }), pf.rolling({ column: Y, window: 3, agg: 'max' })],
  ])('steps that give a table: %j %j', (...steps) => expectSame(source(), steps));

  test('when counts the rows in view', async () => {
    for (const maxRows of [100, 6000])
      await expectSame(source(), [pf.when({ maxRows, few: [points(max(V))], many: [points()] })], VIEW);
  });

  test.each([
    [[pf.points({ x: 'idd', y: Y })], 'points: no column "idd". Did you mean "id"?'],
    [[points(mean(KIND))], 'points: column "pf0" must hold numbers or times'],
    [[filter({ ranges: { nothing: [0, 1] } }), points()], 'filter: no column "nothing"'],
  ])('%j is refused as for a table', async (steps, message) =>
    expect((await failure(engine.run(source(), steps, VIEW))).message).toContain(message),
  );
}
