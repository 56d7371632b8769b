// Parquet files that DuckDB writes here: large ones of which little is used, and folders of partitions.
import * as arrow from 'apache-arrow';
import { DuckDBInstance } from '@duckdb/node-api';
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { cli, command, engine, failure, pf, useFolder } from '../support/node.js';

const path = useFolder();
const duckdb = await (await DuckDBInstance.create()).connect();
const copy = (query, name, options = '') =>
  duckdb.run(`COPY (${query}) TO '${path(name)}' ${options && `(${options})`}`);

const ROWS = 70_000;
const WIDE = `SELECT sin(i) AS x, CAST(i % 311 AS INTEGER) AS y, i / 7 AS v, ['fig', 'pear', 'Äpfel'][i % 3 + 1] AS fruit,
  CASE WHEN i % 10 > 0 THEN 'id-' || i END AS id, [i % 5, 1]::INTEGER[] AS pair FROM range(${ROWS}) AS t(i)`;
await copy(WIDE, 'wide.parquet', 'ROW_GROUP_SIZE 20480');
const WIDE_BYTES = readFileSync(path('wide.parquet'));

/** A copy in which one column cannot be decoded, which shows whether anything tries. */
async function withBroken(column) {
  const found = await duckdb.runAndReadAll(
    `SELECT data_page_offset FROM parquet_metadata('${path('wide.parquet')}') WHERE path_in_schema = '${column}'`,
  );
  const bytes = Buffer.from(WIDE_BYTES);
  for (const [offset] of found.getRows()) bytes.fill(255, Number(offset) + 40, Number(offset) + 60);
  return bytes;
}

const deferredIn = (table) => table.schema.names.filter((name) => table.getChild(name).data[0].decode);
const idOf = (row) => (row % 10 > 0 ? `id-${row}` : null);

describe('columns that are costly to decode', () => {
  test('wait until they are read, and are then like any other', async () => {
    const bytes = Buffer.from(WIDE_BYTES);
    const table = await pf.loadTable(bytes);
    bytes.fill(0);
    expect([...table.getChild('id').slice(41_000, 41_002)]).toEqual([null, 'id-41001']);
    expect([...table.getChild('pair').slice(69_999).get(0)]).toEqual([4, 1]);
    expect(deferredIn(table)).toEqual(['id', 'pair']);

    const saved = arrow.tableFromIPC(arrow.tableToIPC(table));
    expect(deferredIn(table)).toEqual([]);
    expect([...saved.getChild('id')].every((id, row) => id === idOf(row))).toBe(true);
    expect(saved.getChild('id').nullCount).toBe(ROWS / 10);
    expect(JSON.parse(JSON.stringify(saved.get(20_482)))).toMatchObject({ fruit: 'pear', pair: [2, 1] });
  });

  test('are decoded for the steps that name them', async () => {
    const table = await pf.loadTable(WIDE_BYTES);
    const count = async (agg) =>
      (await engine.run(table, [pf.points({ agg })], { width: 1, height: 1 })).data[0];
    expect([await count(pf.count()), deferredIn(table)]).toEqual([ROWS, ['id', 'pair']]);
    expect([await count(pf.count('ID')), deferredIn(table)]).toEqual([0.9 * ROWS, ['pair']]);
    const rows = await engine.run(table, [pf.filter({ values: { id: ['id-65537'] } })]);
    expect(JSON.parse(JSON.stringify(rows.toArray()))).toMatchObject([{ id: 'id-65537', pair: [2, 1] }]);
  });

  test('show their damage when they are read', async () => {
    const table = await pf.loadTable(await withBroken('id'));
    const expected = {
      code: 'bad-file',
      message: expect.stringMatching(/^Cannot read column "id": .* is damaged/),
    };
    expect(await failure(engine.run(table, [pf.filter({})]))).toMatchObject(expected);
    expect(await failure((async () => table.getChild('id').get(1))())).toMatchObject(expected);
  });
});

async function pictureOf(...args) {
  const out = path(`${crypto.randomUUID()}.png`);
  const result = await command(['render', ...args, '--width', '60', '--height', '40', '--out', out]);
  expect(result).toMatchObject({ code: 0 });
  return readFileSync(out).toString('base64');
}

describe('render', () => {
  test.each([
    ['points', '--agg', 'mean(v)'],
    ['points', '--agg', 'by(fruit)', '--y-scale', 'log'],
    ['lines', '--x', 'v', '--y', 'x'],
  ])('gives the same picture streamed as loaded: %s %s %s', async (...flags) => {
    const args = [path('wide.parquet'), '--glyph', ...flags];
    expect(await pictureOf(...args)).toBe(await pictureOf(...args, '--stream=false'));
  });

  test('streams where it can, and otherwise too reads only the columns in use', async () => {
    writeFileSync(path('broken.parquet'), await withBroken('v'));
    const render = (...flags) =>
      command(['render', path('broken.parquet'), '--out', path('out.png'), '--width', '9', ...flags]);
    expect((await render('--agg', 'max(v)')).stderr).toContain('streamSource: cannot read');
    const antialiased = ['--glyph', 'lines', '--line-width', '1', '--x', 'y', '--y', 'y', '--height', '9'];
    expect(await render(...antialiased)).toMatchObject({ code: 0 });
    expect((await render(...antialiased, '--agg', 'max(v)')).stderr).toContain('src: cannot read');
  });

  test.each(['zstd', 'gzip', 'brotli'])('expands %s as the library does', async (codec) => {
    await copy(`SELECT x, y FROM (${WIDE})`, `${codec}.parquet`, `COMPRESSION ${codec}`);
    expect(await pictureOf(path(`${codec}.parquet`))).toBe(await pictureOf(path('wide.parquet')));
  });

  test('reads of a CSV file what its filters and its reduction name', async () => {
    await copy(`SELECT * EXCLUDE (pair) FROM (${WIDE}) LIMIT 900`, 'some.csv');
    await copy(`SELECT * FROM (${WIDE}) LIMIT 900`, 'some.parquet');
    const agg = pf.by('fruit', { reduction: pf.mean('v') });
    const steps = [
      pf.filter({ not: { values: { id: ['id-7'] } } }),
      pf.points({ x: 'x', y: 'y', agg }),
      pf.shade(),
    ];
    writeFileSync(path('steps.json'), JSON.stringify(steps));
    const pictures = ['some.csv', 'some.parquet'].map((name) =>
      pictureOf(path(name), '--steps', path('steps.json')),
    );
    expect(await pictures[0]).toBe(await pictures[1]);
  });
});

describe('under a cap on memory', () => {
  const rows = Array.from({ length: 600_000 }, (_, n) => `{"x":${n}.5,"y":0.5,"at":[${n}.5]}`);
  const render = (name, env) => command(['render', path(name), '--out', path('out.png')], env);
  const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=64' };

  test.each([
    ['rows.json', () => `[${rows.join(',')}]`],
    ['rows.jsonl', () => rows.join('\n')],
  ])('%s is too large for a small heap, and the error has the cure', async (name, content) => {
    writeFileSync(path(name), content());
    expect(await render(name, SMALL_HEAP)).toEqual({
      code: 1,
      stderr: expect.stringContaining('--max-old-space-size'),
    });
  });

  test.runIf(process.platform === 'linux')(
    'a limit on address space leaves no room for WebAssembly, which is done without',
    async () => {
      await copy(`SELECT x, y FROM (${WIDE})`, 'limited.parquet', 'COMPRESSION zstd');
      const args = [cli, 'render', path('limited.parquet'), '--backend', 'cpu', '--out', path('out.png')];
      const { stderr } = await promisify(execFile)('sh', [
        '-c',
        'ulimit -v 4000000; exec "$@"',
        'sh',
        process.execPath,
        ...args,
      ]);
      expect(stderr).toContain('Wrote');
    },
  );

  test('a file that a container cannot hold is refused, but can be streamed', async () => {
    await copy('SELECT 0.5::DOUBLE AS x, 1.5::DOUBLE AS y FROM range(20000000)', 'long.parquet');
    const container = { NODE_OPTIONS: '--import=data:text/javascript,process.constrainedMemory=()=>4e8' };
    const args = ['render', path('long.parquet'), '--out', path('out.png')];
    expect(await command([...args, '--stream=false'], container)).toEqual({
      code: 1,
      stderr: expect.stringMatching(/needs about \d+ MiB more.*--stream/),
    });
    expect(await command(args, container)).toMatchObject({ code: 0 });
  });
});

describe('Hive partitions', async () => {
  const PARTS = `SELECT i::DOUBLE AS x, 1.5::DOUBLE AS y, 2022 + i % 2 AS year, ['b/c d', 'a', NULL][i % 3 + 1] AS city,
    DATE '2024-02-28' + (i % 2)::INTEGER AS day, i % 2 = 0 AS even, ['z', 'k'][i % 2 + 1] AS own FROM range(12) AS t(i)`;
  await copy(PARTS, 'hive', 'FORMAT parquet, PARTITION_BY (year, city, day, even)');
  const names = readdirSync(path('hive'), { recursive: true })
    .filter((name) => name.endsWith('.parquet'))
    .sort();
  const files = names.map((name) => new File([readFileSync(path('hive', name))], name));
  const expected = Array.from({ length: 12 }, (_, i) => ({
    x: i,
    y: 1.5,
    own: ['z', 'k'][i % 2],
    year: 2022 + (i % 2),
    city: ['b/c d', 'a', null][i % 3],
    day: Date.UTC(2024, 1, 28 + (i % 2)),
    even: i % 2 === 0,
  }));
  const rowsOf = (table) =>
    table
      .toArray()
      .map((row) => ({ ...row.toJSON(), year: Number(row.year) }))
      .sort((a, b) => a.x - b.x);

  test('are columns, loaded or streamed', async () => {
    const [table, source] = [await pf.loadTable(files), await pf.streamSource(files)];
    expect(rowsOf(arrow.tableFromIPC(arrow.tableToIPC(table)))).toEqual(expected);
    expect(rowsOf(await engine.run(source, [pf.filter({})]))).toEqual(expected);
    for (const column of ['year', 'city', 'own', 'even']) {
      const steps = [pf.points({ x: 'year', y: 'day', agg: pf.by(column) })];
      const [loaded, streamed] = await Promise.all(
        [table, source].map((input) => engine.run(input, steps, { width: 2, height: 2 })),
      );
      expect(streamed).toEqual(loaded);
    }
  });

  test.each([
    [{ ranges: { year: [2023, null] } }, 3, 6],
    [{ values: { city: ['a'] } }, 2, 4],
    [{ values: { city: [null], even: [true] } }, 1, 2],
  ])('that %j leaves out are not read', async (selection, fileCount, rowCount) => {
    const read = new Set();
    const readers = names.map((name) => {
      const bytes = readFileSync(path('hive', name));
      // The first column begins after the file's four bytes of magic.
      return {
        name,
        size: bytes.length,
        read: async (start, end) => (start === 4 && read.add(name), bytes.subarray(start, end)),
      };
    });
    const view = { width: 1, height: 1, xRange: [0, 12], yRange: [0, 2] };
    const { data } = await engine.run(
      await pf.streamSource(readers),
      [pf.filter(selection), pf.points()],
      view,
    );
    expect([read.size, data[0]]).toEqual([fileCount, rowCount]);
  });

  test('take the first type that fits all folders, and yield to a column of the file', async () => {
    const table = await pf.loadTable(
      ['month=07/zip=00501/x=9/rate=1/at=2024-01-02 03%3A04%3A05', 'month=11/zip=10001/rate=0.5'].map(
        (folder) => new File(['x\n1'], `${folder}/a=b.csv`),
      ),
    );
    expect(table.toArray().map((row) => row.toJSON())).toEqual([
      { x: 1, month: 7n, zip: '00501', rate: 1, at: Date.UTC(2024, 0, 2, 3, 4, 5) },
      { x: 1, month: 11n, zip: '10001', rate: 0.5, at: null },
    ]);
  });

  test('files whose columns differ are refused by name', async () => {
    const load = (text) => failure(pf.loadTable([new File(['x\n1'], 'a.csv'), new File([text], 'b.csv')]));
    expect((await load('y\n1')).message).toBe('loadTable: in "b.csv", there is no column "x".');
    expect((await load('x\ntrue')).message).toContain('in "b.csv", column "x" is of type Bool');
  });

  test('reach inspect and render', async () => {
    const { stdout } = await promisify(execFile)(process.execPath, [cli, 'inspect', path('hive'), '--json']);
    const { rows, columns } = JSON.parse(stdout);
    expect([rows, columns.find(({ name }) => name === 'year')]).toMatchObject([12, { min: 2022, max: 2023 }]);
    const args = [path('hive'), '--y', 'year', '--agg', 'by(city)'];
    expect(await pictureOf(...args)).toBe(await pictureOf(...args, '--stream=false'));
  });
});
