// A current ClickHouse, on one node.
import { writeFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { engine, pf, useFolder } from '../support/node.js';
import { itAnswersAsTheEngine, plain, ROWS } from '../support/sources.js';
import { COLUMNS, itHoldsInEveryVersion, rowBinary } from './cases.js';
import { startChdb } from './servers.js';

const path = useFolder();
const server = await startChdb(path());
const { url, ask } = server;
afterAll(server.stop);

writeFileSync(path('rows.bin'), rowBinary(ROWS.id));
await ask(`CREATE TABLE part (${COLUMNS}) ENGINE = MergeTree ORDER BY id`);
await ask(`INSERT INTO part SELECT * FROM file('${path('rows.bin')}', RowBinary)`);
const open = (options) => pf.sqlSource({ clickhouse: url, table: 'part', order: 'id', ...options });
const source = await open();

describe('a table', () => itAnswersAsTheEngine(() => source, { relative: 1e-15, spread: 1e-9 }));
itHoldsInEveryVersion(server, open);

test.each(['limit=5', 'max_rows_to_read_leaf=5&read_overflow_mode_leaf=break'])(
  'the newer setting %s drops no rows in silence',
  async (setting) => {
    const grouping = open({ clickhouse: `${url}?max_block_size=100&${setting}` }).then((limited) =>
      engine.run(limited, [pf.groupBy({ by: 'id' })]),
    );
    const outcome = await grouping.then(
      ({ numRows }) => numRows,
      ({ message }) => message,
    );
    expect(String(outcome)).toMatch(/^6000$|exceeded/);
  },
);

test('a SimpleAggregateFunction is its inner type, and an EPHEMERAL column is none', async () => {
  await ask(`CREATE TABLE totals (raw String EPHEMERAL, x UInt8 MATERIALIZED length(raw), y UInt8 ALIAS x + 1,
    total SimpleAggregateFunction(sum, UInt64), seen SimpleAggregateFunction(max, DateTime64(3, 'Asia/Tokyo')),
    note SimpleAggregateFunction(anyLast, LowCardinality(Nullable(String))),
    tags SimpleAggregateFunction(groupUniqArrayArray(9), Array(UInt8))) ENGINE = AggregatingMergeTree ORDER BY x`);
  await ask("INSERT INTO totals (raw, total, seen, note, tags) VALUES ('ab', 7, 1500, NULL, [4])");
  const totals = await open({ table: 'totals', order: undefined });
  expect(totals.columns.map(({ type }) => type).join()).toBe('number,number,number,time,text,other');
  expect(plain(await engine.run(totals, [pf.filter({ ranges: { total: [7, 7] } })]))).toEqual({
    x: [2],
    y: [3],
    total: [7],
    seen: [1_500_000],
    note: [null],
    tags: ['[4]'],
  });
});

test.each(['Date32', "DateTime64(9, 'Asia/Tokyo')"])(
  'a zoom on %s reads only its part of the index',
  async (type) => {
    await ask(
      `CREATE OR REPLACE TABLE days (day ${type}) ENGINE = MergeTree ORDER BY day SETTINGS index_granularity = 100`,
    );
    await ask("INSERT INTO days SELECT toDate32('1930-01-01') + number FROM numbers(100000)");
    // Reading all rows would be an error.
    const days = await pf.sqlSource({ clickhouse: `${url}?max_rows_to_read=5000`, table: 'days' });
    for (const year of [1950, 1970, 2180]) {
      const xRange = [Date.UTC(year - 1, 11, 22, 1), Date.UTC(year, 0, 11, 1)];
      const view = { width: 1, height: 1, xRange, yRange: [-1e13, 1e13] };
      expect([...(await engine.run(days, [pf.points({ x: 'day', y: 'day' })], view)).data]).toEqual([20]);
    }
  },
);

test.each([
  ['Int128', -(10n ** 30n) - 1n],
  ['Int256', -(10n ** 70n) - 1n],
  ['UInt256', 2n ** 256n - 1n],
])('%s keeps its digits', async (type, id) => {
  const ids = await pf.sqlSource({ clickhouse: url, query: `SELECT to${type}('${id}') AS id` });
  expect(plain(await engine.run(ids, [pf.filter({})])).id.map(String)).toEqual([`${id}`]);
});
