import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { afterAll, afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../support/file-server.js';
import { cli, command, engine, failure, filesIn, pf, useFolder } from '../support/node.js';
import { buildPyramid } from '../support/pyramids.js';
import { expectSame, itAnswersAsTheEngine, points, ROWS, VIEW, X, Y } from '../support/sources.js';
import { COLUMNS, itHoldsInEveryVersion, rowBinary } from './cases.js';
import { startCluster } from './servers.js';

const path = useFolder();
const servers = await startCluster(path());
const [{ url, ask }] = servers;
afterAll(() => Promise.all(servers.map(({ stop }) => stop())));

for (const [shard, server] of servers.entries()) {
  await server.ask(`CREATE TABLE part (${COLUMNS}) ENGINE = MergeTree ORDER BY id`);
  await server.ask(
    'INSERT INTO part FORMAT RowBinary',
    rowBinary(ROWS.id.filter((row) => row % 2 === shard)),
  );
}
await ask('CREATE TABLE `all the rows` AS part ENGINE = Distributed(pair, default, part)');
const open = (options) => pf.sqlSource({ clickhouse: url, table: 'all the rows', order: 'id', ...options });
const source = await open();

describe('two shards', () => itAnswersAsTheEngine(() => source, { relative: 1e-15, spread: 1e-9 }));

itHoldsInEveryVersion(servers[0], open);

test('a pyramid has its rows, in their order', async () => {
  const flags = ['--table', 'all the rows', '--order', 'id', '--x', X, '--y', Y, '--leaf-rows', '100'];
  const pyramid = await buildPyramid(path('pyramid'), url, ...flags);
  await expectSame(pyramid, [pf.filter({})]);
  await expectSame(pyramid, [points(pf.where(pf.first()))], pyramid.snap(VIEW));
});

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

describe('a query that is abandoned', () => {
  const ENDLESS = 'SELECT number % 7 AS x, number % 9 AS y FROM system.numbers';
  const XY = [pf.points({ x: 'x', y: 'y' })];
  const untilRunning = (count) =>
    vi.waitUntil(
      async () =>
        (await ask(
          "SELECT count() FROM system.processes WHERE query_id LIKE 'pixelfold-%' AND query LIKE 'SELECT%system.numbers%'",
        )) === String(count),
      { timeout: 20_000 },
    );
  afterEach(() => ask("KILL QUERY WHERE query_id LIKE 'pixelfold-%' SYNC"));

  /** An endless source behind a proxy. `meddle(sql, response, forward)` deals with each request. */
  async function behind(meddle) {
    const clickhouse = await listen(async (request, response) => {
      const sql = await text(request);
      await meddle(sql, response, async () => {
        const answer = await fetch(new URL(request.url, url), { method: 'POST', body: sql });
        const body = await answer.text();
        if (!response.headersSent) response.writeHead(answer.status).end(body);
      });
    });
    return pf.sqlSource({ clickhouse, query: ENDLESS });
  }

  async function cancel(source) {
    const controller = new AbortController();
    const run = failure(engine.run(source, XY, VIEW, { signal: controller.signal }));
    await untilRunning(1);
    controller.abort();
    expect((await run).code).toBe('aborted');
  }

  test('by its signal is killed on the server', async () => {
    await cancel(await pf.sqlSource({ clickhouse: url, query: ENDLESS }));
    await untilRunning(0);
  });

  test('by an interrupted command is killed', async () => {
    const flags = ['--x', 'x', '--y', 'y', '--backend', 'cpu', '--out', path('never.png')];
    const child = spawn(process.execPath, [cli, 'render', url, '--query', ENDLESS, ...flags]);
    onTestFinished(() => child.kill());
    await untilRunning(1);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([130, null]);
    await untilRunning(0);
  });

  test('is killed even if the KILL overtakes it', async () => {
    const controller = new AbortController();
    let held;
    let hasEnded = false;
    const endless = await behind(async (sql, _, forward) => {
      if (sql.includes('GROUP BY')) return ((held = forward), controller.abort());
      await forward();
      if (sql.startsWith('KILL')) held = void held?.().then(() => (hasEnded = true));
    });
    await failure(engine.run(endless, XY, VIEW, { signal: controller.signal }));
    await vi.waitUntil(() => hasEnded, { timeout: 20_000 });
  });

  const timingOut = async (sql, response, forward) => {
    const forwarding = forward();
    if (!sql.includes('GROUP BY')) return forwarding;
    await untilRunning(1);
    response.writeHead(504).end('<html>Gateway Time-out</html>');
  };
  const refusingKills = (otherwise) => (sql, response, forward) =>
    sql.startsWith('KILL')
      ? response.writeHead(500).end('Code: 497. DB::Exception: Not enough privileges.')
      : otherwise(sql, response, forward);

  test('by a proxy is killed', async () => {
    expect((await failure(engine.run(await behind(timingOut), XY, VIEW))).message).toBe(
      'ClickHouse: the server answered 504.',
    );
    await untilRunning(0);
  });

  test('and cannot be killed is reported in the error', async () => {
    const { message } = await failure(engine.run(await behind(refusingKills(timingOut)), XY, VIEW));
    expect(message).toMatch(/504\. The query pixelfold-\S+ may still be running.*Not enough privileges/);
  });

  test('or after a signal in a warning', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    await cancel(await behind(refusingKills((_, __, forward) => forward())));
    await vi.waitFor(() => expect(warn.mock.lastCall[0]).toContain('KILL QUERY was refused'), 20_000);
  });

  test.each([
    ['a 503', (response) => response.writeHead(503).end()],
    ['a reset', (response) => response.socket.destroy()],
  ])('by %s at its start is sent again', async (_, fail) => {
    let requests = 0;
    const { columns } = await behind((_, response, forward) => (requests++ ? forward() : fail(response)));
    expect(columns.map(({ name }) => name)).toEqual(['x', 'y']);
  });
});

test("a query may take longer than Node's fetch waits for headers", async () => {
  const key = Symbol.for('undici.globalDispatcher.1');
  const usual = globalThis[key];
  const query = 'SELECT sleep(2) AS x, 1 AS y';
  const slow = await pf.sqlSource({ clickhouse: url, query });
  globalThis[key] = new usual.constructor({ headersTimeout: 100 });
  onTestFinished(() => void (globalThis[key] = usual));
  const [{ data }] = await Promise.all([
    engine.run(slow, [pf.points({ x: 'x', y: 'y' })], { ...VIEW, width: 1, height: 1 }),
    expect(ask(query)).rejects.toMatchObject({ cause: { code: 'UND_ERR_HEADERS_TIMEOUT' } }),
  ]);
  expect([...data]).toEqual([1]);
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
