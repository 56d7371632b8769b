// `pixelfold render` of a file beside DuckDB's queries for the same picture, by CPU time and peak memory.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode } from 'fast-png';
import { inFolder } from './large.js';

const [WIDTH, HEIGHT] = ['900', '525'];
/** A row of CSV takes about five times the room, and the file is loaded whole. */
const CSV_SHARE = 0.1;

const FILES = [
  { name: 'Parquet, Snappy', file: 'rows.parquet', options: 'COMPRESSION snappy', share: 1 },
  { name: 'Parquet, ZSTD', file: 'rows.parquet', options: 'COMPRESSION zstd', share: 1 },
  { name: 'CSV', file: 'rows.csv', options: 'FORMAT csv', share: CSV_SHARE },
];

/** A heap of points in no order, and two columns that the picture does not use. */
function rowsQuery(rows) {
  const heaped = (seed) =>
    `CAST((hash(i, ${seed}) % 1000003 + hash(i, ${seed + 1}) % 1000003) / 1000003 AS FLOAT)`;
  return `SELECT ${heaped(1)} AS x, ${heaped(3)} AS y, i % 97 AS v, 'id-' || i AS id FROM range(${rows}) AS t(i)`;
}

/** Runs a script in a process of its own. */
function measure(script, ...args) {
  const usage = new URL('usage.js', import.meta.url).href;
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', usage, script, ...args], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return { ...JSON.parse(stderr.trim().split('\n').at(-1)), stdout };
}

function drawBoth(dist, path, out) {
  const flags = [
    '--x',
    'x',
    '--y',
    'y',
    '--width',
    WIDTH,
    '--height',
    HEIGHT,
    '--backend',
    'cpu',
    '--out',
    out,
  ];
  const ours = measure(join(dist, 'cli.js'), 'render', path, ...flags);
  const theirs = measure(
    fileURLToPath(new URL('peers/duckdb-child.js', import.meta.url)),
    path,
    WIDTH,
    HEIGHT,
  );
  const filled = decode(readFileSync(out)).data.filter((alpha, i) => i % 4 === 3 && alpha > 0).length;
  return { Pixelfold: { ...ours, filled }, DuckDB: { ...theirs, filled: Number(theirs.stdout) } };
}

export const measureRender = (dist, allRows) =>
  inFolder(async (folder) => {
    const { DuckDBInstance } = await import('@duckdb/node-api');
    const duckdb = await (await DuckDBInstance.create()).connect();
    const results = [];
    for (const { name, file, options, share } of FILES) {
      const rows = Math.ceil(allRows * share);
      const path = join(folder, file);
      await duckdb.run(`COPY (${rowsQuery(rows)}) TO '${path.replaceAll("'", "''")}' (${options})`);
      results.push({
        name,
        rows,
        fileBytes: statSync(path).size,
        tools: drawBoth(dist, path, join(folder, 'out.png')),
      });
      rmSync(path);
    }
    return results;
  });
