import * as arrow from 'apache-arrow';
import { fork } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { bundle } from '../../scripts/bundle.js';
import { bytesOf, fixture } from './load-support.js';

const RUNS = 100 * Number(process.env.RUNS ?? 1);
const FIRST_SEED = Number(process.env.SEED ?? 2001) * 10_000;
/** One file takes a few milliseconds. */
const HANG_MS = 20_000;

const CSV = `sep=;\nSales\n\ncity;day;n;ok\n"Köln; ""Dom""";31.01.2024 10:00;1.234,5;true\n Ulm ;3 Feb 2024;NA;false\nRom;2024-02-03;7;\nTotal;;1.241,5;\n`;
const ROWS = [
  { id: 1234567890123456, day: '2001-02-03', at: { x: 1.5, tags: ['a', null] } },
  { id: 2, day: null, xs: [[1], [2, 3]], note: 'a "b" \\' },
];
const nested = new arrow.Table({
  xs: arrow.vectorFromArray([[1, 2], null, [3]]),
  at: arrow.vectorFromArray([{ x: 1 }, { x: 2 }, { x: 3 }]),
});

let scratch;
let child;
beforeAll(async () => {
  scratch = await mkdtemp(join(tmpdir(), 'pixelfold-'));
  await bundle({
    entryPoints: ['tests/unit/load-mutator.js'],
    platform: 'node',
    splitting: false,
    outfile: join(scratch, 'mutator.mjs'),
  });
});
afterAll(async () => {
  child?.kill('SIGKILL');
  await rm(scratch, { recursive: true, force: true });
});

async function readMutations(reader, bytes) {
  child ??= fork(join(scratch, 'mutator.mjs'), {
    execArgv: ['--max-old-space-size=512'],
    serialization: 'advanced',
    silent: true,
  });
  let seed;
  const watchdog = setTimeout(() => child.kill('SIGKILL'), HANG_MS);
  try {
    return await new Promise((resolve, reject) => {
      child.stdout.on('data', (text) => {
        seed = String(text).trim().split('\n').at(-1);
        watchdog.refresh();
      });
      child.on('message', resolve).on('close', () => {
        child = undefined;
        reject(new Error(`The reader hung or ran out of memory at seed ${seed}.`));
      });
      child.send({ reader, bytes, firstSeed: FIRST_SEED, runs: RUNS });
    });
  } finally {
    clearTimeout(watchdog);
    child?.removeAllListeners().stdout.removeAllListeners('data');
  }
}

test.each([
  ['CSV', 'table', CSV],
  ['CSV in UTF-16', 'table', Buffer.from(`\ufeff${CSV}`, 'utf16le')],
  ['gzip', 'table', gzipSync(CSV)],
  ['JSON', 'table', JSON.stringify(ROWS, null, 1)],
  ['JSON Lines', 'table', ROWS.map((row) => JSON.stringify(row)).join('\n')],
  ['JSON as a src', 'src', '[{"a": 1, "b": "3/2/2001"}, {"a": NaN, "b": "x"}]'],
  [
    '3dm',
    'mesh',
    'MESH2D\nE3T 1 1 2 3 1\nE4Q 2 1 2 3 4 1\nND 1 0 0 0\nND 2 1 0 0\nND 3 0 1 0\nND 4 1 1 1.5D0\n',
  ],
  ['nested Arrow', 'table', arrow.tableToIPC(nested, 'file')],
  ...[
    ...[
      'types-lz4.arrow',
      'types-zstd.arrow',
      'string-views.arrow',
      'large-strings.arrows',
      'dictionaries.arrows',
    ],
    ...[
      'types-snappy',
      'types-gzip',
      'types-zstd',
      'wide-brotli',
      'wide-lz4',
      'runs-plain',
      'runs-v2',
      'int96',
    ].map((name) => `${name}.parquet`),
  ].map((name) => [name, 'table', fixture(name)]),
])('damaged %s gives a result or a PixelfoldError', async (_, reader, file) => {
  const { loaded, refused, crashes } = await readMutations(reader, bytesOf(file));
  expect(crashes.slice(0, 3)).toEqual([]);
  expect(loaded + refused).toBe(RUNS);
  expect(refused).toBeGreaterThan(0);
});
