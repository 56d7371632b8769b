import { afterAll, describe, expect, test, vi } from 'vitest';
import { command, engine, failure, filesIn, pf, useFolder } from '../support/node.js';
import { expectSame, itAnswersAsTheEngine, plain, points, ROWS, VIEW, X, Y } from '../support/sources.js';
import { startCluster } from './servers.js';

const path = useFolder();
const servers = await startCluster(path());
const [{ url, ask }] = servers;
afterAll(() => Promise.all(servers.map(({ stop }) => stop())));

const TYPES = [
  'Int32',
  'Nullable(Float64)',
  'Float32',
  'Nullable(Float64)',
  'Nullable(String)',
  'Nullable(Int64)',
  'DateTime',
];

/** As RowBinary, since the server rounds floats that come as text. */
function binaryOf(row) {
  const packed = (Type, value) => Buffer.from(Type.of(value).buffer);
  return Object.values(ROWS).flatMap((values, i) => {
    const [value, type] = [values[row], TYPES[i]];
    const mark = type.startsWith('Nullable') ? [Buffer.of(Number(value === null))] : [];
    if (value === null) return mark;
    if (type.includes('String')) return [...mark, Buffer.of(Buffer.byteLength(value)), Buffer.from(value)];
    if (type.includes('Int64')) return [...mark, packed(BigInt64Array, BigInt(value))];
    return [
      ...mark,
      type === 'DateTime'
        ? packed(Uint32Array, value / 1000)
        : packed({ Int32: Int32Array, Float32: Float32Array }[type] ?? Float64Array, value),
    ];
  });
}

const columns = Object.keys(ROWS).map((name, i) => `\`${name.replace(/[\\`]/g, '\\$&')}\` ${TYPES[i]}`);
for (const [shard, server] of servers.entries()) {
  await server.ask(`CREATE TABLE part (${columns}) ENGINE = MergeTree ORDER BY id`);
  await server.ask(
    'INSERT INTO part FORMAT RowBinary',
    Buffer.concat(ROWS.id.filter((row) => row % 2 === shard).flatMap(binaryOf)),
  );
}
await ask('CREATE TABLE `all the rows` AS part ENGINE = Distributed(pair, default, part)');
const open = (options) => pf.sqlSource({ clickhouse: url, table: 'all the rows', order: 'id', ...options });
const source = await open();

describe('two shards', () => itAnswersAsTheEngine(() => source, { relative: 1e-15, spread: 1e-9 }));

test('a user who may only read can log in, and a wrong password is not repeated', async () => {
  await expectSame(await open({ user: 'reader', password: 'sé:cret' }), [points()], VIEW);
  await expectSame(
    await open({
      clickhouse: url.replace('//', `//reader:${encodeURIComponent('sé:cret')}@`),
      table: ['default', 'all the rows'],
    }),
    [points()],
    VIEW,
  );
  const { code, message } = await failure(open({ user: 'reader', password: 'guess' }));
  expect([code, /password/i.test(message), message.includes('guess')]).toEqual(['query-failed', true, false]);
});

test('dates, decimals and enums are read as what they stand for', async () => {
  await ask(
    "CREATE TABLE kinds (day Date, price Decimal(9, 2), size Enum8('small' = 1, 'big' = 2), list Array(UInt8)) ENGINE = Memory",
  );
  await ask("INSERT INTO kinds VALUES ('2024-02-29', 1.25, 'big', [1]), ('2024-03-02', 3.5, 'small', [])");
  const kinds = await pf.sqlSource({ clickhouse: url, query: 'SELECT * FROM kinds;' });
  const rows = await engine.run(kinds, [
    pf.filter({ ranges: { day: ['2024-02-28T12:00', '2024-03-01'] }, values: { size: ['big'] } }),
  ]);
  expect(plain(rows)).toEqual({ day: [Date.UTC(2024, 1, 29)], price: [1.25], size: ['big'], list: ['[1]'] });
});

test('a large view and a long lasso fit in a query', async () => {
  const lasso = Array.from({ length: 300 }, (_, i) => [
    5 + (4 + (i % 2) / 3) * Math.cos(i / 47.8),
    5 + 4 * Math.sin(i / 47.8),
  ]);
  await expectSame(source, [pf.filter({ polygon: { x: X, y: Y, points: lasso } }), points()], {
    width: 2000,
    height: 1000,
    xScale: 'log',
    yScale: 'mercator',
  });
});

test('a cancelled query is killed on the server', async () => {
  const endless = await pf.sqlSource({
    clickhouse: url,
    query: 'SELECT number % 7 AS x, number % 9 AS y FROM system.numbers',
  });
  const controller = new AbortController();
  const run = failure(
    engine.run(endless, [pf.points({ x: 'x', y: 'y' })], VIEW, { signal: controller.signal }),
  );
  const running = () => ask("SELECT count() FROM system.processes WHERE query_id LIKE 'pixelfold-%'");
  await vi.waitUntil(async () => (await running()) === '1', { timeout: 20_000 });
  controller.abort();
  expect((await run).code).toBe('aborted');
  await vi.waitUntil(async () => (await running()) === '0', { timeout: 20_000 });
});

test("the server's errors reach the user", async () => {
  expect(await failure(open({ table: 'no`table' }))).toEqual({
    code: 'query-failed',
    message: expect.stringMatching(/^ClickHouse: .*no.*table.* (doesn't|does not) exist/),
  });
});

test('the command makes the same tiles from the cluster as from the rows', async () => {
  const flags = ['--lon', X, '--lat', Y, '--zoom', '5-7', '--out', path('cluster')];
  expect(
    await command(['tiles', url, '--table', 'all the rows', ...flags], {
      CLICKHOUSE_USER: 'reader',
      CLICKHOUSE_PASSWORD: 'sé:cret',
    }),
  ).toMatchObject({ code: 0 });
  await pf.renderTiles(engine, ROWS, [points(), pf.shade()], { zoom: [5, 7], out: path('rows') });
  const [got, expected] = ['cluster', 'rows'].map((name) => ({
    ...filesIn(path(name)),
    'pixelfold/job.json': '',
  }));
  expect(got).toEqual(expected);
});

test('a stopped shard gives an error, not a part of the picture, even where the server would skip it', async () => {
  const careless = await open({ user: 'careless' });
  await servers[1].stop();
  for (const each of [source, careless]) {
    const { code, message } = await failure(engine.run(each, [points()], { ...VIEW, width: 11 }));
    expect([code, message]).toEqual([
      'query-failed',
      expect.stringMatching(/^ClickHouse: .*(connection|Connection|read after eof)/s),
    ]);
  }
  await servers[0].stop();
  expect((await failure(engine.run(source, [points()], { ...VIEW, width: 12 }))).message).toContain(
    'did not answer',
  );
});
