// The command that builds pyramids, and what reads their files.
import { decode } from 'fast-png';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { expectResult } from '../support/compare.js';
import { command, engine, failure, filesIn, pf, useFolder } from '../support/node.js';
import { buildPyramid, inDuckDb, run, servePyramids } from '../support/pyramids.js';
import { seeded } from '../support/random.js';

const path = useFolder();
mkdirSync(path('in'));
for (const part of [0, 1, 2])
  await inDuckDb(`COPY (SELECT i AS id, (hash(i) % 9973) ** 2 / 1e6 AS lon, hash(-i) % 7919 / 100 AS lat, 'k' || i % 5 AS kind
    FROM range(${part * 20000}, ${(part + 1) * 20000}) AS t(i)) TO '${path('in', `${part}.parquet`)}'`);
const FLAGS = [path('in'), ...'--x lon --y lat --y-scale mercator --agg mean(id) --agg by(kind)'.split(' ')];
const SMALL = ['--leaf-rows', '200', '--file-size', '50kB'];
const whole = await buildPyramid(path('whole'), ...FLAGS, ...SMALL);
const scanned = await pf.streamSource([0, 1, 2].map((part) => readFileSync(path('in', `${part}.parquet`))));
const VIEW = whole.snap({ width: 60, height: 40 });
const STEPS = [pf.points({ x: 'lon', y: 'lat' })];

const rowsIn = (out) => inDuckDb(`FROM '${out}/rows/*.parquet'`);

describe('building', () => {
  test('the rows are plain Parquet with their numbers, and no file passes its limit', async () => {
    const rows = await rowsIn(path('whole'));
    expect(new Set(rows.map(([id]) => id)).size).toBe(60000);
    expect(rows.every((row) => Number(row[0]) === row[4])).toBe(true);
    expect(readdirSync(path('whole'))).toEqual(['levels', 'pyramid.json', 'rows']);
    for (const name of Object.keys(filesIn(path('whole'))))
      expect(statSync(path('whole', name)).size).toBeLessThanOrEqual(50_000);
  });

  test('a build that is killed at random points resumes to the same result', async () => {
    const out = path('killed');
    const work = join(out, '.pixelfold-work');
    const random = seeded(Number(process.env.SEED ?? 5));
    const progress = () =>
      existsSync(work) ? readdirSync(work).filter((name) => name.endsWith('.step')).length : 0;
    let kills = 0;
    for (let ended; ended?.code !== 0; kills++) {
      const [building, goal] = [
        run('pyramid', ...FLAGS, ...SMALL, '--out', out),
        progress() + 1 + 2 * random(),
      ];
      const delay = 60 * random();
      const watch = setInterval(
        () => progress() >= goal && setTimeout(() => building.child.kill('SIGKILL'), delay),
        2,
      );
      ended = await building.finally(() => clearInterval(watch));
      expect([0, 'SIGKILL'], ended.stderr).toContain(ended.code);
      // Whenever there is a manifest, all is there.
      if (existsSync(join(out, 'pyramid.json'))) expect((await rowsIn(out)).length).toBe(60000);
    }
    expect(kills).toBeGreaterThan(3);
    // DuckDB's threads decide where row groups end, so only the rows of the parts are sure to be the same.
    const levelsIn = (folder) =>
      Object.entries(filesIn(join(folder, 'levels'))).filter(([name]) => !name.includes('index'));
    expect(levelsIn(out)).toEqual(levelsIn(path('whole')));
    expect(String(await rowsIn(out)) === String(await rowsIn(path('whole')))).toBe(true);
    expect(Object.keys(filesIn(out))).toEqual(Object.keys(filesIn(path('whole'))));
  });

  test('it replaces only its own files, and only when told to', async () => {
    const out = path('shared');
    cpSync(path('whole'), out, { recursive: true });
    for (const name of ['notes.txt', 'rows/mine.parquet', 'levels/0123456789ab-a0-l5-0.bin'])
      writeFileSync(join(out, name), 'mine');
    expect((await run('pyramid', ...FLAGS, ...SMALL, '--out', out)).stderr).toContain('is up to date');
    const other = [path('in', '0.parquet'), '--x', 'lat', '--y', 'id'];
    expect((await run('pyramid', ...other, '--out', out)).stderr).toContain('Add --overwrite');
    expect((await buildPyramid(out, ...other, '--overwrite')).length).toBe(20000);
    const { id } = JSON.parse(readFileSync(join(out, 'pyramid.json')));
    expect(Object.keys(filesIn(out)).filter((name) => !name.includes(id))).toEqual([
      'levels/0123456789ab-a0-l5-0.bin',
      'notes.txt',
      'pyramid.json',
      'rows/mine.parquet',
    ]);
    writeFileSync(join(out, 'pyramid.json'), '{"mine": true}');
    expect((await run('pyramid', ...other, '--out', out, '--overwrite')).stderr).toContain('is in the way');
  });

  test('CSV is read as render reads it, and a pyramid can be built again', async () => {
    writeFileSync(
      path('a.csv'),
      'x;y;day;ok;note\n1,5;2;23.02.2024;true;a\n-;4;04.02.2024;false;\n3;1;;true;c\n',
    );
    const flags = ['--missing', '-', '--decimal', ','];
    const source = await buildPyramid(path('csv'), path('a.csv'), ...flags);
    const again = await buildPyramid(path('again'), path('csv'), '--x', 'day');
    const table = await pf.loadTable(readFileSync(path('a.csv')), { missing: ['-'], decimal: ',' });
    const rowsOf = async (input) =>
      (await engine.run(input, [pf.filter({})])).toArray().map((row) => ({ ...row }));
    expect(await rowsOf(source)).toEqual(await rowsOf(table));
    expect(await rowsOf(again)).toEqual(await rowsOf(table));
  });

  test.each([
    [['--x', 'long'], 'no column "long". Did you mean "lon"?'],
    [['--x', 'kind'], 'must hold numbers or times'],
    [['--agg', 'mean(kind)'], 'must hold numbers or times'],
    [[path()], '--out must lie outside the input'],
    [['--memory', '3'], 'a size of at least 500MB'],
    [['--file-size', '2GB'], 'a size from 50kB to 100MB'],
  ])('%j is refused before anything is written', async (flags, message) => {
    expect((await run('pyramid', ...FLAGS, ...flags, '--out', path('refused'))).stderr).toContain(message);
    expect(existsSync(path('refused'))).toBe(false);
  });
});

describe('the other commands', () => {
  const picture = async (name, ...args) => {
    const { stderr } = await command([
      'render',
      ...args,
      '--width',
      '60',
      '--height',
      '40',
      '--out',
      path(name),
    ]);
    expect(stderr).toContain('Wrote');
    return { ...decode(readFileSync(path(name))), stderr };
  };

  test('render takes its coordinates and scales, and can snap', async () => {
    const expected = await picture('a.png', path('in'), ...FLAGS.slice(1, 7));
    expect((await picture('b.png', path('whole'))).data).toEqual(expected.data);
    const snapped = await picture('c.png', path('whole', 'pyramid.json'), '--snap');
    expect(snapped.stderr).toContain(`${VIEW.width} × ${VIEW.height}, x from ${VIEW.xRange.join(' to ')}`);
  });

  test('tiles are those of its rows', async () => {
    const tilesOf = async (input, out) => {
      await command(['tiles', input, '--lon', 'lon', '--lat', 'lat', '--zoom', '0-2', '--out', path(out)]);
      return Object.entries(filesIn(path(out))).filter(([name]) => name.endsWith('.png'));
    };
    const expected = await tilesOf(path('in'), 'tiles-a');
    expect(expected.length).toBeGreaterThan(3);
    expect(await tilesOf(path('whole'), 'tiles-b')).toEqual(expected);
  });

  test('inspect says what it holds', async () => {
    const { stdout } = await run('inspect', path('whole'));
    expect(stdout).toContain('60,000 rows, 4 columns');
    expect(stdout).toMatch(/id +number +0 +59,?999 +0/);
    expect(stdout).toContain('x: lon (linear), y: lat (mercator)');
    expect(stdout).toContain('count(), where(first()), mean(id), by(kind, count())');
  });
});

describe('over HTTP', async () => {
  const server = await servePyramids(path());
  afterAll(server.close);
  afterEach(() => (server.before = undefined));
  const open = (name = 'whole', options) => {
    server.log.length = 0;
    return pf.pyramidSource(`${server.url}/${name}/pyramid.json?key=secret`, options);
  };

  test('a dense view reads only the levels, with the query of the manifest, and a second time nothing', async () => {
    const source = await open();
    const steps = [pf.filter({ values: { kind: ['k1'] } }), ...STEPS];
    for (const each of [STEPS, steps])
      expectResult(await engine.run(source, each, VIEW), await engine.run(scanned, each, VIEW));
    expect(server.log.filter((url) => url.includes('/rows/') || !url.endsWith('?key=secret'))).toEqual([]);
    const before = source.stats();
    expect(before.requests).toBe(server.log.length);
    await engine.run(source, [pf.points({ agg: pf.any() })], VIEW);
    expect(source.stats()).toEqual(before);
  });

  test('the cache keeps to its size', async () => {
    const source = await open('whole', { cacheBytes: 100_000 });
    const steps = [pf.points({ x: 'lon', y: 'lat', agg: pf.max('id') })];
    expectResult(await engine.run(source, steps, VIEW), await engine.run(scanned, steps, VIEW));
    expect(source.stats().fetchedBytes).toBeGreaterThan(500_000);
    expect(source.stats().cachedBytes).toBeLessThanOrEqual(100_000);
  });

  test('passing faults are tried again', async () => {
    const source = await open();
    const faults = [(response) => response.writeHead(503).end(), (response) => response.destroy()];
    server.before = (_, response) => faults.pop()?.(response);
    expectResult(await engine.run(source, STEPS, VIEW), await engine.run(scanned, STEPS, VIEW));
    expect(faults).toEqual([]);
  });

  test('a run that is cancelled closes its requests, and spoils no other', async () => {
    const source = await open();
    const controller = new AbortController();
    const closed = vi.fn();
    server.before = (_, response) => {
      server.before = undefined;
      return new Promise((resolve) => response.on('close', resolve)).then(closed);
    };
    const cancelled = failure(
      engine.run(source, [pf.points({ agg: pf.any() })], VIEW, { signal: controller.signal }),
    );
    await vi.waitFor(() => expect(server.before).toBeUndefined(), 20_000);
    const other = engine.run(source, STEPS, VIEW);
    controller.abort();
    expectResult(await other, await engine.run(scanned, STEPS, VIEW));
    expect((await cancelled).code).toBe('aborted');
    await vi.waitFor(() => expect(closed).toHaveBeenCalled());
  });

  const rewrite = (change) => (file) => writeFileSync(file, change(readFileSync(file)));
  const flip = rewrite((bytes) => bytes.map((byte, i) => (i % 97 === 50 ? byte ^ 1 : byte)));
  const FAULTS = [
    ['a missing tile', /a0-/, rmSync, 'load-failed', /a0-l\d+-0\.bin": the server answered 404/],
    ['a damaged tile', /a0-/, flip, 'bad-file', /damaged or has been replaced: the checksum/],
    ['a short tree', /tree-0/, rewrite((bytes) => bytes.subarray(0, 9)), 'bad-file', /it ends too early/],
    ['damaged rows', /parquet/, flip, 'bad-file', /\.parquet": it is damaged or has been replaced/],
    ['replaced rows', /parquet/, (file) => cpSync(path('in', '0.parquet'), file), 'bad-file', /replaced/],
    [
      'an edited manifest',
      /json/,
      rewrite((text) => `${text}`.replace('"span":', '"span":1')),
      'bad-file',
      /edited/,
    ],
    [
      'a later version',
      /json/,
      rewrite((text) => `${text}`.replace('"version":1', '"version":2')),
      'bad-file',
      /newer/,
    ],
    ['other JSON', /json/, rewrite(() => '[]'), 'bad-file', /no manifest of a pyramid/],
  ];
  test.each(FAULTS)('%s is a clear error', async (name, pattern, spoil, code, message) => {
    const folder = name.replaceAll(' ', '-');
    cpSync(path('whole'), path(folder), { recursive: true });
    for (const file of Object.keys(filesIn(path(folder)))) if (pattern.test(file)) spoil(path(folder, file));
    const steps = [pf.points({ agg: pf.summary({ n: pf.count(), top: pf.max('id') }) })];
    const error = await failure(open(folder).then((source) => engine.run(source, steps, VIEW)));
    expect(error).toEqual({ code, message: expect.stringMatching(message) });
    expect(error.message).not.toContain('secret');
  });
});
