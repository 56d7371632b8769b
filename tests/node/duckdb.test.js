import { decode } from 'fast-png';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { command, engine, failure, pf, useFolder } from '../support/node.js';
import {
  duckDbOf,
  expectSame,
  itAnswersAsTheEngine,
  KIND,
  plain,
  points,
  ROWS,
  V,
  VIEW,
  X,
  Y,
} from '../support/sources.js';

const path = useFolder();
const { instance, connection } = await duckDbOf();
const TABLE = 'the "rows"';
const source = await pf.sqlSource({ duckdb: connection, table: TABLE });
afterAll(() => instance.closeSync());

describe('a table', () => itAnswersAsTheEngine(() => source, { relative: 2 ** -51, spread: 1e-9 }));

test('a view is one GROUP BY, which is not sent again for other colours', async () => {
  const queries = vi.spyOn(connection, 'runAndReadAll');
  const steps = [
    pf.filter({ ranges: { id: [5, 4000] } }),
    points(pf.summary({ n: pf.count(), m: pf.mean(V) })),
  ];
  for (const cmap of ['fire', 'blues']) await engine.run(source, [...steps, pf.shade({ cmap })], VIEW);
  expect(queries.mock.calls.map(([sql]) => sql.match(/SELECT|GROUP BY/g))).toEqual([['SELECT', 'GROUP BY']]);
  queries.mockRestore();
});

test('a query has no order of its own, but can be given one', async () => {
  const query = 'SELECT * FROM "the ""rows""" ORDER BY hash(id) -- shuffled';
  const unordered = await pf.sqlSource({ duckdb: connection, query });
  await expectSame(unordered, [points(pf.by(KIND))], VIEW);
  expect((await failure(engine.run(unordered, [points(pf.first(V))], VIEW))).message).toContain(
    'Give sqlSource an order column',
  );
  await expectSame(
    await pf.sqlSource({ duckdb: connection, query, order: 'id' }),
    [points(pf.where(pf.max('whole'), V))],
    VIEW,
  );
});

test('dates, nanoseconds, decimals, booleans, enums and long integers are read as the engine reads them', async () => {
  await connection.run(`CREATE TYPE size AS ENUM ('small', 'big'); CREATE TABLE kinds AS SELECT
    DATE '1969-12-25' + i::INT AS day, make_timestamp_ns(1700000000000000000 + i * 1500000) AS fine, to_timestamp(i * 3600) AS zoned,
    (i / 8)::DECIMAL(9, 3) AS price, i % 3 = 0 AS flag, (CASE WHEN i > 4 THEN 'big' ELSE 'small' END)::size AS size,
    9007199254740993 + i AS long, [i] AS list FROM range(20) t(i); COPY kinds TO '${path('kinds.parquet')}'`);
  const [kinds, table] = [
    await pf.sqlSource({ duckdb: connection, table: ['main', 'kinds'] }),
    await pf.loadTable(readFileSync(path('kinds.parquet'))),
  ];
  expect(kinds.columns.map(({ type }) => type)).toEqual([
    'time',
    'time',
    'time',
    'number',
    'boolean',
    'text',
    'number',
    'other',
  ]);
  for (const step of [
    { x: 'day', y: 'price', agg: pf.by('flag', pf.max('fine')) },
    { x: 'fine', y: 'flag', agg: pf.by('size', pf.min('zoned')) },
    { x: 'zoned', y: 'day', agg: pf.by('long', { modulo: 4 }) },
  ]) {
    const [got, expected] = await Promise.all(
      [kinds, table].map((input) => engine.run(input, [pf.points(step)], { width: 7, height: 5 })),
    );
    expect(got).toEqual(expected);
  }
  expect(
    plain(await engine.run(kinds, [pf.filter({ values: { flag: [true] }, ranges: { price: [0, 0.2] } })])),
  ).toMatchObject({ long: [9007199254740993n], list: ['[0]'] });
});

test.each([
  ['UBIGINT', 2n ** 64n - 2n],
  ['HUGEINT', -(2n ** 100n)],
  ['UHUGEINT', 2n ** 128n - 2n],
])('%s keeps its digits in rows, groups and filters', async (type, id) => {
  const query = `SELECT id::${type} AS id FROM (VALUES ('${id + 1n}'), ('${id}'), (NULL), ('${id}')) t(id)`;
  const ids = await pf.sqlSource({ duckdb: connection, query });
  const rows = await engine.run(ids, [pf.filter({ values: { id: [`${id + 1n}`, null] } })]);
  expect(plain(rows).id.map(String)).toEqual([`${id + 1n}`, 'null']);
  const view = { width: 1, height: 1, xRange: [-1e40, 1e40], yRange: [-1e40, 1e40] };
  const { categories, data } = await engine.run(
    ids,
    [pf.points({ x: 'id', y: 'id', agg: pf.by('id') })],
    view,
  );
  expect([categories, [...data]]).toEqual([
    [`${id}`, `${id + 1n}`, null],
    [2, 1, 0],
  ]);
});

test('a collation joins no labels', async () => {
  await connection.run(`CREATE TABLE cased (x INT, name VARCHAR COLLATE NOCASE);
    INSERT INTO cased VALUES (0, 'a'), (0, 'A'), (9, 'A'), (9, 'a'), (9, 'A'), (5, 'b')`);
  const cased = await pf.sqlSource({ duckdb: connection, table: 'cased' });
  const table = { x: [0, 0, 9, 9, 9, 5], name: [...'aAAaAb'] };
  const step = pf.points({ x: 'x', y: 'x', agg: pf.by('name') });
  for (const steps of [[step], [pf.filter({ values: { name: ['a'] } }), step]])
    expect(await engine.run(cased, steps, VIEW)).toEqual(await engine.run(table, steps, VIEW));
});

test('an error does not repeat the token of an address in the query', async () => {
  const query = "SELECT CAST('https://me:secret@host/a?key=secret' AS INT) AS x";
  const error = await pf
    .sqlSource({ duckdb: connection, query })
    .then((broken) => engine.run(broken, [pf.filter({})]))
    .catch((thrown) => thrown);
  expect([error.message, inspect(error)]).toEqual([
    expect.stringContaining('https://host/a?…'),
    expect.not.stringContaining('secret'),
  ]);
});

test('a cancelled query is interrupted, and the next one runs', async () => {
  const endless = await pf.sqlSource({
    duckdb: connection,
    query: 'SELECT hash(i) % 9 AS x, hash(i + 1) % 9 AS y FROM range(1e13::BIGINT) t(i)',
  });
  const run = engine.run(endless, [pf.points({ x: 'x', y: 'y' })], VIEW, {
    signal: AbortSignal.timeout(200),
  });
  expect((await failure(run)).code).toBe('aborted');
  await expectSame(source, [points()], { ...VIEW, width: 3 });
});

test.each([
  [
    { table: 'rows"; DROP TABLE kinds; --' },
    'query-failed',
    'DuckDB: Catalog Error: Table with name rows"; DROP TABLE kinds; -- does not exist',
  ],
  [{ table: TABLE, query: 'SELECT 1' }, 'invalid-option', 'needs either table or query'],
  [{ table: TABLE, duckdb: instance }, 'invalid-option', 'Call connect() on the database'],
  [{ table: TABLE, order: 'idd' }, 'unknown-column', 'Did you mean "id"?'],
])('options that are wrong are named: %#', async (options, code, message) => {
  expect(await failure(pf.sqlSource({ duckdb: connection, ...options }))).toEqual({
    code,
    message: expect.stringContaining(message),
  });
});

test.each([
  [pf.lines({ x: X, y: Y }), 'a database reduces only points'],
  [points(pf.where(pf.max(V))), 'Give where a lookup column'],
  [points(pf.maxN(V, 2)), 'there is no maxN'],
])('%j cannot be done there', async (step, message) =>
  expect((await failure(engine.run(source, [step], VIEW))).message).toContain(message),
);

test("an error in the middle of a query reaches the user in the server's words", async () => {
  const broken = await pf.sqlSource({
    duckdb: connection,
    query: "SELECT i AS x, CASE WHEN i < 5 THEN 1 ELSE error('bad row') END AS y FROM range(9) t(i)",
  });
  expect(await failure(engine.run(broken, [pf.points({ x: 'x', y: 'y' })], VIEW))).toEqual({
    code: 'query-failed',
    message: 'DuckDB: Invalid Input Error: bad row',
  });
});

test('the command draws a table of a database file', async () => {
  const file = await duckDbOf(path('rows.duckdb'));
  file.connection.closeSync();
  file.instance.closeSync();
  const args = [
    'render',
    path('rows.duckdb'),
    '--table',
    TABLE,
    '--x',
    X,
    '--y',
    Y,
    '--width',
    '30',
    '--height',
    '20',
    '--out',
    path('out.png'),
  ];
  expect((await command(args)).code).toBe(0);
  const expected = await engine.run(ROWS, [points(), pf.shade()], { width: 30, height: 20 });
  expect([...decode(readFileSync(path('out.png'))).data]).toEqual([...expected.data]);
});

test('a group may count more rows than 32 bits hold', async () => {
  const few = await pf.sqlSource({ duckdb: connection, query: 'SELECT 1 AS k FROM range(5)' });
  // Counting billions takes too long, so the database multiplies its counts.
  const run = connection.runAndReadAll.bind(connection);
  const queries = vi
    .spyOn(connection, 'runAndReadAll')
    .mockImplementation((sql) => run(sql.replace('count(*)', 'count(*) * 1000000000')));
  const groups = await engine.run(few, [pf.groupBy({ by: 'k' })]).finally(() => queries.mockRestore());
  expect([...groups.getChild('value')]).toEqual([5e9]);
});
